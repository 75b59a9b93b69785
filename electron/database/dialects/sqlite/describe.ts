import type { Rule } from '../../../../shared/model/arguments/options';
import { sameName } from '../../adapter/mapping';
import type { Referrer, SourceColumn, SourceForeignKey, SourceTable, Stored, TableInfo } from '../../adapter/provider';
import { checksIn } from '../../adapter/checks';
import { columnOfType } from '../../adapter/column-types';
import { quoteIdentifier, selectReferring } from '../../adapter/sql';
import { BATCH_ROWS, type Connection } from './connection';
import { typeDeclaredAs } from './values';

const RULES = new Map<Stored, Rule>([
  ['CASCADE', 'Cascade'],
  ['SET NULL', 'SetNull'],
  ['SET DEFAULT', 'SetDefault'],
]);
const CONSTANT = /^([-+]?\d+(\.\d+)?|'(''|[^'])*'|TRUE|FALSE|NULL)$/i;
const COUNTED = 100_000;
const ROW_ID_NAMES = ['rowid', '_rowid_', 'oid'];

export function declaredColumn(name: string, declared: string): SourceColumn {
  return { ...columnOfType(name, typeDeclaredAs(declared)), declared };
}

export function describeTable(connection: Connection, name: string): SourceTable {
  const ask = (sql: string): Stored[][] => connection.all(sql, [name]);
  const definition = String(ask("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ?")[0][0]);
  const notes: string[] = [];
  const infos = ask(
    'SELECT name, type, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(?) WHERE hidden <> 1',
  ).filter(([column, , , , , hidden]) => {
    // A generated column may call a function that only its own program has.
    const fault =
      hidden !== 0n && connection.faultOf(`SELECT ${quoteIdentifier(String(column))} FROM ${quoteIdentifier(name)}`);
    if (fault) notes.push(`${name}.${String(column)} is left out, since it cannot be computed here: ${fault}`);
    return !fault;
  });
  const key = infos
    .filter((info) => info[4] !== 0n)
    .sort((a, b) => Number(a[4]) - Number(b[4]))
    .map(([column]) => String(column));
  const indexes = ask('SELECT name, origin FROM pragma_index_list(?) WHERE "unique" AND NOT partial');
  // A key that needs no index is the row id itself, which SQLite generates.
  const isRowId = key.length === 1 && !indexes.some(([, origin]) => origin === 'pk');

  const columns = infos.map(([column, declared, notNull, given, place, hidden]): SourceColumn => {
    const basic = declaredColumn(String(column), String(declared));
    const isConstant = given !== null && CONSTANT.test(String(given));
    const isAutoIncrement = isRowId && place !== 0n;
    const own = quoteIdentifier(basic.name);
    const isSpelled = basic.type === 'Guid' || basic.type?.startsWith('DateTime');
    return {
      ...basic,
      allowNull: notNull === 0n && !isAutoIncrement,
      defaultValue: isConstant && !isAutoIncrement ? connection.all(`SELECT ${String(given)}`)[0][0] : null,
      isFilledIn: isAutoIncrement || (given !== null && !isConstant),
      isAutoIncrement,
      isComputed: hidden !== 0n,
      textRule: /\bCOLLATE\b/i.test(definition) ? textRuleOf(connection, name, basic.name) : undefined,
      sample: isSpelled
        ? connection.all(`SELECT ${own} FROM ${quoteIdentifier(name)} WHERE ${own} IS NOT NULL LIMIT 1`).at(0)?.[0]
        : undefined,
    };
  });
  // Without a primary key, rows are told apart by the id that SQLite gives each.
  const rowId =
    key.length === 0 ? ROW_ID_NAMES.find((one) => !columns.some((column) => sameName(column.name, one))) : undefined;
  if (rowId)
    columns.unshift({ ...declaredColumn(rowId, 'INTEGER'), allowNull: false, isFilledIn: true, isAutoIncrement: true });

  const indexed = indexes
    .filter(([, origin]) => origin !== 'pk')
    .map(([index]) => connection.all('SELECT name FROM pragma_index_info(?) ORDER BY seqno', [index]).flat());
  return {
    name,
    columns,
    primaryKey: rowId ? [rowId] : key,
    hasStandInKey: rowId !== undefined,
    uniques: indexed.filter((names) => !names.includes(null)).map((names) => names.map(String)),
    foreignKeys: foreignKeysOf(connection, name),
    checks: checksIn(definition),
    notes,
  };
}

