import { ArrowRight, Check, CircleCheck, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DocumentStatus, SchemaInfo, TableCounts, TableInfo } from '../../shared/protocol/messages/document-state';
import type { RowData } from '../../shared/protocol/messages/view';
import { counted } from '../../shared/values/wording';
import { STATE_MARKS } from '../grid/cells';
import { ask } from '../ipc/connection';
import { runAction } from '../state/action-registry';
import { pendingCount } from '../state/app-state';
import { inBackground } from '../state/notices';
import { goTo } from '../state/navigation';
import { useAnswer } from '../state/use-answer';
import { rejectChanges, runCommand } from '../ui/commands';
import { Button, EmptyState, formatCount, IconButton, ValueText } from '../ui/fields';
import { confirmRejection } from './confirm-rejection';

const PAGE = 100;
const LISTED_CELLS = 8;

/** Every pending change, before and after, across the tables. */
export function ChangesPage({ schema, status }: { schema: SchemaInfo; status: DocumentStatus }): ReactNode {
  const pending = pendingCount(status);
  return (
    <section className="pane" aria-label="Changes" data-pane="page">
      <div className="pane-bar">
        <h1>Changes</h1>
        <span className="row-count spacer">
          {counted(pending, 'row')} changed since last accepted. Saving does not accept them.
        </span>
        <Button disabled={pending === 0} onClick={() => runAction('exportChanges')}>
          Export as DiffGram…
        </Button>
        <Button disabled={pending === 0} onClick={() => runAction('rejectAll')}>
          Reject all
        </Button>
        <Button disabled={pending === 0} kind="primary" onClick={() => runAction('acceptAll')}>
          Accept all
        </Button>
      </div>
      {pending === 0 ? (
        <EmptyState icon={CircleCheck} title="No pending changes">
          <p>Rows that you add, change or delete are listed here until you accept or reject them.</p>
        </EmptyState>
      ) : (
        <div className="page-body">
          {schema.tables.map((table, at) => (
            <TableChanges key={table.id} table={table} counts={status.counts[at]} revision={status.revision} />
          ))}
        </div>
      )}
    </section>
  );
}

function TableChanges({
  table,
  counts: { added, modified, deleted },
  revision,
}: {
  table: TableInfo;
  counts: TableCounts;
  revision: number;
}): ReactNode {
  const total = added + modified + deleted;
  const [most, setMost] = useState(PAGE);
  const { value: changes = [] } = useAnswer([table.name, most, revision], () =>
    total > 0 ? ask('changes', { table: table.name, most }) : undefined,
  );
  if (total === 0) return null;
  const settle = (name: 'acceptChanges' | 'rejectChanges', row?: RowData): void => {
    const input = { table: table.name, rows: row && [row.id, 1] };
    inBackground(name === 'rejectChanges' ? rejectChanges(input) : runCommand({ name, input }));
  };
  const rejectTable = async (): Promise<void> => {
    if (await confirmRejection(table.name)) settle('rejectChanges');
  };
  const tally = Object.entries({ added, modified, deleted }).flatMap(([state, count]) =>
    count > 0 ? `${formatCount(count)} ${state}` : [],
  );
  return (
    <section className="table-changes" aria-label={`Changes in ${table.name}`}>
      <header>
        <h2>{table.name}</h2>
        <span className="quiet spacer">{tally.join(', ')}</span>
        <Button onClick={() => inBackground(rejectTable())}>Reject these</Button>
        <Button onClick={() => settle('acceptChanges')}>Accept these</Button>
      </header>
      <ul>
        {changes.map(({ row, summary }) => {
          const Mark = STATE_MARKS[row.state];
          return (
            <li key={row.id} className={row.state.toLowerCase()}>
              <span className="change-state">
                {Mark && <Mark className="state-mark" />} {row.state}
              </span>
              <Button kind="inline" onClick={() => goTo({ table: table.name, row: row.id })}>
                {summary}
              </Button>
              <Differences table={table} row={row} />
              <IconButton
                icon={Undo2}
                label={`Reject the change to ${summary}`}
                onClick={() => settle('rejectChanges', row)}
              />
              <IconButton
                icon={Check}
                label={`Accept the change to ${summary}`}
                onClick={() => settle('acceptChanges', row)}
              />
            </li>
          );
        })}
      </ul>
      {total > most && changes.length === most && (
        <Button kind="inline" onClick={() => setMost(most * 2)}>
          Show more of the other {formatCount(total - most)}
        </Button>
      )}
    </section>
  );
}

function Differences({
  table: { columns },
  row: { state, cells, originals = {} },
}: {
  table: TableInfo;
  row: RowData;
}): ReactNode {
  const isWorthShowing = (at: number): boolean =>
    state === 'Modified' ? at in originals : cells[at] !== null && !columns[at].expression;
  const shown = [...cells.keys()].filter((at) => at < columns.length && isWorthShowing(at));
  const listed = state === 'Modified' ? shown : shown.slice(0, LISTED_CELLS);
  return (
    <span className="differences">
      {shown.length === 0 && (
        <span className="quiet">
          {state === 'Modified' ? 'No value differs now: it was changed back, or its column is gone.' : 'No values.'}
        </span>
      )}
      {listed.map((at) => (
        <span key={at}>
          <span className="quiet">{columns[at].name}</span>{' '}
          {state !== 'Added' && (
            <del>
              <ValueText text={state === 'Modified' ? originals[at] : cells[at]} />
            </del>
          )}
          {state === 'Modified' && <ArrowRight role="img" aria-label="became" />}
          {state !== 'Deleted' && (
            <ins>
              <ValueText text={cells[at]} />
            </ins>
          )}
        </span>
      ))}
      {listed.length < shown.length && <span className="quiet">…</span>}
    </span>
  );
}
