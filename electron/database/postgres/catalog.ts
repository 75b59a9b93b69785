import type { Rule } from '../../../shared/model/options';
import { DataError } from '../../../shared/values/errors';
import { quoted } from '../../../shared/values/wording';
import type { SourceColumn, SourceTable, TableListing } from '../provider';
import { type Session, statement } from './session';
import { typeOfId } from './values';

/** A table, with its name as a statement must spell it. */
export interface ServerTable extends SourceTable {
  readonly sqlName: string;
}

const KINDS: Record<string, TableListing['kind']> = {
  r: 'table',
  p: 'partitioned table',
  f: 'foreign table',
  v: 'view',
  m: 'view',
};
const RULES: Record<string, Rule | undefined> = { c: 'Cascade', n: 'SetNull', d: 'SetDefault' };

/** In the default schema a table goes by its bare name, unless that could be taken for one with a schema. */
const NAME = `CASE WHEN n.nspname = current_schema() AND strpos(c.relname, '.') = 0 THEN c.relname::text ELSE n.nspname || '.' || c.relname END`;
const CLASSES = 'pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace';
const IS_LISTED = `c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')`;

/** The sizes are the planner's, so no table is read or locked for them. */
const LIST = `SELECT ${NAME}, c.relkind, s.rows, s.pages * current_setting('block_size')::int8, c.relispopulated,
    has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')
  FROM ${CLASSES}, LATERAL (
    SELECT sum(CASE WHEN p.reltuples >= 0 THEN p.reltuples::int8 ELSE nullif(pg_stat_get_live_tuples(p.oid), 0) END) AS rows, sum(p.relpages) AS pages
    FROM pg_class p WHERE p.relkind IN ('r', 'm') AND p.oid = ANY (c.oid || ARRAY(SELECT relid::oid FROM pg_partition_tree(c.oid)))
  ) s
  WHERE ${IS_LISTED} ORDER BY n.nspname <> current_schema(), n.nspname, c.relname`;

const namesOf = (table: string, numbers: string): string =>
  `(SELECT json_agg(a.attname ORDER BY u.at) FROM unnest(${numbers}) WITH ORDINALITY u (number, at)
    JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = u.number)`;

/** A domain counts as the type that it is made of. */
const COLUMNS = `SELECT json_agg(json_build_object(
    'name', a.attname, 'typeId', b.id::int8, 'declared', format_type(b.id, b.modifier), 'isRequired', a.attnotnull OR b.required,
    'given', coalesce(pg_get_expr(d.adbin, d.adrelid), b.given), 'isIdentity', a.attidentity <> '',
    'isComputed', a.attgenerated <> '' OR (c.relkind = 'v' AND NOT pg_column_is_updatable(c.oid, a.attnum, true)) OR c.relkind = 'm',
    'isReadable', has_column_privilege(c.oid, a.attnum, 'SELECT'),
    'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = b.id)) ORDER BY a.attnum)
  FROM pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum, LATERAL (
    WITH RECURSIVE chain (id, modifier, required, given, depth) AS (
      SELECT a.atttypid, a.atttypmod, false, NULL::text COLLATE "C", 0
      UNION ALL SELECT t.typbasetype, t.typtypmod, required OR t.typnotnull, coalesce(given, t.typdefault), depth + 1
      FROM chain JOIN pg_type t ON t.oid = id AND t.typtype = 'd')
    SELECT * FROM chain ORDER BY depth DESC LIMIT 1) b
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped`;

const UNIQUES = `SELECT json_agg(${namesOf('c.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')} ORDER BY NOT i.indisprimary, i.indexrelid)
  FROM pg_index i WHERE i.indrelid = c.oid AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL`;

const FOREIGN_KEYS = `SELECT json_agg(json_build_object('columns', ${namesOf('k.conrelid', 'k.conkey')}, 'parentColumns', ${namesOf('k.confrelid', 'k.confkey')},
    'parentTable', (SELECT ${NAME} FROM ${CLASSES} WHERE c.oid = k.confrelid), 'onDelete', k.confdeltype, 'onUpdate', k.confupdtype) ORDER BY k.oid)
  FROM pg_constraint k WHERE k.conrelid = c.oid AND k.contype = 'f' AND k.conparentid = 0`;

const DESCRIBE = `SELECT json_build_object('sqlName', format('%I.%I', n.nspname, c.relname), 'isView', c.relkind = 'v',
    'columns', (${COLUMNS}), 'uniques', (${UNIQUES}), 'foreignKeys', (${FOREIGN_KEYS}),
    'checks', (SELECT json_agg(pg_get_expr(conbin, conrelid, true) ORDER BY oid) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c' AND convalidated),
    'hasRowPolicies', c.relrowsecurity,
    'cascadesTo', (SELECT coalesce(json_agg(DISTINCT (SELECT ${NAME} FROM ${CLASSES} WHERE c.oid = k.conrelid)), '[]')
      FROM pg_constraint k WHERE k.confrelid = c.oid AND k.confdeltype = 'c' AND k.conparentid = 0),
    'hasTriggers', c.relkind = 'v' OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal))
  FROM ${CLASSES} WHERE ${IS_LISTED} AND ${NAME} = $1`;