/** No pragma gives a column's collation, but the first part of a UNION lends it to the rest. */
function textRuleOf(connection: Connection, table: string, column: string): SourceColumn['textRule'] {
  const texts = `SELECT ${quoteIdentifier(column)} FROM ${quoteIdentifier(table)} WHERE 0 UNION VALUES ('a'), ('A'), ('b'), ('b '), ('b  ')`;
  if (connection.faultOf(texts)) return 'unknown';
  return ({ 4: 'ignoresCase', 3: 'ignoresEndSpaces' } as const)[connection.all(texts).length];
}

/** Views, virtual tables and tables that cannot be read at all have a `fault`. */
export function listTables(connection: Connection): { name: string; fault?: string }[] {
  const faultOf = (name: string, kind: Stored, hasNoRowId: Stored): string | undefined => {
    if (kind === 'view') return 'a view';
    if (kind === 'virtual') return 'a virtual table';
    const isUnreadable = hasNoRowId !== 0n && connection.faultOf(`SELECT 1 FROM ${quoteIdentifier(name)}`);
    return isUnreadable ? 'sorted by a collation that only its own program has' : undefined;
  };
  return connection
    .all(
      "SELECT s.name, l.type, l.wr FROM sqlite_schema s JOIN pragma_table_list l ON l.name = s.name WHERE s.type IN ('table', 'view') AND l.type <> 'shadow' AND substr(s.name, 1, 7) <> 'sqlite_' ORDER BY s.rowid",
    )
    .map(([name, kind, hasNoRowId]) => ({ name: String(name), fault: faultOf(String(name), kind, hasNoRowId) }));
}

/** A small table is counted. The last row id stands in for the size of a large table. */
export function tableInfosOf(connection: Connection): TableInfo[] {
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

export function referrersOf(connection: Connection, parent: SourceTable): Referrer[] {
  const children = connection.all(
    `SELECT DISTINCT s.name FROM sqlite_schema s, pragma_foreign_key_list(s.name) k WHERE s.type = 'table' AND k."table" = ? COLLATE NOCASE`,
    [parent.name],
  );
  return children.flatMap(([name]) => {
    const childTable = String(name);
    const tables = { parent: quoteIdentifier(parent.name), child: quoteIdentifier(childTable) };
    return foreignKeysOf(connection, childTable)
      .filter(({ parentTable }) => sameName(parentTable, parent.name))
      .map((given): Referrer => {
        const key = {
          ...given,
          parentColumns: given.parentColumns.length > 0 ? given.parentColumns : parent.primaryKey,
        };
        const rows: Referrer['rows'] = (parents, columns) => {
          const { sql, parameters } = selectReferring(tables, key, parents, columns);
          return connection.batches(sql, BATCH_ROWS, parameters);
        };
        return { ...key, childTable, rows };
      });
  });
}

export function hasUpdateTrigger(connection: Connection, { name }: SourceTable): boolean {
  const triggers = connection.all(
    "SELECT sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE",
    [name],
  );
  return triggers.some(([sql]) => /\bUPDATE\s+(OF|ON)\b/i.test(String(sql)));
}

function foreignKeysOf(connection: Connection, table: string): SourceForeignKey[] {
  const parts = connection.all(
    'SELECT id, "table", "from", "to", on_delete, on_update FROM pragma_foreign_key_list(?) ORDER BY id DESC, seq',
    [table],
  );
  return [...new Set(parts.map(([id]) => id))].map((id) => {
    const own = parts.filter((part) => part[0] === id);
    const [[, parent, , , onDelete, onUpdate]] = own;
    return {
      columns: own.map((part) => String(part[2])),
      parentTable: String(parent),
      parentColumns: own.flatMap((part) => (part[3] === null ? [] : String(part[3]))),
      deleteRule: RULES.get(onDelete) ?? 'None',
      updateRule: RULES.get(onUpdate) ?? 'None',
    };
  });
}
