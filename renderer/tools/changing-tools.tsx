import { type ReactNode, useState } from 'react';
import type { TableInfo } from '../../shared/messages/document-state';
import { Checkbox, SelectField } from '../ui/fields';
import { ExpressionField, keyOf, namesOf, type Other, OtherTableField, Picks, useFields } from './tool-fields';
import { ToolDialog, type ToolProps } from './ToolDialog';

const NOTHING_TICKED = { positions: [] as number[], allBut: false };

export function UpdateTool({ table, column: active, close }: ToolProps): ReactNode {
  const names = namesOf(table.columns.filter(({ expression, readOnly }) => !expression && !readOnly));
  const [input, set] = useFields({
    filter: '',
    column: names.find((name) => name === active?.name) ?? names.at(0) ?? '',
    expression: '',
  });
  return (
    <ToolDialog
      title={`Update rows of ${table.name}`}
      call={input.expression.trim() ? { name: 'update', table: table.name, input } : 'Give the new value.'}
      change={{ label: 'Update' }}
      close={close}
    >
      <ExpressionField
        label="Where"
        table={table}
        placeholder="Empty for all rows"
        value={input.filter}
        onChange={(filter) => set({ filter })}
      />
      <SelectField label="Set" value={input.column} choices={names} onChange={(column) => set({ column })} />
      <ExpressionField
        label="To"
        table={table}
        placeholder="An expression, with text in 'quotes'"
        value={input.expression}
        onChange={(expression) => set({ expression })}
      />
    </ToolDialog>
  );
}

export function DeleteTool({ table, close }: ToolProps): ReactNode {
  const [filter, setFilter] = useState('');
  return (
    <ToolDialog
      title={`Delete rows of ${table.name}`}
      call={filter.trim() ? { name: 'delete', table: table.name, input: { filter } } : 'Say which rows.'}
      change={{ label: 'Delete', isDestructive: true }}
      close={close}
    >
      <ExpressionField label="Where" table={table} placeholder="A condition" value={filter} onChange={setFilter} />
    </ToolDialog>
  );
}

function withKey(table: TableInfo, other: Other, key: string[]): { other: Other; key: string[] } {
  return {
    other,
    key: key.length > 0 ? key : keyOf(other.table).filter((name) => namesOf(table.columns).includes(name)),
  };
}

export function MergeTool({ table, schema, close }: ToolProps): ReactNode {
  const [{ other, key, preserveChanges }, set] = useFields({
    other: undefined as Other | undefined,
    key: keyOf(table),
    preserveChanges: true,
  });
  const call = !other
    ? 'Choose the table or file to merge in.'
    : key.length === 0
      ? `${table.name} has no key. Choose the columns to match rows by.`
      : ({ name: 'merge', table: table.name, input: { other: other.ref, key, preserveChanges } } as const);
  return (
    <ToolDialog
      title={`Merge into ${table.name}`}
      call={call}
      version={other?.version}
      change={{ label: 'Merge' }}
      close={close}
    >
      <OtherTableField
        schema={schema}
        beside={table}
        value={other}
        onChange={(chosen) => set(withKey(table, chosen, key))}
      />
      <Picks
        label="Match rows by"
        names={namesOf(table.columns)}
        value={key}
        onChange={(names) => set({ key: names })}
      />
      <Checkbox
        label="In a conflict, keep my changes"
        value={preserveChanges}
        onChange={(isOn) => set({ preserveChanges: isOn })}
      />
    </ToolDialog>
  );
}

export function CompareTool({ table, schema, close }: ToolProps): ReactNode {
  const [{ other, key, ignore, apply }, set] = useFields({
    other: undefined as Other | undefined,
    key: keyOf(table),
    ignore: [] as string[],
    apply: NOTHING_TICKED,
  });
  const input = other && { other: other.ref, key, ignore };
  return (
    <ToolDialog
      title={`Compare ${table.name}`}
      call={input ? { name: 'compare', table: table.name, input } : 'Choose the table or file to compare with.'}
      version={other?.version}
      change={{
        label: 'Take over the ticked',
        call: input && { name: 'compare', table: table.name, input: { ...input, apply } },
        isPossible: apply.allBut || apply.positions.length > 0,
      }}
      choice={{ ...apply, onChange: (chosen) => set({ apply: chosen }) }}
      close={close}
    >
      <OtherTableField
        schema={schema}
        beside={table}
        value={other}
        onChange={(chosen) => set({ ...withKey(table, chosen, key), apply: NOTHING_TICKED })}
      />
      <Picks
        label="Match rows by"
        names={namesOf(table.columns)}
        value={key}
        onChange={(names) => set({ key: names, apply: NOTHING_TICKED })}
      />
      <Picks
        label="Ignore"
        names={namesOf(table.columns)}
        value={ignore}
        onChange={(names) => set({ ignore: names, apply: NOTHING_TICKED })}
      />
    </ToolDialog>
  );
}
