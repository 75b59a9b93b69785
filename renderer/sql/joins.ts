import type { SchemaInfo } from '../../shared/protocol/messages/document-state';

/** @param isKeyword Such a name needs quotes too. */
export function sqlName(name: string, isKeyword: (word: string) => boolean): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !isKeyword(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

const NAME = String.raw`"(?:""|[^"])+"|[\p{L}_][\p{L}\p{N}_]*`;
const MENTION = new RegExp(String.raw`\b(?:from|join)\s+(${NAME})(?=(?:\s+(?:as\s+)?(${NAME}))?)`, 'giu');

/** The tables that a text names after FROM or JOIN, each with what it is called there. */
export function tablesIn(
  sql: string,
  { tables }: SchemaInfo,
  isKeyword: (word: string) => boolean,
): { table: SchemaInfo['tables'][number]; alias: string }[] {
  return Array.from(sql.matchAll(MENTION)).flatMap(([, written, alias]: (string | undefined)[]) => {
    const name = written?.replace(/^"|"$/g, '').replaceAll('""', '"').toLowerCase();
    const table = tables.find((one) => one.name.toLowerCase() === name);
    return table ? { table, alias: alias && !isKeyword(alias) ? alias : (written as string) } : [];
  });
}

/** What may follow a JOIN: each table that a relation leads to from those before it, with its ON. */
export function joinsAfter(sql: string, schema: SchemaInfo, isKeyword: (word: string) => boolean): string[] {
  const named = tablesIn(sql, schema, isKeyword);
  const spelt = (name: string): string => sqlName(name, isKeyword);
  return named.flatMap(({ table, alias }) =>
    schema.relations.flatMap(({ parentTable, parentColumns, childTable, childColumns }) => {
      const ways = [
        { from: childTable, own: childColumns, to: parentTable, others: parentColumns, role: 'parent' },
        { from: parentTable, own: parentColumns, to: childTable, others: childColumns, role: 'child' },
      ];
      return ways
        .filter(({ from, to }) => from === table.name && (from === to || !named.some((one) => one.table.name === to)))
        .map(({ from, own, to, others, role }) => {
          const called = from === to ? role : spelt(to);
          const tests = own.map((column, at) => `${called}.${spelt(others[at])} = ${alias}.${spelt(column)}`);
          return `${spelt(to)}${from === to ? ` ${role}` : ''} ON ${tests.join(' AND ')}`;
        });
    }),
  );
}
