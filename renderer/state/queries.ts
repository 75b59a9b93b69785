import { create } from 'zustand';
import type { Failure } from '../../shared/protocol/messages/failure';
import { type QueryResult } from '../../shared/protocol/messages/query-result';
import type { Query } from '../../shared/pages/queries/stored-queries';
import { ask, failureOf } from '../ipc/connection';
import { useApp } from './app-state';
import { showPage } from './navigation';

interface QueryState {
  /** Of the kept query that is shown. */
  readonly name: string | null;
  /** What has been typed, by the kept query that it began as. */
  readonly drafts: ReadonlyMap<string | null, string>;
  readonly isRunning: boolean;
  /** Of the last run. `changes` tells whether the document has changed since. */
  readonly outcome?: {
    readonly sql: string;
    readonly changes?: number;
    readonly result?: QueryResult;
    readonly failure?: Failure;
  };
}

export const NO_QUERY: QueryState = { name: null, drafts: new Map(), isRunning: false, outcome: undefined };
export const useQuery = create<QueryState>(() => NO_QUERY);

export function keptQuery(): Query | undefined {
  return useApp.getState().schema?.queries.find(({ name }) => name === useQuery.getState().name);
}

export function queryText(): string {
  const { drafts, name } = useQuery.getState();
  return drafts.get(name) ?? keptQuery()?.sql ?? '';
}

export function typeQuery(sql: string): void {
  useQuery.setState(({ drafts, name }) => ({ drafts: new Map(drafts).set(name, sql) }));
}

/** It does not run until it is asked to. */
export function showQuery(name: string | null): void {
  if (name !== useQuery.getState().name) useQuery.setState({ name, outcome: undefined });
  showPage('sql');
}

export async function runQuery(): Promise<void> {
  if (useQuery.getState().isRunning) return;
  const sql = queryText();
  const { name } = useQuery.getState();
  useQuery.setState({ isRunning: true });
  const outcome = await ask('runQuery', { sql }).then(
    (result) => ({ result }),
    (error: unknown) => ({ failure: failureOf(error) }),
  );
  const changes = useApp.getState().status?.contentRevision;
  useQuery.setState((now) => ({
    isRunning: false,
    outcome: now.name === name ? { sql, changes, ...outcome } : undefined,
  }));
}

/** One step of undo. Without `query`, it deletes the one of that name. */
export async function saveQuery(name: string, query: Query | undefined): Promise<void> {
  const before = useApp.getState().status?.contentRevision;
  await ask('run', { name: 'savePage', input: { kind: 'queries', name, page: query } });
  const drafts = new Map(useQuery.getState().drafts);
  drafts.delete(useQuery.getState().name);
  const { outcome } = useQuery.getState();
  // Keeping a query changes no table, so its result is as fresh as it was.
  const changes = outcome?.changes === before ? useApp.getState().status?.contentRevision : outcome?.changes;
  useQuery.setState({ name: query?.name ?? null, drafts, outcome: query && outcome && { ...outcome, changes } });
}
