import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import type { CycleBreaker } from '../../adapter/provider';
import type { Connection } from './connection';

export function cycleBreakerOf(connection: Connection): CycleBreaker {
  // Far below any real number, since SQLite counts new keys on from the highest.
  let lastNumber = -(2 ** 52) + randomInt(2 ** 40);
  return {
    // A trigger may have done half its work before it clashed.
    async attempt({ sql, parameters }) {
      connection.all('SAVEPOINT attempt');
      try {
        return connection.all(sql, parameters);
      } catch (error) {
        if (connection.isInTransaction) connection.all('ROLLBACK TO attempt');
        throw error;
      } finally {
        if (connection.isInTransaction) connection.all('RELEASE attempt');
      }
    },
    deferForeignKeys: async () => connection.exec('PRAGMA defer_foreign_keys = ON'),
    standIn(like) {
      if (typeof like === 'string') return `rowhouse-${randomUUID()}`;
      if (like instanceof Uint8Array) return randomBytes(16);
      lastNumber--;
      return typeof like === 'number' ? lastNumber : BigInt(lastNumber);
    },
    async runUnchecked({ sql, parameters }) {
      connection.exec('PRAGMA ignore_check_constraints = ON');
      try {
        connection.all(sql, parameters);
      } finally {
        connection.exec('PRAGMA ignore_check_constraints = OFF');
      }
    },
  };
}
