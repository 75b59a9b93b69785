import type { DataColumn } from '../../model/data-column';
import { pulse } from '../../storage/pace';
import { ConversionError } from '../../values/errors';
import { typedOf } from '../../values/types/object';
import { displayText, isNumeric, type Present, type ValueType } from '../../values/value-type';

export type SqlDialect = 'sqlite' | 'postgres' | 'sqlserver' | 'mysql';

/** @internal */
export const SQL_DIALECTS: Record<SqlDialect, string> = {
  sqlite: 'SQLite',
  postgres: 'PostgreSQL',
  sqlserver: 'SQL Server',
  mysql: 'MySQL',
};

const inQuotes = (text: string, mark: string): string => mark + text.replaceAll(mark, mark + mark) + mark;

const NAMES: Record<SqlDialect, (name: string) => string> = {
  sqlite: (name) => inQuotes(name, '"'),
  postgres: (name) => inQuotes(name, '"'),
  sqlserver: (name) => `[${name.replaceAll(']', ']]')}]`,
  mysql: (name) => inQuotes(name, '`'),
};

const TEXTS: Record<SqlDialect, (text: string) => string> = {
  // SQLite's shell drops a carriage return at the end of a line.
  sqlite: (text) => inQuotes(text, "'").replaceAll('\r', "' || char(13) || '"),
  postgres: (text) => inQuotes(text, "'"),
  // A backslash before a line end would join the lines.
  sqlserver: (text) => `N${inQuotes(text, "'").replace(/\\(?=[\r\n])/g, "\\' + N'")}`,
  mysql: (text) => inQuotes(text.replaceAll('\\', '\\\\'), "'"),
};

/** @internal One statement for each row. */
export function insertLines(columns: readonly DataColumn[], rows: Int32Array, dialect: SqlDialect): string[] {
  const names = columns.map(({ name }) => NAMES[dialect](name)).join(', ');
  return Array.from(
    rows,
    (row) =>
      `INSERT INTO ${NAMES[dialect](columns[0].table.name)} (${names}) VALUES (${literalsOf(columns, row, dialect)});`,
  );
}

/** @internal Each different value once. A null equals nothing and would spoil NOT IN, so it is left out. */
export function inList(columns: readonly DataColumn[], rows: Int32Array, dialect: SqlDialect): string {
  const whole = rows.filter((row) => columns.every(({ store }) => !store.vector.isNull(row)));
  const items = [...new Set(Array.from(whole, (row) => literalsOf(columns, row, dialect)))];
  return `(${(columns.length > 1 ? items.map((item) => `(${item})`) : items).join(', ') || 'NULL'})`;
}

function literalsOf(columns: readonly DataColumn[], row: number, dialect: SqlDialect): string {
  pulse(columns.length);
  const literals = columns.map(({ store, valueType, path, table }) => {
    const held = store.vector.get(row);
    if (held === null) return 'NULL';
    const { type, value } = valueType.name === 'Object' ? typedOf(held) : { type: valueType, value: held };
    const literal = literalOf(value, type, dialect);
    if (literal !== undefined) return literal;
    const what = typeof value === 'number' ? String(value) : 'a NUL character or half of a surrogate pair';
    throw new ConversionError(
      `${path} has ${what} in row ${table.store.positionOf(row) + 1}, which SQL for ${SQL_DIALECTS[dialect]} cannot hold.`,
    );
  });
  return literals.join(', ');
}

function literalOf(value: Present, type: ValueType, dialect: SqlDialect): string | undefined {
  if (typeof value === 'boolean') return dialect === 'postgres' ? String(value).toUpperCase() : String(Number(value));
  if (typeof value === 'number' && !Number.isFinite(value)) return dialect === 'postgres' ? `'${value}'` : undefined;
  if (isNumeric(type)) return displayText(type, value);
  if (value instanceof Uint8Array) {
    const hex = Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return dialect === 'postgres' ? `'\\x${hex}'` : dialect === 'sqlserver' ? `0x${hex}` : `X'${hex}'`;
  }
  // SQL Server reads a date by the session's language unless it has the T.
  const text =
    dialect === 'sqlserver' && type.name.startsWith('DateTime') ? type.format(value) : displayText(type, value);
  return text.includes('\0') || !text.isWellFormed() ? undefined : TEXTS[dialect](text);
}
