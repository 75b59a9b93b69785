import { execFileSync } from 'node:child_process';
import { Connection } from '../../electron/database/dialects/sqlite/connection';
import { hasTool } from './tools';

/** Ends the running test as skipped, under either of the two test runners. */
const skipTest = process.env.VITEST
  ? await import('vitest').then(
      ({ TestRunner }) =>
        (reason) =>
          TestRunner.getCurrentTest().context.skip(reason),
    )
  : await import('playwright/test').then(
      ({ test }) =>
        (reason) =>
          test.skip(true, reason),
    );

/**
 * Asks the `sqlite3` program, and returns its lines. Without the program, the test that calls this is skipped.
 * Windows has no such program, so there the driver stands in.
 */
export function sqlite3(file, sql) {
  if (process.platform !== 'win32') {
    if (!hasTool('sqlite3')) skipTest('It needs the sqlite3 program.');
    return execFileSync('sqlite3', [file], { input: sql, encoding: 'utf8' }).split(/\r?\n/).filter(Boolean);
  }
  const connection = new Connection(file, { timeout: 0 });
  try {
    if (!/^(SELECT|PRAGMA foreign_key_check)/.test(sql)) return (connection.exec(sql), []);
    return sql.split(/; (?=SELECT|PRAGMA)/).flatMap((query) => connection.all(query).map((row) => row.join('|')));
  } finally {
    connection.close();
  }
}
