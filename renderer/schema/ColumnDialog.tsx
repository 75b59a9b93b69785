import { type ReactNode, useState } from 'react';
import type { ColumnSettings } from '../../shared/protocol/commands/design/columns';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { MAPPING_TYPES } from '../../shared/model/arguments/options';
import type { TextReading } from '../../shared/protocol/commands/design/change-type';
import { needsReading } from '../../shared/values/reading/conversion';
import { DateOrderField, DecimalMarkField } from '../import/ConventionFields';
import { typeNamed } from '../../shared/values/type-list';
import { isNumeric, type TypeName } from '../../shared/values/value-type';
import { ExpressionInput } from '../expression/ExpressionInput';
import { FormulaResults, useFormulaPreview } from '../expression/formula-preview';
import { ask } from '../ipc/connection';
import { goTo } from '../state/navigation';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox, SelectField, TextField } from '../ui/fields';
import { TypeSelect } from '../ui/TypeSelect';
import { NEW_COLUMN, RuleFields, type SettingsProps } from './column-fields';

const COUNTING_TYPES: readonly TypeName[] = ['Int16', 'Int32', 'Int64', 'Decimal'];

/** Gives the column's name if it was added or changed. */
export function showColumnDialog(
  table: TableInfo,
  column: ColumnSettings | 'stored' | 'computed',
): Promise<string | undefined> {
  const isNew = typeof column === 'string';
  const initial = isNew ? NEW_COLUMN : column;
  const noun = column === 'computed' ? 'computed column' : 'column';
  const title = isNew ? `Add a ${noun} to ${table.name}` : `Column ${column.name}`;
  return showOverlay<string>((close) => <ColumnDialog table={table} initial={initial} title={title} close={close} />);
}

function ColumnDialog({
  table,
  initial,
  title,
  close,
}: {
  table: TableInfo;
  initial: ColumnSettings;
  title: string;
  close: Close<string>;
}): ReactNode {
  const [settings, setSettings] = useState(initial);
  const [reading, setReading] = useState<TextReading>({});
  const changeReading = (changes: TextReading): void => setReading({ ...reading, ...changes });
  const { failure, submit } = useSubmit();
  const change = (changes: Partial<ColumnSettings>): void => setSettings({ ...settings, ...changes });
  const existing = initial.name || undefined;
  const isComputed = settings.expression.trim() !== '';

  // The type follows from the formula, until the user chooses one.
  const [isTypeChosen, setTypeChosen] = useState(false);
  const { expression } = settings;
  const formula = { table: table.name, column: existing, expression, type: isTypeChosen ? settings.type : undefined };
  const { preview, failure: formulaFailure } = useFormulaPreview(formula);
  const type = formula.type ?? preview?.type ?? settings.type;
  const save = async (): Promise<void> => {
    const followsFormula = isComputed && !isTypeChosen && expression !== initial.expression;
    const given = followsFormula ? { ...settings, type: (await ask('previewFormula', formula)).type } : settings;
    await ask('run', {
      name: 'saveColumn',
      input: { table: table.name, column: existing, settings: given, reading },
    });
    close(settings.name.trim());
  };
  const replacesValues = isComputed && existing !== undefined && initial.expression === '';

  return (
    <Dialog
      title={title}
      size="medium"
      onClose={close}
      onSubmit={() => submit(save)}
      submitLabel={existing ? 'Apply' : 'Add column'}
      canSubmit={settings.name.trim() !== ''}
    >
      <div className="field-row">
        <TextField label="Name" value={settings.name} onChange={(name) => change({ name })} />
        <label className="field">
          <span>Type</span>
          <TypeSelect
            label="Type"
            value={type}
            onChange={(value) => {
              setTypeChosen(true);
              change({ type: value, autoIncrement: settings.autoIncrement && COUNTING_TYPES.includes(value) });
            }}
          />
        </label>
        <TextField
          label="Caption"
          placeholder={settings.name}
          value={settings.caption}
          onChange={(caption) => change({ caption })}
        />
      </div>
      {existing && !isComputed && needsReading(typeNamed(initial.type), typeNamed(type)) && (
        <div className="field-row">
          {isNumeric(typeNamed(type)) && <DecimalMarkField choice={reading} onChange={changeReading} />}
          {type.startsWith('DateTime') && <DateOrderField choice={reading} onChange={changeReading} />}
          <Checkbox
            label="Empty and mark what does not fit"
            value={reading.marksMisfits ?? false}
            onChange={(marksMisfits) => changeReading({ marksMisfits })}
          />
        </div>
      )}
      <div className="field">
        <span>Computed from</span>
        <ExpressionInput
          label="Computed from"
          table={table}
          placeholder="Empty for a column that you type into"
          value={expression}
          failure={formulaFailure}
          onChange={(value) => change({ expression: value })}
        />
      </div>
      {replacesValues && <p className="field-error">The column's present values will be replaced by computed ones.</p>}
      <FormulaResults preview={preview} />
      {!isComputed && <StoredFields settings={settings} change={change} />}
      <RuleFields table={table} settings={settings} change={change} isComputed={isComputed} />
      <details>
        <summary>In XML</summary>
        <XmlFields settings={settings} change={change} />
      </details>
      <FailureNote
        failure={failure}
        onPick={(problem) => {
          close();
          goTo(problem);
        }}
      />
    </Dialog>
  );
}

function StoredFields({ settings, change }: SettingsProps): ReactNode {
  const { autoIncrement, type } = settings;
  return (
    <>
      <div className="check-row">
        <Checkbox
          label="Required"
          value={!settings.allowNull}
          onChange={(isRequired) => change({ allowNull: !isRequired })}
        />
        <Checkbox label="Unique" value={settings.unique} onChange={(unique) => change({ unique })} />
        <Checkbox label="Read-only" value={settings.readOnly} onChange={(readOnly) => change({ readOnly })} />
        <Checkbox
          label="Auto-increment"
          value={autoIncrement}
          disabled={!COUNTING_TYPES.includes(type)}
          onChange={(value) => change({ autoIncrement: value })}
        />
      </div>
      <div className="field-row">
        {autoIncrement && (
          <TextField label="First number" value={settings.seed} onChange={(seed) => change({ seed })} />
        )}
        {autoIncrement && <TextField label="Step" value={settings.step} onChange={(step) => change({ step })} />}
        {!autoIncrement && (
          <TextField
            label="Default"
            placeholder={settings.defaultValue === '' ? 'empty text' : 'null'}
            value={settings.defaultValue ?? ''}
            onChange={(text) => change({ defaultValue: text || null })}
          />
        )}
        {type === 'String' && (
          <TextField
            label="Most characters"
            placeholder="any number"
            value={settings.maxLength}
            onChange={(maxLength) => change({ maxLength })}
          />
        )}
      </div>
    </>
  );
}

function XmlFields({ settings, change }: SettingsProps): ReactNode {
  // One spare line is always there to type a new property into.
  const lines: [string, string][] = [...settings.properties, ['', '']];
  const edit = (at: number, line: [string, string]): void =>
    change({ properties: lines.with(at, line).filter(([name, text]) => name !== '' || text !== '') });
  return (
    <div className="stack">
      <SelectField
        label="Written as"
        value={settings.mapping}
        choices={MAPPING_TYPES}
        onChange={(mapping) => change({ mapping })}
      />
      {lines.map(([name, text], at) => (
        <div key={at} className="field-row">
          <TextField label="Extended property" value={name} onChange={(value) => edit(at, [value, text])} />
          <TextField label="Its value" value={text} onChange={(value) => edit(at, [name, value])} />
        </div>
      ))}
    </div>
  );
}
