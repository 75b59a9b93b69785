import type { Dialect, TableListing } from '../../adapter/provider';
import { quoteIdentifier } from '../../adapter/sql';
import type { Connection } from './connection';
import { listTables } from './describe';

export const DIALECT: Dialect = {
  parameter: () => '?',
  // Dates are text in any spelling, and so are decimals that are too long for a number.
  comparable: (sql, { type, declared }) =>
    type?.startsWith('DateTime')
      ? `julianday(${sql}, 'auto')`
      : /^DECIMAL_TEXT/i.test(declared)
        ? `CAST(${sql} AS NUMERIC)`
        : sql,
  // SQLite's LIKE ignores case.
  like: (sql, parameter, [before, text, after]) =>
    `${sql} GLOB ${parameter(`${before ? '*' : ''}${text.replace(/[*?[]/g, '[$&]')}${after ? '*' : ''}`)}`,
  datePart: (sql, part) => `CAST(strftime('${{ year: '%Y', month: '%m', day: '%d' }[part]}', ${sql}) AS INTEGER)`,
};

const COUNTED = 100_000;

/** A small table is counted. The last row id stands in for the size of a large one. */
export function listingsOf(connection: Connection): TableListing[] {
  return listTables(connection).flatMap(({ name, fault }) => {
    if (fault) return [];
    const last = `SELECT max(_rowid_) - min(_rowid_) + 1 FROM ${quoteIdentifier(name)}`;
    const count = Number(
      connection.all(`SELECT count(*) FROM (SELECT 1 FROM ${quoteIdentifier(name)} LIMIT ${COUNTED})`)[0][0],
    );
    const rows = count < COUNTED ? count : connection.faultOf(last) ? undefined : Number(connection.all(last)[0][0]);
    return { name, kind: 'table', rows };
  });
}
