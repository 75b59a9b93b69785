import { Fingerprint, KeyRound, Link2, Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Command } from '../../shared/protocol/commands/command-list';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { inBackground } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, IconButton } from '../ui/fields';
import { proposeEnds, showRelationDialog } from './RelationDialog';

const MOST_PROPOSALS = 20;

const KINDS = {
  primary: [KeyRound, 'Primary key'],
  unique: [Fingerprint, 'Unique key'],
  foreign: [Link2, 'Foreign key'],
} as const;

export function showKeysDialog({ id }: TableInfo): Promise<void> {
  return showOverlay((close) => <KeysDialog tableId={id} close={close} />);
}

/** Opens the relation dialog. It proposes a parent that is not related yet, at best one that the child has a column for. */
export async function addRelationTo(child: TableInfo, { tables, relations }: SchemaInfo): Promise<void> {
  const isRelated = ({ name }: TableInfo): boolean =>
    relations.some(
      ({ parentTable, childTable }) => [parentTable, childTable].sort().join() === [name, child.name].sort().join(),
    );
  const others = tables.filter((table) => table !== child).sort((a, b) => Number(isRelated(a)) - Number(isRelated(b)));
  const answers = await Promise.all(others.slice(0, MOST_PROPOSALS).map(({ name }) => proposeEnds(name, child.name)));
  const proposals = answers.filter(({ isSummary }) => !isSummary).map(({ ends }) => ends);
  const hasColumns = proposals.find(({ childColumns }) =>
    childColumns.every((name) => child.columns.some((column) => column.name === name)),
  );
  return showRelationDialog(hasColumns ?? proposals.at(0) ?? (await proposeEnds(child.name, child.name)).ends);
}

/** Each button here is a change of its own, made at once. */
function KeysDialog({ tableId, close }: { tableId: number; close: Close<void> }): ReactNode {
  const schema = useApp((state) => state.schema) as SchemaInfo;
  const table = schema.tables.find(({ id }) => id === tableId) as TableInfo;
  const [picked, setPicked] = useState<string[]>([]);
  const { failure, submit } = useSubmit();
  const run = (command: Command): void => submit(() => ask('run', command).then(() => setPicked([])));
  const addKey = (isPrimary: boolean): void =>
    run({ name: 'addKey', input: { table: table.name, columns: picked, isPrimary } });
  const relations = schema.relations.filter(
    ({ parentTable, childTable }) => parentTable === table.name || childTable === table.name,
  );

  return (
    <Dialog title={`Keys and relations of ${table.name}`} size="medium" onClose={close}>
      <ul className="item-list">
        {table.keys.length + relations.length === 0 && (
          <li className="quiet">This table has no keys or relations yet.</li>
        )}
        {table.keys.map(({ name, kind, columns, parentTable }) => {
          const [Icon, label] = KINDS[kind];
          const text = `${label} ${columns.join(' + ')}${parentTable ? ` → ${parentTable}` : ''}`;
          return (
            <li key={name}>
              <Icon className={kind === 'foreign' ? undefined : 'key-mark'} /> <span>{text}</span>
              <IconButton
                icon={Trash2}
                label={`Remove ${text}`}
                onClick={() => run({ name: 'deleteKey', input: { table: table.name, key: name } })}
              />
            </li>
          );
        })}
        {relations.map((relation) => (
          <li key={`relation ${relation.name}`}>
            <Link2 />
            <span>
              {relation.childTable}.{relation.childColumns.join(' + ')} → {relation.parentTable}{' '}
              <span className="quiet">{relation.name}</span>
            </span>
            <IconButton
              icon={Pencil}
              label={`Edit ${relation.name}`}
              onClick={() => inBackground(showRelationDialog(relation))}
            />
            <IconButton
              icon={Trash2}
              label={`Remove ${relation.name}`}
              onClick={() => run({ name: 'deleteRelation', input: { relation: relation.name } })}
            />
          </li>
        ))}
      </ul>
      <fieldset>
        <legend>Columns for a new key, in the order ticked</legend>
        <div className="check-row">
          {table.columns
            .filter(({ expression }) => !expression)
            .map(({ name }) => (
              <Checkbox
                key={name}
                label={name}
                value={picked.includes(name)}
                onChange={(isOn) => setPicked(isOn ? [...picked, name] : picked.filter((other) => other !== name))}
              />
            ))}
        </div>
        <div className="check-row">
          <Button disabled={picked.length === 0} onClick={() => addKey(true)}>
            Make it the primary key
          </Button>
          <Button disabled={picked.length === 0} onClick={() => addKey(false)}>
            Make it unique
          </Button>
          <span className="spacer" />
          <Button onClick={() => inBackground(addRelationTo(table, schema))}>Add a relation…</Button>
        </div>
      </fieldset>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
