import { type ReactNode, useState } from 'react';
import { isNumber, type SchemaInfo, type TableInfo } from '../../shared/protocol/messages/document-state';
import type { TotalKind } from '../../shared/protocol/messages/view';
import type { GridModel } from '../grid/grid-model';
import { changeColumns, fullLayout, type ShownColumn } from '../grid/shown-columns';
import { TOTAL_NAMES } from '../../shared/pages/summaries/definition';
import { totalKindOf } from '../grid/use-totals';
import { tableNamed, useApp } from '../state/app-state';
import { changeTableLayout } from '../state/layout';
import { changeLooks } from '../state/looks';
import { type Close, showOverlay } from '../state/overlays';
import { parentColumnsOf } from '../state/parent-columns';
import { useSubmit } from '../ui/commands';
import { showMenu } from '../ui/context-menu';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox } from '../ui/fields';
import { WhereKept } from './WhereKept';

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
  // With none ticked, one column must say so, or the names would be guessed again.
  const changes = parent.columns
    .filter(({ name, isLabel }, at) => isLabel || ticked.includes(name) || (at === 0 && ticked.length === 0))
    .map(({ name }) => ({ column: name, isLabel: ticked.includes(name) }));
  const offered = parent.columns.filter(({ name, type }) => !keys.includes(name) && type !== 'Byte[]');
  return (
    <Dialog
      title={`What names a row of ${parent.name}?`}
      onClose={close}
      onSubmit={() => submit(() => changeLooks(parent.name, changes).then(() => close()))}
      submitLabel="Apply"
    >
      <Ticks choices={offered.map(({ name }) => [name, name])} ticked={ticked} onChange={setTicked} />
      <WhereKept>The name stands beside each key that refers to {parent.name}. Tick none for the key alone.</WhereKept>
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
    const layouts = fullLayout(table).filter(
      ({ name }) => ticked.includes(name) || !offered.some((one) => one.name === name),
    );
    for (const { name, owner } of offered.filter((one) => ticked.includes(one.name)).reverse()) {
      const known = layouts.findIndex((layout) => layout.name === name);
      if (known >= 0) layouts[known] = { ...layouts[known], isHidden: false };
      else layouts.splice(layouts.findIndex((layout) => layout.name === keyOf(owner.relation)) + 1, 0, { name });
    }
    changeTableLayout(table.name, { columns: layouts });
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
    hint: kind === totalKindOf(column) ? '✓' : undefined,
  }));
  const place = columns.indexOf(column);
  const { left = 0, top = 0 } =
    grid.surface?.rectOf({ row: 'totals', column: place }) ?? grid.surface?.rectOf({ row: -1, column: place }) ?? {};
  const total = await showMenu<TotalKind | 'none'>(left, top, [items, [{ id: 'none', label: 'No total' }]]);
  if (!total) return;
  changeColumns(table, ({ name }) => (name === column.name ? { total } : undefined));
  changeTableLayout(table.name, { showsTotals: true });
}
