import { DataError } from '../../../../../shared/values/errors';
import { quoted } from '../../../../../shared/values/wording';
import type { SourceColumn, SourceTable, TableInfo } from '../../../adapter/provider';
import { quoteIdentifier } from '../../../adapter/sql';
import { CLASSES, columnNames, NAME, withPartitions } from './catalog-sql';
import { type DescribedForeignKey, FOREIGN_KEYS, foreignKeyOf } from './foreign-keys';
import { MONEY_SAMPLE, moneyText } from '../money';
import { type Session, statement } from '../connection/session';
import { typeOfId } from '../values';

/** A table, with its name as a statement must spell it. */
export interface ServerTable extends SourceTable {
  readonly sqlName: string;
  /** How a statement names the table's own rows, without those of the tables that inherit from it. */
  readonly ownRows: string;
}

const KINDS: Record<string, TableInfo['kind']> = {
  r: 'table',
  p: 'partitioned table',
  f: 'foreign table',
  v: 'view',
  m: 'view',
};
/** A Decimal holds any number of so many digits. */
const DECIMAL_DIGITS = 28;

const IS_LISTED = `c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')`;

/** The sizes are the planner's, so no table is read or locked for them. */
const LIST = `SELECT ${NAME}, c.relkind, s.rows, s.pages * current_setting('block_size')::int8, c.relispopulated,
    has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')
  FROM ${CLASSES}, LATERAL (
    SELECT sum(CASE WHEN p.reltuples >= 0 THEN p.reltuples::int8 ELSE nullif(pg_stat_get_live_tuples(p.oid), 0) END) AS rows, sum(p.relpages) AS pages
    FROM pg_class p WHERE p.relkind IN ('r', 'm') AND p.oid = ANY ${withPartitions('c.oid')}
  ) s
  WHERE ${IS_LISTED} ORDER BY n.nspname <> current_schema(), n.nspname, c.relname`;

/** A domain counts as the type that it is made of. A column that is NOT NULL NOT VALID may have nulls. */
const COLUMNS = `SELECT json_agg(json_build_object(
    'name', a.attname, 'typeId', b.id::int8, 'declared', format_type(b.id, b.modifier),
    'isRequired', b.required OR (a.attnotnull AND NOT EXISTS (
      SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'n' AND conkey[1] = a.attnum AND NOT convalidated)),
    'given', coalesce(pg_get_expr(d.adbin, d.adrelid), b.given), 'isIdentity', a.attidentity <> '',
    'isComputed', a.attgenerated <> '' OR (c.relkind = 'v' AND NOT pg_column_is_updatable(c.oid, a.attnum, true)) OR c.relkind = 'm',
    'isReadable', has_column_privilege(c.oid, a.attnum, 'SELECT'),
    'ignoresCase', (SELECT typname = 'citext' FROM pg_type WHERE oid = b.id) OR EXISTS (
      SELECT FROM pg_collation l WHERE l.oid = a.attcollation AND NOT l.collisdeterministic
        AND to_jsonb(l)::text ~* 'ks-level[12]|colStrength=(primary|secondary)'),
    'domainChecks', (SELECT json_agg(pg_get_expr(conbin, 0, true) ORDER BY oid) FROM pg_constraint
      WHERE contypid = ANY (b.domains) AND contype = 'c' AND convalidated AND c.relkind IN ('r', 'p')),
    'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = b.id)) ORDER BY a.attnum)
  FROM pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum, LATERAL (
    WITH RECURSIVE chain (id, modifier, required, given, domains) AS (
      SELECT a.atttypid, a.atttypmod, false, NULL::text COLLATE "C", '{}'::oid[]
      UNION ALL SELECT t.typbasetype, t.typtypmod, required OR t.typnotnull, coalesce(given, t.typdefault), domains || id
      FROM chain JOIN pg_type t ON t.oid = id AND t.typtype = 'd')
    SELECT * FROM chain ORDER BY cardinality(domains) DESC LIMIT 1) b
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped`;

