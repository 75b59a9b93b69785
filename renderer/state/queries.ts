import { create } from 'zustand';
import type { Failure } from '../../shared/protocol/messages/failure';
import { type QueryResult } from '../../shared/protocol/messages/query-result';
import type { Query } from '../../shared/pages/queries/stored-queries';
import { ask, failureOf } from '../ipc/connection';
import { useApp } from './app-state';

interface QueryState {
  /** What has been typed, by the stored query that it began as. */
  readonly drafts: ReadonlyMap<string | null, string>;
  readonly isRunning: boolean;
  /** What came of the last run. `changes` tells whether the document has changed since. */
  readonly outcome?: {
    /** The stored query that was run, or null for one that is not stored. */
    readonly name: string | null;
    readonly sql: string;
    readonly changes?: number;
    readonly result?: QueryResult;
    readonly failure?: Failure;
  };
}

export const NO_QUERY: QueryState = { drafts: new Map(), isRunning: false, outcome: undefined };
export const useQuery = create<QueryState>(() => NO_QUERY);

/** The name of the stored query that the SQL page shows. */
function queryName(): string | null {
  return useApp.getState().pageName;
}

export function storedQuery(): Query | undefined {
  return useApp.getState().schema?.queries.find(({ name }) => name === queryName());
}

export function queryText(): string {
  return useQuery.getState().drafts.get(queryName()) ?? storedQuery()?.sql ?? '';
}

export function typeQuery(sql: string): void {
  useQuery.setState(({ drafts }) => ({ drafts: new Map(drafts).set(queryName(), sql) }));
}

/** A query that is opened does not run until it is asked to, and must not seem to have another's result. */
export function dropOtherOutcome(name: string | null): void {
  if (useQuery.getState().outcome?.name !== name) useQuery.setState({ outcome: undefined });
}

export async function runQuery(): Promise<void> {
  if (useQuery.getState().isRunning) return;
  const sql = queryText();
  const name = queryName();
  const pageAtStart = useApp.getState().page;
  useQuery.setState({ isRunning: true });
  const outcome = await ask('runQuery', { sql }).then(
    (result) => ({ result }),
    (error: unknown) => ({ failure: failureOf(error) }),
  );
  const changes = useApp.getState().status?.contentRevision;
  const { page, pageName } = useApp.getState();
  const isOtherQueryShown = page === pageAtStart && pageName !== name;
  useQuery.setState({ isRunning: false, outcome: isOtherQueryShown ? undefined : { name, sql, changes, ...outcome } });
}

/** One step of undo. Without `query`, it deletes the one of that name. */
export async function saveQuery(name: string, query: Query | undefined): Promise<void> {
  const before = useApp.getState().status?.contentRevision;
  const draftName = queryName();
  await ask('run', { name: 'savePage', input: { kind: 'queries', name, page: query } });
  const drafts = new Map(useQuery.getState().drafts);
  drafts.delete(draftName);
  const { outcome } = useQuery.getState();
  // Keeping a query changes no table, so its result is as fresh as it was.
  const changes = outcome?.changes === before ? useApp.getState().status?.contentRevision : outcome?.changes;
  useApp.setState({ pageName: query?.name ?? null });
  useQuery.setState({ drafts, outcome: query && outcome && { ...outcome, name: query.name, changes } });
}
