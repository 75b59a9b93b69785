import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { DataError } from '../../../../shared/values/errors';
import { ConnectionLostError } from '../../adapter/errors';
import type { ServerOperations, Statement, Stored, CycleBreaker } from '../../adapter/provider';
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

export function cycleBreakerOf(session: Session): CycleBreaker {
  let count = 0;
  const standIn: CycleBreaker['standIn'] = (_like, { type, declared }) => {
    count++;
    const sizes = declared.match(/\d+/g)?.map(Number) ?? [];
    // PostgreSQL cannot turn a check off, and far more checks want a number to be positive than small.
    const top =
      type === 'Int16' ? 2 ** 15 : type === 'Decimal' ? 10 ** Math.min(9, (sizes[0] ?? 9) - (sizes[1] ?? 0)) : 2 ** 31;
    if (type === 'Guid') return randomUUID();
    if (type?.startsWith('DateTime')) return new Date(Date.UTC(9000, 0, count)).toISOString().slice(0, 10);
    return type === 'String' ? `~${randomInt(2 ** 47).toString(36)}`.slice(0, sizes[0]) : String(top - count);
  };
  return {
    attempt: async (one) => (await withSavepoint(session, [one]))[0],
    async deferForeignKeys() {
      await session.all(statement('SET CONSTRAINTS ALL DEFERRED'));
    },
    standIn,
    async runUnchecked(one) {
      await session.all(one);
    },
  };
}

export function serverOperationsOf(session: Session, selectWhere: ServerOperations['selectWhere']): ServerOperations {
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
    cancel: () => session.cancel(),
    async attemptAll(statements) {
      try {
        return await withSavepoint(session, statements);
      } catch (error) {
        if (!(error instanceof DataError) || error instanceof ConnectionLostError || error instanceof BusyError)
          throw error;
        return undefined;
      }
    },
    transactionId: async () => (await session.all(statement('SELECT txid_current()')))[0][0][0] as string,
    async mayHaveCommitted(id) {
      const end = Date.now() + PATIENCE_MS;
      for (;;) {
        const status = await statusOf(id).catch((error: unknown) =>
          error instanceof ConnectionLostError && Date.now() < end ? 'in progress' : Promise.reject(error),
        );
        if (status !== 'in progress') return status !== 'aborted';
        if (Date.now() >= end)
          throw new DataError(
            'An earlier write of these changes is still under way on the server. Try again in a while.',
          );
        await setTimeout(PAUSE_MS);
      }
    },
  };
}
