import {
  Background,
  type Connection,
  ConnectionMode,
  Controls,
  Handle,
  MiniMap,
  type NodeProps,
  Position,
  ReactFlow,
  type ReactFlowInstance,
} from '@xyflow/react';
import { KeyRound, SquareFunction } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { showRelationDialog } from '../schema/RelationDialog';
import { runAction } from '../state/action-registry';
import { currentTable, useApp } from '../state/app-state';
import { showTable } from '../state/navigation';
import { inBackground } from '../state/notices';
import { Button } from '../ui/fields';
import { columnOfHandle, diagramOf, handleId, type TableNode } from './diagram-layout';

const MANY_TABLES = 6;
const NODE_TYPES = { table: TableBox };

const MAP_SIZE = { width: 130, height: 90 };
/** Below this zoom the names cannot be read. */
const LEGIBLE_ZOOM = 0.75;

/** Shows the whole diagram if that is legible, and otherwise centres on the table that was shown last. */
async function showLegibly(flow: ReactFlowInstance<TableNode>): Promise<void> {
  await flow.fitView({ maxZoom: 1, padding: '24px' });
  if (flow.getZoom() >= LEGIBLE_ZOOM) return;
  const id = String(currentTable(useApp.getState())?.id);
  await flow.fitView({ nodes: [{ id }], minZoom: LEGIBLE_ZOOM, maxZoom: LEGIBLE_ZOOM });
}

export default function DiagramPage({ schema }: { schema: SchemaInfo }): ReactNode {
  const { nodes, edges } = useMemo(() => diagramOf(schema), [schema]);
  const shape = JSON.stringify([nodes.map(({ data, position }) => [data, position]), edges]);
  const end = (
    id: string,
    handle: string | null | undefined,
  ): { table: TableInfo; column: string; isUnique: boolean } => {
    const table = schema.tables.find((candidate) => String(candidate.id) === id) as TableInfo;
    const column = columnOfHandle(handle);
    return { table, column, isUnique: table.columns.some(({ name, unique }) => name === column && unique) };
  };
  // Whichever way it was dragged, the unique column is the parent's.
  const connect = ({ source, sourceHandle, target, targetHandle }: Connection): void => {
    const from = end(source, sourceHandle);
    const to = end(target, targetHandle);
    const [parent, child] = to.isUnique && !from.isUnique ? [to, from] : [from, to];
    if (from.table === to.table && from.column === to.column) return;
    inBackground(
      showRelationDialog({
        parentTable: parent.table.name,
        parentColumns: [parent.column],
        childTable: child.table.name,
        childColumns: [child.column],
      }),
    );
  };
  const editRelation = (name: string): void => {
    const relation = schema.relations.find((candidate) => candidate.name === name);
    if (relation) inBackground(showRelationDialog(relation));
  };

  return (
    <section className="pane" aria-label="Diagram" data-pane="page">
      <div className="pane-bar">
        <h1>Diagram</h1>
        <span className="quiet spacer">Drag a column onto another to relate them. Click a line to change it.</span>
        <Button onClick={() => runAction('suggestKeys')}>Suggest…</Button>
        <Button onClick={() => runAction('addRelation')}>Add relation…</Button>
      </div>
      <div className="diagram">
        <ReactFlow
          key={shape}
          defaultNodes={nodes}
          defaultEdges={edges}
          nodeTypes={NODE_TYPES}
          connectionMode={ConnectionMode.Loose}
          onInit={(flow) => inBackground(showLegibly(flow))}
          minZoom={0.05}
          deleteKeyCode={null}
          nodesFocusable={false}
          edgesFocusable={false}
          proOptions={{ hideAttribution: true }}
          isValidConnection={() => false}
          onConnectEnd={(_, { fromHandle, toHandle }) =>
            fromHandle &&
            toHandle &&
            connect({
              source: fromHandle.nodeId,
              sourceHandle: fromHandle.id ?? null,
              target: toHandle.nodeId,
              targetHandle: toHandle.id ?? null,
            })
          }
          onEdgeClick={(_, { id }) => editRelation(id)}
        >
          <Background color="var(--line)" gap={20} />
          <Controls showInteractive={false} />
          {nodes.length > MANY_TABLES && (
            <MiniMap
              pannable
              style={MAP_SIZE}
              bgColor="var(--surface)"
              nodeColor="var(--line-strong)"
              maskColor="var(--map-mask)"
            />
          )}
        </ReactFlow>
      </div>
    </section>
  );
}

function TableBox({ data: { table, columns } }: NodeProps<TableNode>): ReactNode {
  return (
    <div className="table-box">
      <div className="table-box-head">
        <Button kind="inline" onClick={() => showTable(table.name)}>
          {table.name}
        </Button>
      </div>
      {columns.map(({ id, name, type, isKey, expression }) => (
        <div key={id} className="table-box-column" data-column={`${table.name}.${name}`}>
          <Handle id={handleId('left', name)} type="source" position={Position.Left} isConnectable={false} />
          <Handle id={handleId('right', name)} type="source" position={Position.Right} isConnectable={false} />
          <Handle id={handleId('body', name)} type="source" position={Position.Right} className="whole-line" />
          {isKey ? <KeyRound className="key-mark" /> : expression ? <SquareFunction /> : <i />}
          <span className="nav-name">{name}</span> <span className="quiet">{type}</span>
        </div>
      ))}
      {columns.length < table.columns.length && (
        <div className="table-box-column quiet">and {table.columns.length - columns.length} more</div>
      )}
    </div>
  );
}
