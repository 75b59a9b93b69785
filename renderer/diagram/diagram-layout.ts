import { graphlib, layout } from '@dagrejs/dagre';
import type { Edge, Node } from '@xyflow/react';
import type { ColumnInfo, SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';

export type TableNode = Node<{ table: TableInfo; columns: readonly ColumnInfo[] }, 'table'>;

// The sizes of a table's box, which must match the style sheet.
const WIDTH = 220;
const HEAD = 34;
const ROW = 22;
const LISTED_COLUMNS = 24;

/** Parents to the left of their children. A wide table shows its first columns and every one that is related. */
export function diagramOf({ tables, relations }: SchemaInfo): { nodes: TableNode[]; edges: Edge[] } {
  const graph = new graphlib.Graph()
    .setGraph({ rankdir: 'LR', nodesep: 28, ranksep: 80 })
    .setDefaultEdgeLabel(() => ({}));
  const idOf = (name: string): string => String(tables.find((table) => table.name === name)?.id);
  const listed = tables.map((table) => {
    const related = relations.flatMap((relation) => [
      ...(relation.parentTable === table.name ? relation.parentColumns : []),
      ...(relation.childTable === table.name ? relation.childColumns : []),
    ]);
    const columns = table.columns.filter(({ name }, at) => at < LISTED_COLUMNS || related.includes(name));
    const height = HEAD + ROW * (columns.length + (columns.length < table.columns.length ? 1 : 0)) + 8;
    graph.setNode(String(table.id), { width: WIDTH, height });
    return { table, columns, height };
  });
  for (const { parentTable, childTable } of relations)
    if (parentTable !== childTable) graph.setEdge(idOf(parentTable), idOf(childTable));
  layout(graph);

  const nodes = listed.map(({ table, columns, height }): TableNode => {
    const { x, y } = graph.node(String(table.id)) as { x: number; y: number };
    return {
      id: String(table.id),
      type: 'table',
      position: { x: x - WIDTH / 2, y: y - height / 2 },
      data: { table, columns },
      ariaLabel: table.name,
    };
  });
  const edges = relations.map(({ name, parentTable, parentColumns, childTable, childColumns, isEnforced }): Edge => ({
    id: name,
    source: idOf(parentTable),
    sourceHandle: handleId('right', parentColumns[0]),
    target: idOf(childTable),
    targetHandle: handleId(parentTable === childTable ? 'right' : 'left', childColumns[0]),
    type: 'smoothstep',
    className: isEnforced ? undefined : 'unenforced',
    ariaLabel: `Relation ${name}`,
    markerEnd: { type: 'arrowclosed', color: 'var(--text-quiet)' },
  }));
  return { nodes, edges };
}

/** `body` covers a column's whole line, so that it can be dragged from and to anywhere. */
export function handleId(side: 'left' | 'right' | 'body', column: string): string {
  return `${side} ${encodeURIComponent(column)}`;
}

export function columnOfHandle(id: string | null | undefined): string {
  return decodeURIComponent(id?.split(' ')[1] ?? '');
}