interface DescribedColumn extends Record<'isRequired' | 'isIdentity' | 'isComputed' | 'isReadable', boolean> {
  name: string;
  typeId: number;
  declared: string;
  given: string | null;
  labels: string[] | null;
}

interface Described {
  sqlName: string;
  isView: boolean;
  hasTriggers: boolean;
  hasRowPolicies: boolean;
  cascadesTo: string[];
  columns: DescribedColumn[] | null;
  uniques: string[][] | null;
  foreignKeys:
    { columns: string[]; parentColumns: string[]; parentTable: string; onDelete: string; onUpdate: string }[] | null;
  checks: string[] | null;
}

export async function listTables(session: Session): Promise<TableListing[]> {
  const [found] = await session.all(statement(LIST));
  const noRight = `${quoted(session.address.user)} has no right to read it.`;
  return found.map(([name, kind, rows, bytes, isFilled, isReadable]) => ({
    name: name as string,
    kind: KINDS[kind as string],
    rows: rows === null ? undefined : Number(rows),
    bytes: Number(bytes) || undefined,
    fault: isReadable === 'f' ? noRight : isFilled === 'f' ? 'It has not been filled on the server.' : undefined,
  }));
}

export async function describeTable(session: Session, name: string): Promise<ServerTable> {
  const [[row]] = await session.all(statement(DESCRIBE, name));
  if (!row) throw new DataError(`The database has no table ${quoted(name)}.`);
  const { sqlName, isView, hasTriggers, hasRowPolicies, cascadesTo, ...lists } = JSON.parse(
    row[0] as string,
  ) as Described;
  const columns = (lists.columns ?? []).filter(({ isReadable }) => isReadable).map((one) => columnOf(one, isView));
  const areThere = (names: string[]): boolean => names.every((one) => columns.some((column) => column.name === one));
  const uniques = (lists.uniques ?? []).filter(areThere);
  // Without a primary key, a unique one that allows no null tells rows apart as well.
  const primaryKey =
    uniques.find((names) => columns.every(({ name: own, allowNull }) => !allowNull || !names.includes(own))) ?? [];
  return {
    ...{ name, sqlName, columns, primaryKey, hasTriggers, hasRowPolicies, cascadesTo, namesTellCase: true },
    uniques: uniques.filter((names) => names !== primaryKey),
    foreignKeys: (lists.foreignKeys ?? [])
      .filter((key) => areThere(key.columns))
      .map(({ onDelete, onUpdate, ...key }) => ({
        ...key,
        deleteRule: RULES[onDelete] ?? 'None',
        updateRule: RULES[onUpdate] ?? 'None',
      })),
    checks: lists.checks ?? [],
    notes: (lists.columns ?? []).flatMap((one) =>
      one.isReadable ? [] : `${name}.${one.name} is left out, for lack of the right to read it.`,
    ),
  };
}

function columnOf(
  { name, typeId, declared, isRequired, given, isIdentity, isComputed, labels }: DescribedColumn,
  isView: boolean,
): SourceColumn {
  const [, bare, text] =
    /^(?:(-?\d+(?:\.\d+)?|true|false)|'((?:''|[^'])*)'::[\w ."[\]]+)$/.exec(isComputed ? '' : (given ?? '')) ?? [];
  const defaultValue = bare ?? text?.replaceAll("''", "'") ?? null;
  const isAutoIncrement = isIdentity || /^nextval\('.*'::regclass\)$/.test(given ?? '');
  return {
    ...{ name, declared, defaultValue, isAutoIncrement, isComputed },
    type: typeOfId(typeId),
    allowNull: !isRequired,
    // A view leaves its defaults to its table.
    isFilledIn: isAutoIncrement || isView || (given !== null && defaultValue === null),
    textRule:
      declared === 'citext' ? 'ignoresCase' : /^character(\(|$)/.test(declared) ? 'ignoresEndSpaces' : undefined,
    allowedValues: labels ?? undefined,
  };
}

/** A check as the server prints it, without the casts that change nothing and in the spelling that SQL has elsewhere. */
export function plainCheck(sql: string): string {
  const texts: string[] = [];
  return sql
    .replace(/'(-?\d+(?:\.\d+)?)'::(?:integer|bigint|numeric)/g, '$1')
    .replace(/'(?:''|[^'])*'|"(?:""|[^"])*"/g, (text) => `\0${texts.push(text) - 1}\0`)
    .replace(/::(?:text(?:\[\])?|character varying|bpchar|numeric|double precision)(?!\()/g, '')
    .replace(/= ANY \(ARRAY\[([^\]]*)\]\)/g, 'IN ($1)')
    .replace(/\bchar_length\(/g, 'length(')
    .replace(/\0(\d+)\0/g, (_, at: string) => texts[Number(at)]);
}
