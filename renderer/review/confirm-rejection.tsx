import type { TableCounts } from '../../shared/protocol/messages/document-state';
import { counted } from '../../shared/values/wording';
import { useApp } from '../state/app-state';
import { confirm } from '../ui/commands';

const OUTCOMES = {
  added: 'will be removed',
  modified: 'will get the old values back',
  deleted: 'will come back',
} as const;

/** Says what rejecting all changes of one table, or of every table, does to how many rows, and asks. */
export function confirmRejection(table?: string): Promise<boolean> {
  const { schema, status } = useApp.getState();
  const tables = (schema?.tables ?? [])
    .map(({ name }, at) => ({ name, counts: status?.counts[at] as TableCounts }))
    .filter(({ name }) => table === undefined || name === table);
  const lines = (['added', 'modified', 'deleted'] as const).flatMap((state) =>
    tables
      .filter(({ counts }) => counts[state] > 0)
      .map(({ name, counts }) => `${counted(counts[state], `${state} row`)} of ${name} ${OUTCOMES[state]}`),
  );
  const removed = tables.reduce((sum, { counts }) => sum + counts.added, 0);
  const body = (
    <>
      <p>This takes back all that has changed since it was last accepted, even what has been saved.</p>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </>
  );
  const title = table === undefined ? 'Reject all changes?' : `Reject all changes in ${table}?`;
  return confirm(title, body, removed > 0 ? `Reject, and remove ${counted(removed, 'row')}` : 'Reject');
}
