import { execFileSync } from 'node:child_process';

/** Asks the `sqlite3` program, and returns its lines. */
export function sqlite3(file, sql) {
  return execFileSync('sqlite3', [file], { input: sql, encoding: 'utf8' }).split(/\r?\n/).filter(Boolean);
}
