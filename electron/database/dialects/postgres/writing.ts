import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { DataError } from '../../../../shared/values/errors';
import { ConnectionLostError } from '../../adapter/errors';
import type { Remote, SourceColumn, Statement, Stored, Untangling } from '../../adapter/provider';
import { BusyError } from './connection/failures';
import { type Session, statement } from './connection/session';

/** How long a server is given to come back, or a commit to end. */
const PATIENCE_MS = 5000;
const PAUSE_MS = 200;

/** After a refusal, the transaction is as it was before. */
async function withSavepoint(session: Session, statements: readonly Statement[]): Promise<Stored[][][]> {
  try {
    return (await session.all(statement('SAVEPOINT attempt'), ...statements, statement('RELEASE attempt'))).slice(
      1,
      -1,
    );
  } catch (error) {
    if (!(error instanceof ConnectionLostError))
      await session.all(statement('ROLLBACK TO attempt'), statement('RELEASE attempt'));
    throw error;
  }
}

export function untanglingOf(session: Session): Untangling {
  let count = 0;
  const standIn = (
    _like: Stored,
    { type, declared }: Pick<SourceColumn, 'type' | 'declared'> = { type: null, declared: '' },
  ): Stored => {
    const sizes = declared.match(/\d+/g)?.map(Number) ?? [];
    // A check cannot be turned off here, and far more of them want a number to be positive than small.
    const top =
      type === 'Int16' ? 2 ** 15 : type === 'Decimal' ? 10 ** Math.min(9, (sizes[0] ?? 9) - (sizes[1] ?? 0)) : 2 ** 31;
    if (type === 'Guid') return randomUUID();
    if (type?.startsWith('DateTime')) return new Date(Date.UTC(9000, 0, ++count)).toISOString().slice(0, 10);
    return type === 'String' ? `~${randomInt(2 ** 47).toString(36)}`.slice(0, sizes[0]) : String(top - ++count);
  };
  return {
    attempt: async (one) => (await withSavepoint(session, [one]))[0],
    deferForeignKeys: async () => void (await session.all(statement('SET CONSTRAINTS ALL DEFERRED'))),
    standIn,
    runUnchecked: async (one) => void (await session.all(one)),
  };
}

export function remoteOf(session: Session, selectWhere: Remote['selectWhere']): Remote {
  const statusOf = async (id: string): Promise<string | null> => {
    // An id that a crash has made the server forget lies in its future, and cannot be asked about.
    const ask = statement(
      'SELECT CASE WHEN $1::int8 < txid_current() THEN txid_status($1::int8) ELSE $2 END',
      id,
      'aborted',
    );
    return (await session.all(ask))[0][0][0];
  };
  return {
    selectWhere,
    attemptAll: (statements) =>
      withSavepoint(session, statements).catch((error: unknown) =>
        error instanceof DataError && !(error instanceof ConnectionLostError || error instanceof BusyError)
          ? undefined
          : Promise.reject(error),
      ),
    transactionId: async () => (await session.all(statement('SELECT txid_current()')))[0][0][0] as string,
    async mayHaveCommitted(id) {
      for (const end = Date.now() + PATIENCE_MS; ; await setTimeout(PAUSE_MS)) {
        const status = await statusOf(id).catch((error: unknown) =>
          error instanceof ConnectionLostError && Date.now() < end ? 'in progress' : Promise.reject(error),
        );
        if (status !== 'in progress') return status !== 'aborted';
        if (Date.now() >= end)
          throw new DataError(
            'An earlier write of these changes is still under way on the server. Try again in a while.',
          );
      }
    },
  };
}