const UNIQUES = `SELECT json_agg(${columnNames('c.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')} ORDER BY NOT i.indisprimary, i.indexrelid)
  FROM pg_index i WHERE i.indrelid = c.oid AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL`;

const HEIRS = `SELECT json_agg((SELECT ${NAME} FROM ${CLASSES} WHERE c.oid = inhrelid) ORDER BY inhrelid::int8)
  FROM pg_inherits WHERE inhparent = c.oid AND c.relkind <> 'p'`;

/** Whether a policy applies to the user in the table `c`, or in a table that the view `c` reads. */
const HIDES_ROWS = `WITH RECURSIVE sources (id) AS (
    SELECT c.oid UNION SELECT p.refobjid FROM sources JOIN pg_rewrite r ON r.ev_class = id
      JOIN pg_depend p ON p.classid = 'pg_rewrite'::regclass AND p.objid = r.oid AND p.refclassid = 'pg_class'::regclass)
  SELECT bool_or(row_security_active(id)) FROM sources`;

const DESCRIBE = `SELECT json_build_object('sqlName', format('%I.%I', n.nspname, c.relname), 'isView', c.relkind = 'v',
    'columns', (${COLUMNS}), 'uniques', (${UNIQUES}), 'foreignKeys', (${FOREIGN_KEYS}), 'heirs', (${HEIRS}),
    'checks', (SELECT json_agg(pg_get_expr(conbin, conrelid, true) ORDER BY oid) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c' AND convalidated),
    'hasRowPolicies', c.relrowsecurity, 'hidesRows', (${HIDES_ROWS}),
    'timeZone', current_setting('TimeZone'), 'moneySample', ${MONEY_SAMPLE},
    'hasTriggers', c.relkind = 'v' OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal))
  FROM ${CLASSES} WHERE ${IS_LISTED} AND ${NAME} = $1`;

/** 16 is the bit of tgtype for UPDATE. */
const HAS_UPDATE_TRIGGER = `SELECT EXISTS (SELECT FROM pg_trigger
  WHERE tgrelid = ANY ${withPartitions('$1::regclass::oid')} AND NOT tgisinternal AND tgenabled <> 'D' AND tgtype & 16 <> 0)`;

interface DescribedColumn extends Record<
  'isRequired' | 'isIdentity' | 'isComputed' | 'isReadable' | 'ignoresCase',
  boolean
> {
  name: string;
  typeId: number;
  declared: string;
  given: string | null;
  labels: string[] | null;
  domainChecks: string[] | null;
}

interface Described {
  sqlName: string;
  isView: boolean;
  hasTriggers: boolean;
  hasRowPolicies: boolean;
  hidesRows: boolean;
  timeZone: string;
  moneySample: string;
  heirs: string[] | null;
  columns: DescribedColumn[] | null;
  uniques: string[][] | null;
  foreignKeys: DescribedForeignKey[] | null;
  checks: string[] | null;
}

export async function listTables(session: Session): Promise<TableInfo[]> {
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
  const described = JSON.parse(row[0] as string) as Described;
  const { sqlName, hasTriggers, hasRowPolicies } = described;
  const readable = (described.columns ?? []).filter(({ isReadable }) => isReadable);
  const columns = readable.map((one) => columnOf(one, described));
  const areThere = (names: readonly string[]): boolean =>
    names.every((one) => columns.some((column) => column.name === one));
  const uniques = (described.uniques ?? []).filter(areThere);
  // Without a primary key, a unique key that allows no null tells rows apart as well.
  const primaryKey =
    uniques.find((names) => columns.every(({ name: own, allowNull }) => !allowNull || !names.includes(own))) ?? [];
  return {
    name,
    sqlName,
    columns,
    primaryKey,
    hasTriggers,
    hasRowPolicies,
    hasCaseSensitiveNames: true,
    ownRows: described.heirs ? `ONLY ${sqlName}` : sqlName,
    uniques: uniques.filter((names) => names !== primaryKey),
    foreignKeys: (described.foreignKeys ?? []).map(foreignKeyOf).filter((key) => areThere(key.columns)),
    checks: [...(described.checks ?? []), ...readable.flatMap(domainChecksOf)],
    notes: notesOn(name, described),
  };
}

