import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { SchemaInfo, TableInfo } from '../../shared/messages/document-state';
import type { ToolInput } from '../../shared/tools/tool-list';
import { isNumber } from '../grid/display-formats';
import { Button, Checkbox, type Choice, IconButton, Select, SelectField, TextField } from '../ui/fields';
import { namesOf, type Other, OtherTableField, ownTable, Picks, useFields } from './tool-fields';
import { ToolDialog, type ToolProps } from './ToolDialog';

const STYLES: Choice<ToolInput<'number'>['style']>[] = [
  ['numbers', '1, 2, 3'],
  ['letters', 'A, B, C'],
  ['total', 'A running total'],
];

export function NumberTool({ table, close }: ToolProps): ReactNode {
  const numbers = namesOf(table.columns.filter(isNumber));
  const [{ order, descending, ...input }, set] = useFields({
    ...({
      name: 'Number',
      by: [],
      sort: '',
      style: 'numbers',
      prefix: false,
      summed: numbers.at(-1) ?? '',
    } as ToolInput<'number'>),
    order: '',
    descending: false,
  });
  const sort = order && `[${order}]${descending ? ' DESC' : ''}`;
  return (
    <ToolDialog
      title={`Number the rows of ${table.name}`}
      call={{ name: 'number', table: table.name, input: { ...input, sort } }}
      change={{ label: 'Add the column' }}
      close={close}
    >
      <TextField label="New column" value={input.name} onChange={(name) => set({ name })} />
      <SelectField
        label="Count as"
        value={input.style}
        choices={STYLES.slice(0, numbers.length > 0 ? 3 : 2)}
        onChange={(style) => set({ style })}
      />
      {input.style === 'total' && (
        <SelectField label="Of" value={input.summed} choices={numbers} onChange={(summed) => set({ summed })} />
      )}
      <Picks
        label="Start again for each"
        names={namesOf(table.columns)}
        value={input.by}
        onChange={(by) => set({ by })}
      />
      {input.style !== 'total' && (
        <Checkbox
          label="Put that value in front, as in 7A"
          value={input.prefix}
          onChange={(prefix) => set({ prefix })}
        />
      )}
      <SelectField
        label="In the order of"
        value={order}
        choices={[['', 'The table'], ...namesOf(table.columns)]}
        onChange={(name) => set({ order: name })}
      />
      <Checkbox
        label="Descending"
        disabled={!order}
        value={descending}
        onChange={(isOn) => set({ descending: isOn })}
      />
    </ToolDialog>
  );
}

const KEPT: Choice<ToolInput<'distinct'>['keep']>[] = [
  ['duplicates', 'The duplicates'],
  ['first', 'The first row of each'],
  ['last', 'The last row of each'],
  ['columns', 'Only those columns'],
];

export function DistinctTool({ table, column, close }: ToolProps): ReactNode {
  const [input, set] = useFields<ToolInput<'distinct'>>({
    by: column && !column.unique ? [column.name] : [],
    keep: 'duplicates',
  });
  return (
    <ToolDialog
      title={`Duplicates in ${table.name}`}
      call={{ name: 'distinct', table: table.name, input }}
      close={close}
    >
      <Picks
        label="Equal in (all columns, if none)"
        names={namesOf(table.columns)}
        value={input.by}
        onChange={(by) => set({ by })}
      />
      <SelectField label="Show" value={input.keep} choices={KEPT} onChange={(keep) => set({ keep })} />
    </ToolDialog>
  );
}

type Pairs = ToolInput<'join'>['on'];

const KINDS: Choice<ToolInput<'join'>['kind']>[] = [
  ['inner', 'Those with a match (inner)'],
  ['left', 'All of this table (left)'],
  ['full', 'All of both (full)'],
  ['anti', 'Those without a match (anti)'],
];

/** The columns of a relation between the two, or else the first that have one name. */
function proposedKeys(left: TableInfo, { table: right, ref }: Other, { relations }: SchemaInfo): Pairs {
  if (!ref.isInFile) {
    for (const { parentTable, parentColumns, childTable, childColumns } of relations) {
      if (childTable === left.name && parentTable === right.name)
        return childColumns.map((name, at) => [name, parentColumns[at]]);
      if (parentTable === left.name && childTable === right.name)
        return parentColumns.map((name, at) => [name, childColumns[at]]);
    }
  }
  const shared = namesOf(left.columns).find((name) => namesOf(right.columns).includes(name));
  return [[shared ?? left.columns[0].name, shared ?? right.columns.at(0)?.name ?? '']];
}

export function JoinTool({ table, schema, close }: ToolProps): ReactNode {
  const relative =
    schema.relations.find(({ childTable }) => childTable === table.name)?.parentTable ??
    schema.relations.find(({ parentTable }) => parentTable === table.name)?.childTable;
  const first = schema.tables
    .filter(({ name }) => name === relative)
    .map(ownTable)
    .at(0);
  const [{ other, on, kind }, set] = useFields({
    other: first,
    on: first ? proposedKeys(table, first, schema) : [],
    kind: 'inner' as ToolInput<'join'>['kind'],
  });
  const sides = [table, other?.table ?? table].map(({ columns }) => namesOf(columns));
  return (
    <ToolDialog
      title={`Join ${table.name}`}
      call={
        other
          ? { name: 'join', table: table.name, input: { other: other.ref, on, kind } }
          : 'Choose the table to join with.'
      }
      version={other?.version}
      close={close}
    >
      <OtherTableField
        schema={schema}
        beside={table}
        value={other}
        onChange={(chosen) => set({ other: chosen, on: proposedKeys(table, chosen, schema) })}
      />
      <fieldset disabled={!other}>
        <legend>Matching columns</legend>
        {on.map((pair, at) => (
          <div key={at} className="field-row">
            {sides.map((names, side) => (
              <Select
                key={side}
                label={`${side === 0 ? 'This' : 'Other'} column ${at + 1}`}
                value={pair[side]}
                choices={names}
                onChange={(name) => set({ on: on.with(at, pair.with(side, name) as Pairs[number]) })}
              />
            ))}
            {on.length > 1 && (
              <IconButton icon={X} label={`Remove pair ${at + 1}`} onClick={() => set({ on: on.toSpliced(at, 1) })} />
            )}
          </div>
        ))}
        <Button kind="inline" onClick={() => set({ on: [...on, [sides[0][0], sides[1][0]]] })}>
          Add a pair of columns
        </Button>
      </fieldset>
      <SelectField label="Rows to keep" value={kind} choices={KINDS} onChange={(chosen) => set({ kind: chosen })} />
    </ToolDialog>
  );
}

export function AppendTool({ table, schema, close }: ToolProps): ReactNode {
  const [others, setOthers] = useState<string[]>([]);
  return (
    <ToolDialog
      title={`Append to ${table.name}`}
      call={
        others.length > 0
          ? { name: 'append', table: table.name, input: { others } }
          : 'Choose the tables whose rows are to follow.'
      }
      close={close}
    >
      <Picks
        label="Tables"
        names={namesOf(schema.tables).filter((name) => name !== table.name)}
        value={others}
        onChange={setOthers}
      />
      <p className="quiet">Columns are matched by name. To append a file, use File › Import Files.</p>
    </ToolDialog>
  );
}
