import { execFileSync } from 'node:child_process';
import { Connection } from '../../electron/database/sqlite/connection';

/** Asks the `sqlite3` program, and returns its lines. Windows has no such program, so there the driver stands in. */
export function sqlite3(file, sql) {
  if (process.platform !== 'win32')
    return execFileSync('sqlite3', [file], { input: sql, encoding: 'utf8' }).split(/\r?\n/).filter(Boolean);
  const connection = new Connection(file, { timeout: 0 });
  try {
    if (!/^(SELECT|PRAGMA foreign_key_check)/.test(sql)) return (connection.exec(sql), []);
    return sql.split(/; (?=SELECT|PRAGMA)/).flatMap((query) => connection.all(query).map((row) => row.join('|')));
  } finally {
    connection.close();
  }
}
