import type { ReactNode } from 'react';
import type { ColumnInfo, TableInfo } from '../../shared/messages/document-state';
import type { ToolInput } from '../../shared/tools/tool-list';
import { isDate, isNumber } from '../grid/display-formats';
import { type Choice, SelectField, TextField } from '../ui/fields';
import { LookupPlot } from './charts';
import { namesOf, Picks, useFields } from './tool-fields';
import { ToolDialog, type ToolProps } from './ToolDialog';

type Input = ToolInput<'lookup'>;

const MODES: Choice<Input['mode']>[] = [
  ['interpolate', 'Interpolate'],
  ['exact', 'Find nothing'],
  ['nearest', 'Take the nearest'],
  ['below', 'Take the one below'],
  ['above', 'Take the one above'],
];

function axesOf({ columns }: TableInfo): ColumnInfo[] {
  return columns.filter((column) => isNumber(column) || isDate(column));
}

export function LookupTool({ table, schema, column: active, close }: ToolProps): ReactNode {
  const axes = namesOf(axesOf(table));
  const [input, set] = useFields<Input>({
    column: axes.find((name) => name === active?.name) ?? axes.at(0) ?? '',
    value: '',
    mode: 'interpolate',
  });
  const { column, fill } = input;
  const numbers = namesOf(table.columns.filter((one) => isNumber(one) && one.name !== column));
  const plotted = numbers.find((name) => name === input.plotted) ?? numbers.at(0);
  const targets = schema.tables.filter((other) => other.id !== table.id && axesOf(other).length > 0);
  const keysIn = (name: string): string[] =>
    targets.filter((other) => other.name === name).flatMap((other) => namesOf(axesOf(other)));
  const chooseTarget = (name: string): void =>
    set({
      fill: name
        ? { table: name, column: keysIn(name).find((one) => one === column) ?? keysIn(name)[0], take: numbers }
        : undefined,
    });
  return (
    <ToolDialog
      title={`Look up in ${table.name}`}
      call={
        axes.length === 0
          ? 'This table has no number or date column to look in.'
          : { name: 'lookup', table: table.name, input: { ...input, plotted } }
      }
      change={fill && { label: 'Add the columns', isPossible: fill.take.length > 0 }}
      chart={({ plot }) => plot && <LookupPlot plot={plot} />}
      close={close}
    >
      <SelectField label="Look in" value={column} choices={axes} onChange={(name) => set({ column: name })} />
      {!fill && <TextField label="Value" data-first value={input.value} onChange={(value) => set({ value })} />}
      <SelectField label="Between two rows" value={input.mode} choices={MODES} onChange={(mode) => set({ mode })} />
      {!fill && plotted && (
        <SelectField label="Plot" value={plotted} choices={numbers} onChange={(name) => set({ plotted: name })} />
      )}
      {targets.length > 0 && (
        <SelectField
          label="Look up"
          value={fill?.table ?? ''}
          choices={[['', 'One value'], ...targets.map(({ name }) => [name, `Every row of ${name}`] as const)]}
          onChange={chooseTarget}
        />
      )}
      {fill && (
        <SelectField
          label="By its column"
          value={fill.column}
          choices={keysIn(fill.table)}
          onChange={(name) => set({ fill: { ...fill, column: name } })}
        />
      )}
      {fill && (
        <Picks
          label="Columns to fill in"
          names={namesOf(table.columns)}
          value={fill.take}
          onChange={(take) => set({ fill: { ...fill, take } })}
        />
      )}
    </ToolDialog>
  );
}