export async function hasUpdateTrigger(session: Session, sqlName: string): Promise<boolean> {
  const [[[answer]]] = await session.all(statement(HAS_UPDATE_TRIGGER, sqlName));
  return answer === 't';
}

function notesOn(name: string, { columns, heirs, hidesRows }: Described): string[] {
  const notes = (columns ?? [])
    .filter(({ isReadable }) => !isReadable)
    .map((column) => `${name}.${column.name} is left out, for lack of the right to read it.`);
  if (heirs)
    notes.push(`${name} has only its own rows. Those that ${heirs.join(', ')} add to it are read under that name.`);
  if (hidesRows)
    notes.push(`A row security policy may hide rows of ${name} from you. Only those that it shows are here.`);
  return notes;
}

/** A domain's check calls the column VALUE. */
function domainChecksOf({ name, domainChecks }: DescribedColumn): string[] {
  const named = (token: string): string => (token === 'VALUE' ? quoteIdentifier(name) : token);
  return (domainChecks ?? []).map((sql) => sql.replace(/'[^']*'|"[^"]*"|\bVALUE\b/g, named));
}

function columnOf(column: DescribedColumn, { isView, timeZone, moneySample }: Described): SourceColumn {
  const { name, declared, given, isComputed } = column;
  const [, bare, text] =
    /^(?:(-?\d+(?:\.\d+)?|true|false)|'((?:''|[^'])*)'::[\w ."[\]]+)$/.exec(isComputed ? '' : (given ?? '')) ?? [];
  const isMoney = declared === 'money';
  const constant = bare ?? text?.replaceAll("''", "'") ?? null;
  const defaultValue = isMoney && constant && !given?.endsWith('::money') ? moneyText(constant, moneySample) : constant;
  const isAutoIncrement = column.isIdentity || /^nextval\('.*'::regclass\)$/.test(given ?? '');
  const type = typeOfId(column.typeId);
  return {
    name,
    declared,
    type,
    defaultValue,
    isAutoIncrement,
    isComputed,
    ...limitsOf(declared),
    allowNull: !column.isRequired,
    // A view leaves its defaults to its table.
    isFilledIn: isAutoIncrement || isView || (given !== null && defaultValue === null),
    textRule: column.ignoresCase ? 'ignoresCase' : /^character(\(|$)/.test(declared) ? 'ignoresEndSpaces' : undefined,
    allowedValues: column.labels ?? undefined,
    sample: isMoney ? moneySample : undefined,
    timeZone: type === 'DateTimeOffset' ? timeZone : undefined,
  };
}

function limitsOf(declared: string): Pick<SourceColumn, 'maxLength' | 'maxMagnitude'> {
  const [, length] = /^character(?: varying)?\((\d+)\)$/.exec(declared) ?? [];
  if (length) return { maxLength: Number(length) };
  const [precision, scale] = /^numeric\((\d+),(\d+)\)$/.exec(declared)?.slice(1).map(Number) ?? [];
  if (!(precision <= DECIMAL_DIGITS && scale <= precision)) return {};
  const whole = '9'.repeat(precision - scale) || '0';
  return { maxMagnitude: scale > 0 ? `${whole}.${'9'.repeat(scale)}` : whole };
}

/** A check as the server prints it, without the casts that change nothing and in the spelling that SQL has elsewhere. */
export function normalizedCheck(sql: string): string {
  const texts: string[] = [];
  return sql
    .replace(/'(-?\d+(?:\.\d+)?)'::(?:integer|bigint|numeric)/g, '$1')
    .replace(/'(?:''|[^'])*'|"(?:""|[^"])*"/g, (text) => `\0${texts.push(text) - 1}\0`)
    .replace(/::(?:text(?:\[\])?|character varying|bpchar|numeric|double precision)(?!\()/g, '')
    .replace(/= ANY \(ARRAY\[([^\]]*)\]\)/g, 'IN ($1)')
    .replace(/\bchar_length\(/g, 'length(')
    .replace(/\0(\d+)\0/g, (_, at: string) => texts[Number(at)]);
}
