import { type ReactNode, useState } from 'react';
import type { SchemaInfo, TableInfo } from '../../shared/messages/document-state';
import type { OtherFileInfo } from '../../shared/protocol';
import type { OtherTable } from '../../shared/tools/tool';
import { ExpressionInput } from '../expression/ExpressionInput';
import { shell } from '../ipc/connection';
import { useSubmit } from '../ui/commands';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, SelectField } from '../ui/fields';

export function namesOf(items: readonly { name: string }[]): string[] {
  return items.map(({ name }) => name);
}

export function keyOf({ keys }: TableInfo): string[] {
  return [...(keys.find(({ kind }) => kind === 'primary')?.columns ?? [])];
}

/** A form's values, and a way to change some of them. */
export function useFields<T extends object>(initial: T): [T, (changes: Partial<T>) => void] {
  const [fields, setFields] = useState(initial);
  return [fields, (changes) => setFields((now) => ({ ...now, ...changes }))];
}

/** Names to tick. They are given in the order ticked. */
export function Picks({
  label,
  names,
  value,
  onChange,
}: {
  label: string;
  names: readonly string[];
  value: string[];
  onChange: (names: string[]) => void;
}): ReactNode {
  return (
    <fieldset>
      <legend>{label}</legend>
      <div className="column-picks">
        {names.map((name) => (
          <Checkbox
            key={name}
            label={name}
            value={value.includes(name)}
            onChange={(isOn) => onChange(isOn ? [...value, name] : value.filter((other) => other !== name))}
          />
        ))}
      </div>
    </fieldset>
  );
}

export function ExpressionField(props: {
  label: string;
  table: TableInfo;
  value: string;
  placeholder: string;
  onChange: (text: string) => void;
}): ReactNode {
  return (
    <div className="field">
      <span>{props.label}</span>
      <ExpressionInput {...props} />
    </div>
  );
}

export interface Other {
  readonly ref: OtherTable;
  readonly table: TableInfo;
  /** Differs each time a file is chosen, even the same one. */
  readonly version: number;
}

export function ownTable(table: TableInfo): Other {
  return { ref: { table: table.name, isInFile: false }, table, version: 0 };
}

/** Chooses a second table, from the document or from a file. */
export function OtherTableField({
  schema,
  beside,
  value,
  onChange,
}: {
  schema: SchemaInfo;
  beside: TableInfo;
  value: Other | undefined;
  onChange: (other: Other) => void;
}): ReactNode {
  const [file, setFile] = useState<OtherFileInfo>();
  const { failure, submit } = useSubmit();
  const inFile = (table: TableInfo): Other => ({
    ref: { table: table.name, isInFile: true },
    table,
    version: table.id,
  });
  const others = [...schema.tables.map(ownTable), ...(file?.schema.tables.map(inFile) ?? [])];
  const choices = others.map(({ ref, table }): Choice<string> => [
    String(table.id),
    ref.isInFile ? `${table.name} in ${file?.title}` : table.name,
  ]);
  const chooseFile = async (): Promise<void> => {
    const chosen = await shell('chooseOtherFile', {});
    const table = chosen?.schema.tables.find(({ name }) => name === beside.name) ?? chosen?.schema.tables.at(0);
    if (chosen) setFile(chosen);
    if (table) onChange(inFile(table));
  };
  return (
    <>
      <div className="field-row">
        <SelectField
          label="Other table"
          value={String(value?.table.id ?? '')}
          choices={value ? choices : [['', 'Choose one'], ...choices]}
          onChange={(id) => onChange(others.find(({ table }) => String(table.id) === id) as Other)}
        />
        <Button onClick={() => submit(chooseFile)}>File…</Button>
      </div>
      {value?.ref.isInFile &&
        file?.warnings.map((warning) => (
          <p key={warning} className="quiet">
            {warning}
          </p>
        ))}
      <FailureNote failure={failure} />
    </>
  );
}
