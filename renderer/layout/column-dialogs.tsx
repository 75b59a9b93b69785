import { type ReactNode, useState } from 'react';
import { isNumber, type SchemaInfo, type TableInfo } from '../../shared/protocol/messages/document-state';
import type { TotalChoice, TotalKind } from '../../shared/pages/grids/totals';
import type { GridModel } from '../grid/grid-model';
import { fullLayout, type ShownColumn } from '../grid/shown-columns';
import { TOTAL_NAMES } from '../../shared/pages/summaries/definition';
import { ask } from '../ipc/connection';
import { tableNamed, useApp } from '../state/app-state';
import { changeTableLayout } from '../state/layout';
import { changeTotals } from '../state/totals';
import { type Close, showOverlay } from '../state/overlays';
import { parentColumnsOf } from '../state/parent-columns';
import { useSubmit } from '../ui/commands';
import { showMenu } from '../ui/context-menu';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox } from '../ui/fields';

/** Which of the parent's columns stand beside a foreign key. */
export function showNamesDialog({ reference }: ShownColumn): Promise<void> {
  const parent = tableNamed(reference?.parentTable ?? '') as TableInfo;
  return showOverlay((close) => <NamesDialog parent={parent} keys={reference?.parentColumns ?? []} close={close} />);
}

function NamesDialog({
  parent,
  keys,
  close,
}: {
  parent: TableInfo;
  keys: readonly string[];
  close: Close<void>;
}): ReactNode {
  const [ticked, setTicked] = useState(parent.columns.filter(({ isLabel }) => isLabel).map(({ name }) => name));
  const { failure, submit } = useSubmit();
  const apply = async (): Promise<void> => {
    await ask('run', { name: 'setLabels', input: { table: parent.name, columns: ticked } });
    close();
  };
  const offered = parent.columns.filter(({ name, type }) => !keys.includes(name) && type !== 'Byte[]');
  return (
    <Dialog
      title={`What names a row of ${parent.name}?`}
      onClose={close}
      onSubmit={() => submit(apply)}
      submitLabel="Apply"
    >
      <Ticks choices={offered.map(({ name }) => [name, name])} ticked={ticked} onChange={setTicked} />
      <p className="quiet">
        The name stands beside each key that refers to {parent.name}. Tick none for the key alone.
      </p>
      <FailureNote failure={failure} />
    </Dialog>
  );
}

export function showParentColumns(grid: GridModel): Promise<void> {
  return showOverlay((close) => <ParentColumnsDialog grid={grid} close={close} />);
}

function ParentColumnsDialog({ grid, close }: { grid: GridModel; close: Close<void> }): ReactNode {
  const { table, columns } = grid.setup;
  const schema = useApp((state) => state.schema) as SchemaInfo;
  const offered = parentColumnsOf(table, schema);
  const [ticked, setTicked] = useState(columns.filter(({ owner }) => owner).map(({ name }) => name));
  const keyOf = (relation: string): string | undefined =>
    schema.relations.find(({ name }) => name === relation)?.childColumns.at(-1);
  const apply = (): void => {
    const unticked = offered.filter(({ name }) => !ticked.includes(name));
    const layouts = fullLayout(table).filter(({ id }) => !unticked.some((column) => column.id === id));
    const indexOf = (id: number | undefined): number => layouts.findIndex((layout) => layout.id === id);
    for (const { id, owner } of offered.filter(({ name }) => ticked.includes(name)).reverse()) {
      const known = indexOf(id);
      const key = table.columns.find(({ name }) => name === keyOf(owner.relation));
      if (known >= 0) layouts[known] = { ...layouts[known], isHidden: false };
      else layouts.splice(indexOf(key?.id) + 1, 0, { id });
    }
    changeTableLayout(table, { columns: layouts });
    close();
  };
  const isTwice = (caption: string): boolean => offered.filter((one) => one.caption === caption).length > 1;
  return (
    <Dialog title={`Columns of the parents of ${table.name}`} onClose={close} onSubmit={apply} submitLabel="Show">
      <Ticks
        choices={offered.map(({ name, caption, owner }) => [
          name,
          isTwice(caption) ? `${caption}, by ${keyOf(owner.relation)}` : caption,
        ])}
        ticked={ticked}
        onChange={setTicked}
      />
      <p className="quiet">They are only shown in the grid. The file does not change.</p>
    </Dialog>
  );
}

function Ticks({
  choices,
  ticked,
  onChange,
}: {
  choices: readonly [value: string, label: string][];
  ticked: readonly string[];
  onChange: (ticked: string[]) => void;
}): ReactNode {
  return (
    <div className="value-list">
      {choices.map(([value, label]) => (
        <Checkbox
          key={value}
          label={label}
          value={ticked.includes(value)}
          onChange={(isOn) => onChange(isOn ? [...ticked, value] : ticked.filter((other) => other !== value))}
        />
      ))}
    </div>
  );
}

export async function chooseTotal(grid: GridModel, column: ShownColumn): Promise<void> {
  const { table, columns } = grid.setup;
  const isOrdered = column.family !== 'other' && column.family !== 'boolean';
  const kinds: TotalKind[] = [
    ...(isNumber(column) || column.type === 'TimeSpan' ? (['Sum', 'Avg'] as const) : []),
    'Count',
    ...(isOrdered ? (['Min', 'Max'] as const) : []),
  ];
  const items = kinds.map((kind) => ({
    id: kind,
    label: TOTAL_NAMES[kind],
    hint: kind === column.total ? '✓' : undefined,
  }));
  const place = columns.indexOf(column);
  const { left = 0, top = 0 } =
    grid.surface?.rectOf({ row: 'totals', column: place }) ?? grid.surface?.rectOf({ row: -1, column: place }) ?? {};
  const total = await showMenu<TotalChoice>(left, top, [items, [{ id: 'none', label: 'No total' }]]);
  if (!total) return;
  const others = table.totals.columns.filter((other) => other.column !== column.name);
  await changeTotals(table, { isShown: true, columns: [...others, { column: column.name, total }] });
}
