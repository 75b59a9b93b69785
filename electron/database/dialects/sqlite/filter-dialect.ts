import type { FilterDialect } from '../../adapter/provider';

export const DIALECT: FilterDialect = {
  parameter: () => '?',
  // Dates are text in any spelling, and so are decimals that are too long for a number.
  comparable(sql, { type, declared }) {
    if (type?.startsWith('DateTime')) return `julianday(${sql}, 'auto')`;
    return /^DECIMAL_TEXT/i.test(declared) ? `CAST(${sql} AS NUMERIC)` : sql;
  },
  // SQLite's LIKE ignores case.
  like: (sql, parameter, [before, text, after]) =>
    `${sql} GLOB ${parameter(`${before ? '*' : ''}${text.replace(/[*?[]/g, '[$&]')}${after ? '*' : ''}`)}`,
  datePart: (sql, part) => `CAST(strftime('${{ year: '%Y', month: '%m', day: '%d' }[part]}', ${sql}) AS INTEGER)`,
};
