import { ListPlus } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import type { RelationSettings } from '../../shared/protocol/commands/design/keys';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { DataGrid } from '../grid/DataGrid';
import { goToBlankRow } from '../grid/selecting/range-actions';
import { ask } from '../ipc/connection';
import { tableNamed, useApp } from '../state/app-state';
import { afterTyping } from '../state/unfinished';
import { useAnswer } from '../state/use-answer';
import { formatCount, IconButton } from '../ui/fields';
import { GridNotes } from './GridNotes';
import { useActiveRowReport, useGrid } from './use-grid';

interface DetailPaneProps {
  schema: SchemaInfo;
  /** All that lead from the table above, one for each tab. */
  relations: readonly RelationSettings[];
  relation: RelationSettings;
  parentRow: number | undefined;
  onRelation: (name: string) => void;
  onActiveRow: (id: number | undefined) => void;
}

/** The children of the row that is selected in the pane above. */
export function DetailPane({
  schema,
  relations,
  relation,
  parentRow,
  onRelation,
  onActiveRow,
}: DetailPaneProps): ReactNode {
  const { parentTable, childTable } = relation;
  const revision = useApp(({ status }) => status?.revision);
  const { value: parent } = useAnswer([parentTable, parentRow, revision], () =>
    parentRow === undefined ? undefined : ask('childCounts', { table: parentTable, row: parentRow }),
  );
  const choose = (one: RelationSettings): void => afterTyping(() => one !== relation && onRelation(one.name));
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    const at = relations.indexOf(relation) + (key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : NaN);
    if (!relations[at]) return;
    (currentTarget.children[at] as HTMLElement).focus();
    choose(relations[at]);
  };
  const labelOf = (one: RelationSettings): string => {
    const isUnclear =
      one.childTable === parentTable || relations.some((other) => other !== one && other.childTable === one.childTable);
    return isUnclear ? `${one.childTable} by ${one.childColumns.join(', ')}` : one.childTable;
  };

  return (
    <section className="pane" aria-label={`${childTable} of ${parent?.summary ?? parentTable}`} data-pane="detail">
      <div className="pane-bar tabs">
        <div role="tablist" aria-label={`Children of ${parentTable}`} onKeyDown={onKeyDown}>
          {relations.map((one, at) => (
            <button
              key={one.name}
              type="button"
              role="tab"
              aria-selected={one === relation}
              tabIndex={one === relation ? 0 : -1}
              title={one.name}
              onClick={() => choose(one)}
            >
              {labelOf(one)}{' '}
              {parent?.counts[at] !== undefined && <span className="count">{formatCount(parent.counts[at])}</span>}
            </button>
          ))}
        </div>
        {parent && <span className="pane-parent">for {parent.summary}</span>}
      </div>
      {parentRow === undefined ? (
        <p className="pane-hint">
          Select a row of {parentTable} to see its {childTable}.
        </p>
      ) : (
        <Children
          key={relation.name}
          table={tableNamed(childTable, schema) as TableInfo}
          schema={schema}
          relation={relation.name}
          row={parentRow}
          onActiveRow={onActiveRow}
        />
      )}
    </section>
  );
}

type ChildrenProps = Pick<DetailPaneProps, 'schema' | 'onActiveRow'> & {
  table: TableInfo;
  relation: string;
  row: number;
};

function Children({ table, schema, relation, row, onActiveRow }: ChildrenProps): ReactNode {
  const { grid, setup } = useGrid(table, schema, { relation, row });
  useActiveRowReport(grid, onActiveRow);
  return (
    <>
      <div className="pane-corner">
        <IconButton
          icon={ListPlus}
          label={`Add a row to ${table.name}`}
          onClick={() => afterTyping(() => goToBlankRow(grid))}
        />
      </div>
      <DataGrid grid={grid} setup={setup} />
      <GridNotes grid={grid} setup={setup} />
    </>
  );
}
