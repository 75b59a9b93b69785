import type { Rule } from '../../../../../shared/model/arguments/options';
import type { Referrer, SourceForeignKey } from '../../../adapter/provider';
import { selectReferring } from '../../../adapter/sql';
import { CLASSES, columnNames, listedName, withPartitions } from './catalog-sql';
import { type Session, statement } from '../connection/session';

const RULES: Record<string, Rule | undefined> = { c: 'Cascade', n: 'SetNull', d: 'SetDefault' };

/** Older servers lack some columns of pg_constraint, which are null when read through JSON. */
const KEY = `jsonb_build_object(
    'columns', ${columnNames('k.conrelid', 'k.conkey')}, 'parentColumns', ${columnNames('k.confrelid', 'k.confkey')},
    'deleteColumns', ${columnNames('k.conrelid', `translate(to_jsonb(k) ->> 'confdelsetcols', '[]', '{}')::int2[]`)},
    'onDelete', k.confdeltype, 'onUpdate', k.confupdtype,
    'hasPeriod', to_jsonb(k) -> 'conperiod', 'isEnforced', to_jsonb(k) -> 'conenforced')`;

const leavesOf = (table: string): string => `SELECT relid FROM pg_partition_tree(${table}) WHERE isleaf`;

/** The foreign keys of the table `c` and of its partitions. A key that several partitions have comes once. */
export const FOREIGN_KEYS = `SELECT jsonb_agg(key || jsonb_build_object('isOnAllRows',
      NOT EXISTS (${leavesOf('c.oid')} EXCEPT SELECT t.relid FROM unnest(owners) owner, LATERAL (${leavesOf('owner')}) t)) ORDER BY first)
  FROM (
    SELECT ${KEY} || jsonb_build_object('parentTable', ${listedName('k.confrelid')},
        'isToPartition', (SELECT relispartition FROM pg_class WHERE oid = k.confrelid)) AS key,
      array_agg(k.conrelid) AS owners, min(k.oid::int8) AS first
    FROM pg_constraint k WHERE k.conrelid = ANY ${withPartitions('c.oid')} AND k.contype = 'f' AND k.conparentid = 0
    GROUP BY 1) keys`;

/** A foreign key covers a table's partitions, but not the tables that inherit from it. */
const coveredRows = (table: string): string =>
  `(SELECT CASE c.relkind WHEN 'p' THEN '' ELSE 'ONLY ' END || format('%I.%I', n.nspname, c.relname) FROM ${CLASSES} WHERE c.oid = ${table})`;

const isReadable = (table: string): string =>
  `(SELECT has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(oid, 'SELECT') FROM pg_class WHERE oid = ${table})`;

const REFERRERS = `SELECT ${KEY} || jsonb_build_object('childTable', ${listedName('k.conrelid')},
    'child', ${coveredRows('k.conrelid')}, 'parent', ${coveredRows('k.confrelid')},
    'isVisible', ${isReadable('k.conrelid')} AND ${isReadable('k.confrelid')} AND NOT row_security_active(k.conrelid))
  FROM pg_constraint k WHERE k.confrelid = ANY ${withPartitions('$1::regclass::oid')} AND k.contype = 'f' AND k.conparentid = 0
  ORDER BY k.oid`;

interface CatalogKey {
  columns: string[];
  parentColumns: string[];
  deleteColumns: string[] | null;
  onDelete: string;
  onUpdate: string;
  hasPeriod: boolean | null;
  isEnforced: boolean | null;
}

export interface DescribedForeignKey extends CatalogKey {
  parentTable: string;
  isOnAllRows: boolean;
  isToPartition: boolean;
}

interface DescribedReferrer extends CatalogKey {
  childTable: string;
  child: string;
  parent: string;
  isVisible: boolean;
}

export function foreignKeyOf(key: DescribedForeignKey): SourceForeignKey {
  const { parentTable, hasPeriod } = key;
  // A period, the last column, lies within the parent's and need not equal it.
  const end = hasPeriod ? -1 : undefined;
  const link = { parentTable, columns: key.columns.slice(0, end), parentColumns: key.parentColumns.slice(0, end) };
  const exception = exceptionOf(key);
  if (exception) return { ...link, deleteRule: 'None', updateRule: 'None', exception };
  return { ...link, ...rulesOf(key), deleteColumns: key.deleteColumns ?? undefined };
}

function exceptionOf(key: DescribedForeignKey): string | undefined {
  if (key.isEnforced === false) return 'It is NOT ENFORCED there.';
  if (key.hasPeriod) return 'It compares periods.';
  return key.isOnAllRows && !key.isToPartition ? undefined : 'It holds for only some partitions.';
}

function rulesOf({ onDelete, onUpdate }: CatalogKey): { deleteRule: Rule; updateRule: Rule } {
  return { deleteRule: RULES[onDelete] ?? 'None', updateRule: RULES[onUpdate] ?? 'None' };
}

export async function referrersOf(session: Session, sqlName: string): Promise<Referrer[]> {
  const [found] = await session.all(statement(REFERRERS, sqlName));
  return found
    .map(([json]) => JSON.parse(json as string) as DescribedReferrer)
    .filter(({ isEnforced }) => isEnforced !== false)
    .map((key): Referrer => {
      const { childTable, columns, parentColumns } = key;
      const rows: Referrer['rows'] = (parents, wanted) => session.stream(selectReferring(key, key, parents, wanted));
      return { childTable, columns, parentColumns, ...rulesOf(key), rows: key.isVisible ? rows : undefined };
    });
}
