import { TriangleAlert, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { RelationSettings } from '../../shared/protocol/commands/design/keys';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { Rule } from '../../shared/model/arguments/options';
import { ask } from '../ipc/connection';
import { tableNamed, useApp } from '../state/app-state';
import { type Close, showOverlay } from '../state/overlays';
import { nameBeside } from '../../shared/values/names';
import { inBackground } from '../state/notices';
import { typeLabel } from '../ui/TypeSelect';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, IconButton, SelectField, TextField } from '../ui/fields';

type Ends = Pick<RelationSettings, 'parentTable' | 'parentColumns' | 'childTable' | 'childColumns'>;

const DEFAULT_SETTINGS = {
  name: '',
  nested: false,
  isEnforced: true,
  deleteRule: 'None',
  updateRule: 'Cascade',
  acceptRejectRule: 'None',
} as const;

const ruleChoices = (cascade: string): Choice<Rule>[] => [
  ['Cascade', cascade],
  ['None', 'Refuse'],
  ['SetNull', 'Set their key to null'],
  ['SetDefault', 'Set their key to its default'],
];

/** `isSummary` says that the parent is a pivot table. */
export async function proposeEnds(
  parentTable: string,
  childTable: string,
): Promise<{ ends: Ends; isSummary: boolean }> {
  const { isSummary, ...columns } = await ask('proposeRelation', { parentTable, childTable });
  return { ends: { parentTable, childTable, ...columns }, isSummary };
}

export function showRelationDialog(given: RelationSettings | Ends): Promise<void> {
  const schema = useApp.getState().schema as SchemaInfo;
  return showOverlay((close) => (
    <RelationDialog schema={schema} initial={{ ...DEFAULT_SETTINGS, ...given }} close={close} />
  ));
}

function RelationDialog({
  schema,
  initial,
  close,
}: {
  schema: SchemaInfo;
  initial: RelationSettings;
  close: Close<void>;
}): ReactNode {
  const [settings, setSettings] = useState(initial);
  const { failure, submit } = useSubmit();
  const change = (changes: Partial<RelationSettings>): void => setSettings({ ...settings, ...changes });
  const { parentColumns, childColumns, isEnforced } = settings;
  const table = (name: string): TableInfo => tableNamed(name, schema) as TableInfo;
  const parent = table(settings.parentTable);
  const child = table(settings.childTable);
  const names = ({ columns }: TableInfo): string[] =>
    columns.filter(({ expression }) => !expression).map(({ name }) => name);
  const propose = (parentTable: string, childTable: string): void =>
    inBackground(proposeEnds(parentTable, childTable).then(({ ends }) => setSettings((now) => ({ ...now, ...ends }))));
  const childChoices = (at: number): Choice<string>[] => {
    const isNew = !names(child).includes(childColumns[at]);
    const fresh = isNew ? childColumns[at] : nameBeside(child.columns, parent.name + parentColumns[at]);
    return [...names(child), [fresh, `A new column, ${fresh}`]];
  };
  const overlapping = schema.relations.filter(
    (other) =>
      other.name !== initial.name &&
      other.childTable === child.name &&
      other.childColumns.every((name) => childColumns.includes(name)),
  );
  const converted = childColumns.flatMap((name, at) => {
    const from = child.columns.find((column) => column.name === name);
    const to = parent.columns.find((column) => column.name === parentColumns[at]);
    return from && to && from.type !== to.type ? `${name} will become ${typeLabel(to.type)}, like its parent.` : [];
  });
  const tables = schema.tables.map(({ name }) => name);
  const relation = initial.name || undefined;
  const remove = (
    <Button
      onClick={() =>
        submit(() => ask('run', { name: 'deleteRelation', input: { relation: initial.name } }).then(() => close()))
      }
    >
      Delete relation
    </Button>
  );

  return (
    <Dialog
      title={relation ? `Relation ${relation}` : 'Add a relation'}
      size="medium"
      onClose={close}
      onSubmit={() =>
        submit(() => ask('run', { name: 'saveRelation', input: { relation, settings } }).then(() => close()))
      }
      submitLabel={relation ? 'Apply' : 'Add relation'}
      extra={relation && remove}
    >
      <div className="field-row">
        <SelectField
          label="Parent table"
          value={parent.name}
          choices={tables}
          onChange={(name) => propose(name, child.name)}
        />
        <SelectField
          label="Child table"
          value={child.name}
          choices={tables}
          onChange={(name) => propose(parent.name, name)}
        />
      </div>
      {parentColumns.map((name, at) => (
        <div key={at} className="field-row">
          <SelectField
            label={`Parent column${at > 0 ? ` ${at + 1}` : ''}`}
            value={name}
            choices={names(parent)}
            onChange={(value) => change({ parentColumns: parentColumns.with(at, value) })}
          />
          <SelectField
            label={`Child column${at > 0 ? ` ${at + 1}` : ''}`}
            value={childColumns[at]}
            choices={childChoices(at)}
            onChange={(value) => change({ childColumns: childColumns.with(at, value) })}
          />
          {parentColumns.length > 1 && (
            <IconButton
              icon={X}
              label={`Remove pair ${at + 1}`}
              onClick={() =>
                change({ parentColumns: parentColumns.toSpliced(at, 1), childColumns: childColumns.toSpliced(at, 1) })
              }
            />
          )}
        </div>
      ))}
      {overlapping.map(({ name, childColumns: shared, parentTable }) => (
        <div key={name} className="note warning" role="alert">
          <TriangleAlert />
          <p>
            {shared.join(' + ')} already refers to {parentTable}. With this relation, each of its values must be a key
            of {parent.name} too.
          </p>
        </div>
      ))}
      {converted.length > 0 && <p className="quiet">{converted.join(' ')}</p>}
      <div>
        <Button
          kind="inline"
          onClick={() =>
            change({
              parentColumns: [...parentColumns, names(parent)[0]],
              childColumns: [...childColumns, names(child)[0]],
            })
          }
        >
          Add a pair of columns
        </Button>
      </div>
      <Checkbox
        label="Every child must have its parent"
        value={isEnforced}
        onChange={(value) => change({ isEnforced: value })}
      />
      <div className="field-row">
        <SelectField
          label="When a parent is deleted"
          disabled={!isEnforced}
          value={settings.deleteRule}
          choices={ruleChoices('Delete its children')}
          onChange={(deleteRule) => change({ deleteRule })}
        />
        <SelectField
          label="When its key changes"
          disabled={!isEnforced}
          value={settings.updateRule}
          choices={ruleChoices('Update its children')}
          onChange={(updateRule) => change({ updateRule })}
        />
      </div>
      <div className="check-row">
        <Checkbox
          label="Accept and reject children with their parent"
          disabled={!isEnforced}
          value={settings.acceptRejectRule === 'Cascade'}
          onChange={(value) => change({ acceptRejectRule: value ? 'Cascade' : 'None' })}
        />
        <Checkbox label="Nest children in XML" value={settings.nested} onChange={(nested) => change({ nested })} />
      </div>
      <TextField
        label="Name"
        placeholder={`${parent.name}_${child.name}`}
        value={settings.name}
        onChange={(name) => change({ name })}
      />
      <FailureNote failure={failure} />
    </Dialog>
  );
}
