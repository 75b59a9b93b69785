import { X } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { parseSort } from '../../shared/expression/syntax/sort-text';
import type { OtherFileInfo } from '../../shared/protocol/requests';
import { splitNames } from '../../shared/tools/parts/command-line';
import type { Field, FieldKind, FieldValues, Situation } from '../../shared/tools/parts/fields';
import { ExpressionInput } from '../expression/ExpressionInput';
import { ask, shell } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useSubmit } from '../ui/commands';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, IconButton, Select, SelectField, TextField } from '../ui/fields';
import { Checklist } from '../ui/Checklist';

export interface ControlProps<Value> {
  name: string;
  label: string;
  field: Field;
  situation: Situation;
  /** The names of the columns that the field can take. */
  columns: string[];
  file: OtherFileInfo | undefined;
  value: Value;
  onChange: (value: Value) => void;
  onFile: (file: OtherFileInfo) => void;
}

type Props<Kind extends FieldKind> = ControlProps<FieldValues[Kind]>;

const ON_DISK = 'onDisk';

/** The dialog's control for each kind of field. */
export const CONTROLS: { [Kind in FieldKind]?: ComponentType<Props<Kind>> } = {
  column: ({ field: { placeholder }, columns, label, value, onChange }) => (
    <SelectField {...{ label, value, onChange }} choices={placeholder ? [['', placeholder], ...columns] : columns} />
  ),
  columns: (props) => <Checklist {...props} names={props.columns} placeholder={props.field.placeholder} />,
  choice: (props) => <SelectField {...props} choices={Object.entries(props.field.choices ?? {})} />,
  flag: ({ label, value, onChange }) => <Checkbox {...{ label, value, onChange }} />,
  text: ({ field, label, value, onChange }) => (
    <>
      <TextField {...{ label, value, onChange }} data-first placeholder={field.placeholder} />
      {/^ +$/.test(value) && <p className="quiet">{value.length > 1 ? `${value.length} spaces` : 'A space'}</p>}
    </>
  ),
  names: NamesControl,
  expression: ({ field, situation, label, value, onChange }) => (
    <div className="field">
      <span>{label}</span>
      <ExpressionInput {...{ label, value, onChange }} table={situation.table} placeholder={field.placeholder} />
    </div>
  ),
  order: OrderControl,
  pairs: PairsControl,
  table: TableControl,
  tables: (props) => {
    const { schema, table } = props.situation;
    return <Checklist {...props} names={schema.tables.filter(({ id }) => id !== table.id).map(({ name }) => name)} />;
  },
  file: (props) => (
    <FileChoice {...props}>
      <SelectField
        label={props.label}
        value={props.value ? 'file' : ''}
        choices={[['', props.field.placeholder ?? ''], ...(props.file ? [['file', props.file.title] as const] : [])]}
        onChange={(chosen) => props.onChange(chosen !== '')}
      />
    </FileChoice>
  ),
};

/** Keeps the text as it is typed, with its commas and spaces. */
function NamesControl({ field, label, value, onChange }: Props<'names'>): ReactNode {
  const [text, setText] = useState(value.join(', '));
  const change = (typed: string): void => {
    setText(typed);
    onChange(splitNames(typed));
  };
  return <TextField label={label} placeholder={field.placeholder} value={text} onChange={change} />;
}

function OrderControl({ label, columns, value, onChange }: Props<'order'>): ReactNode {
  const [{ column = '', descending = false } = {}] = parseSort(value);
  const change = (name: string, isDown: boolean): void => onChange(name && `[${name}]${isDown ? ' DESC' : ''}`);
  return (
    <>
      <SelectField
        label={label}
        value={column}
        choices={[['', 'The rows as shown'], ...columns]}
        onChange={(name) => change(name, descending)}
      />
      <Checkbox label="Descending" disabled={!column} value={descending} onChange={(isOn) => change(column, isOn)} />
    </>
  );
}

function PairsControl({ label, situation, columns, value, onChange }: Props<'pairs'>): ReactNode {
  const sides = [situation.table.columns.map(({ name }) => name), columns];
  return (
    <fieldset disabled={columns.length === 0}>
      <legend>{label}</legend>
      {value.map((pair, at) => (
        <div key={at} className="field-row">
          {sides.map((names, side) => (
            <Select
              key={side}
              label={`${side === 0 ? 'This' : 'Other'} column ${at + 1}`}
              value={pair[side]}
              choices={names}
              onChange={(name) => onChange(value.with(at, pair.with(side, name) as typeof pair))}
            />
          ))}
          {value.length > 1 && (
            <IconButton icon={X} label={`Remove pair ${at + 1}`} onClick={() => onChange(value.toSpliced(at, 1))} />
          )}
        </div>
      ))}
      <Button kind="inline" onClick={() => onChange([...value, [sides[0][0], sides[1][0]]])}>
        Add a pair of columns
      </Button>
    </fieldset>
  );
}

function TableControl(props: Props<'table'>): ReactNode {
  const { name, field, label, situation, file, value, onChange, onFile } = props;
  const hasFile = useApp(({ status }) => status?.hasFile);
  const { failure, submit } = useSubmit();
  const tables = [
    ...situation.schema.tables.map((table) => ({ table: table.name, isInFile: false })),
    ...(file?.schema.tables.map((table) => ({ table: table.name, isInFile: true })) ?? []),
  ];
  const chosen = tables.findIndex(({ table, isInFile }) => table === value?.table && isInFile === value.isInFile);
  const choices: Choice<string>[] = [
    ['-1', field.placeholder ?? 'Choose one'],
    ...(field.offersOwnFile && hasFile ? [[ON_DISK, 'The file on disk, read again'] as const] : []),
    ...tables.map(({ table, isInFile }, at): Choice<string> => [
      String(at),
      isInFile ? `${table} in ${file?.title}` : table,
    ]),
  ];
  const choose = (id: string): void =>
    id === ON_DISK
      ? submit(() => ask('holdOwnFile', { field: name, version: 'onDisk' }).then(onFile))
      : onChange(tables[Number(id)]);
  return (
    <>
      <FileChoice {...props}>
        <SelectField label={label} value={String(chosen)} choices={choices} onChange={choose} />
      </FileChoice>
      <FailureNote failure={failure} />
    </>
  );
}

/** A control with a button that chooses a file for it. */
function FileChoice({
  name,
  field,
  file,
  onFile,
  children,
}: Pick<Props<'file'>, 'name' | 'field' | 'file' | 'onFile'> & { children: ReactNode }): ReactNode {
  const { failure, submit } = useSubmit();
  const choose = async (): Promise<void> => {
    const chosen = await shell('chooseOtherFile', { field: name });
    if (chosen) onFile(chosen);
  };
  return (
    <>
      <div className="field-row">
        {children}
        <Button onClick={() => submit(choose)}>{field.kind === 'file' ? 'Choose…' : 'File…'}</Button>
      </div>
      {file?.warnings.map((warning) => (
        <p key={warning} className="quiet">
          {warning}
        </p>
      ))}
      <FailureNote failure={failure} />
    </>
  );
}
