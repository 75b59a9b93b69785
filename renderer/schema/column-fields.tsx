import type { ReactNode } from 'react';
import type { ColumnSettings } from '../../shared/protocol/commands/design/columns';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { ExpressionInput } from '../expression/ExpressionInput';
import { SelectField, TextField } from '../ui/fields';

export interface SettingsProps {
  settings: ColumnSettings;
  change: (changes: Partial<ColumnSettings>) => void;
}

export const NEW_COLUMN: ColumnSettings = {
  name: '',
  type: 'String',
  caption: '',
  expression: '',
  allowNull: true,
  unique: false,
  readOnly: false,
  maxLength: '',
  defaultValue: null,
  autoIncrement: false,
  seed: '1',
  step: '1',
  mapping: 'Element',
  minimum: '',
  maximum: '',
  clamps: false,
  allowedValues: [],
  check: '',
  checkMessage: '',
  checkOnlyMarks: false,
  properties: [],
};

export function RuleFields({
  table,
  settings,
  change,
  isComputed,
}: SettingsProps & { table: TableInfo; isComputed: boolean }): ReactNode {
  const { minimum, maximum, clamps, allowedValues, check, checkMessage, checkOnlyMarks } = settings;
  return (
    <fieldset>
      <legend>Rules</legend>
      {!isComputed && (
        <>
          <div className="field-row">
            <TextField label="Minimum" value={minimum} onChange={(value) => change({ minimum: value })} />
            <TextField label="Maximum" value={maximum} onChange={(value) => change({ maximum: value })} />
            <SelectField
              label="Beyond them"
              value={clamps ? 'clamp' : 'refuse'}
              choices={[
                ['refuse', 'Refuse the value'],
                ['clamp', 'Use the nearest'],
              ]}
              onChange={(value) => change({ clamps: value === 'clamp' })}
            />
          </div>
          <label className="field">
            <span>Allowed values, one to a line</span>
            <textarea
              rows={1}
              value={allowedValues.join('\n')}
              onChange={({ target: { value } }) => change({ allowedValues: value ? value.split('\n') : [] })}
            />
          </label>
        </>
      )}
      <div className="field">
        <span>Check</span>
        <ExpressionInput
          label="Check"
          table={table}
          placeholder="A condition that each row must meet"
          value={check}
          onChange={(value) => change({ check: value })}
        />
      </div>
      {check !== '' && (
        <div className="field-row">
          <TextField label="Message" value={checkMessage} onChange={(value) => change({ checkMessage: value })} />
          <SelectField
            label="When it fails"
            value={checkOnlyMarks ? 'mark' : 'refuse'}
            choices={[
              ['refuse', 'Refuse the row'],
              ['mark', 'Mark the row'],
            ]}
            onChange={(value) => change({ checkOnlyMarks: value === 'mark' })}
          />
        </div>
      )}
    </fieldset>
  );
}
