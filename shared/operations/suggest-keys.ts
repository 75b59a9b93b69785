import { isPivotSheet } from '../formats/sheets/pivot-sheets';
import { once } from '../expression/operand';
import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { HashIndex } from '../storage/indexes/hash-index';
import { HAS_CURRENT } from '../storage/row-state';
import { nameBeside } from '../values/names';
import { Collation } from '../values/collation';
import type { Key } from '../values/value-type';
import { pulse } from '../storage/pace';
import { hasOnlyFigures, summarises, textKey } from './pivot-detection';

export interface KeySuggestion {
  readonly table: string;
  readonly columns: readonly string[];
}

export interface RelationSuggestion {
  readonly parentTable: string;
  readonly parentColumn: string;
  readonly childTable: string;
  readonly childColumn: string;
  /** Child rows whose value no parent has. With any, the relation can be followed but not enforced. */
  readonly orphans: number;
}

export interface Suggestions {
  readonly keys: readonly KeySuggestion[];
  readonly relations: readonly RelationSuggestion[];
}

const KEY_WORD = /(id|key|code|no|nr|number|sku|isbn)$/;
const SELF_REFERENCE = /^(parent|manager|boss|supervisor|reportsto|superior)/;
/** The share of a column's values that must have a parent, where the names agree. */
const LEAST_MATCH = 0.8;
/** Where only the values agree, and not the names, there must be at least this many different values. */
const LEAST_DISTINCT = 3;

/** Proposes primary keys and relations from the names and the values of columns. It changes nothing. */
export function suggestKeys(tables: readonly DataTable[]): Suggestions {
  return suggestFromSamples(tables, new Set());
}

/** @internal @param samples Tables that hold only their first rows, so that a missing parent proves nothing. */
export function suggestFromSamples(tables: readonly DataTable[], samples: ReadonlySet<DataTable>): Suggestions {
  const keys = new Map(
    tables.map((table) => [table, table.primaryKey.length > 0 ? table.primaryKey : singleKey(table, tables)]),
  );
  const parents = [...keys.values()]
    .filter((key) => key.length === 1)
    .map(([column]) => ({
      column,
      values: once(() => new Set(textKeys(column))),
      isSummary: once(() => isSummaryKey(column, tables)),
    }));
  const relations = tables
    .flatMap((table) => table.columns.items)
    .flatMap((child) => {
      if (!canBeKey(child) || child.table.columns.linksUsing(child).length > 0) return [];
      const candidates = parents
        .filter(({ column }) => column !== child)
        .map((parent) => ({ ...parent, score: nameScore(parent.column, child) }));
      for (const { column, values, isSummary, score } of candidates.sort((a, b) => b.score - a.score)) {
        const isOwnKey = keys.get(child.table)?.length === 1 && keys.get(child.table)?.[0] === child;
        if (isOwnKey && (score < 2 || nameScore(child, column) >= score)) continue;
        const isPlausible = score > 0 || couldMatchByValue(column, child);
        const isUntestable = score > 1 && samples.has(column.table) && column.dataType === child.dataType;
        let orphans: number | undefined;
        if (isUntestable) orphans = 0;
        else if (isPlausible) orphans = countOrphans(child, values(), score > 0);
        if (orphans !== undefined && !isSummary())
          return {
            parentTable: column.table.name,
            parentColumn: column.name,
            childTable: child.table.name,
            childColumn: child.name,
            orphans,
          };
      }
      return [];
    });
  const proposed = tables
    .filter((table) => table.primaryKey.length === 0)
    .map((table) => {
      const references = relations
        .filter(({ childTable }) => childTable === table.name)
        .map(({ childColumn }) => table.columns.get(childColumn));
      const key = keys.get(table)?.length ? (keys.get(table) as DataColumn[]) : pairKey(table, references);
      return { table: table.name, columns: key.map(({ name }) => name) };
    });
  return { keys: proposed.filter(({ columns }) => columns.length > 0), relations };
}

/**
 * @internal Proposes the parent's key, and the child's columns that match it by name or by values. Where no column
 * fits, proposes a name for a new one.
 */
export function proposeRelation(
  parent: DataTable,
  child: DataTable,
): { parentColumns: string[]; childColumns: string[]; isSummary: boolean } {
  const declared = (parent.constraints.primary ?? parent.constraints.uniques.at(0))?.columns;
  const key = declared ?? [...singleKey(parent, [parent, child]), ...parent.columns].slice(0, 1);
  const free = child.columns.items.filter(
    (column) =>
      !column.isComputed &&
      !key.includes(column) &&
      !child.parentRelations.some(
        ({ childColumns, parentTable }) =>
          childColumns.includes(column) && (key.length === 1 || parentTable === parent),
      ),
  );
  const childColumns = key.map((column) => {
    const values = once(() => new Set(textKeys(column)));
    const score = (candidate: DataColumn): number => {
      const byName = nameScore(column, candidate);
      if (byName > 0 || !canBeKey(candidate) || (child.primaryKey.length === 1 && child.primaryKey[0] === candidate))
        return byName;
      const isPlausible =
        couldMatchByValue(column, candidate) ||
        (candidate.dataType === column.dataType && KEY_WORD.test(normalised(candidate.name)));
      return isPlausible && countOrphans(candidate, values(), false) === 0 ? 0.5 : 0;
    };
    const [best] = free
      .map((candidate) => ({ name: candidate.name, score: score(candidate) }))
      .filter((candidate) => candidate.score > 0)
      .sort((a, b) => b.score - a.score);
    const owner = parent === child ? 'Parent' : singular(parent.name.replace(/\s/g, ''));
    const namesItsTable = parent !== child && normalised(column.name).startsWith(normalised(owner));
    return best?.name ?? nameBeside(child.columns.items, namesItsTable ? column.name : owner + column.name);
  });
  const isSummary = key.length === 1 && isSummaryKey(key[0], parent.dataSet?.tables.items ?? [child]);
  return { parentColumns: key.map(({ name }) => name), childColumns, isSummary };
}

/** Whether the key's table is a pivot table, as its workbook says or its figures show. A pivot table is no parent. */
function isSummaryKey(key: DataColumn, tables: readonly DataTable[]): boolean {
  if (isPivotSheet(key.table)) return true;
  if (!hasOnlyFigures(key)) return false;
  const values = new Set(textKeys(key));
  const isSummarised = (detail: DataColumn): boolean => {
    const score = nameScore(key, detail);
    // A column named after the table refers to it, even where all that an order has is its lines' total.
    if (score === 3 || (score === 0 && !couldMatchByValue(key, detail))) return false;
    return countOrphans(detail, values, score > 0) !== undefined && summarises(key, detail);
  };
  return tables.some((table) => table !== key.table && table.columns.items.filter(canBeKey).some(isSummarised));
}

function singleKey(table: DataTable, tables: readonly DataTable[]): DataColumn[] {
  const tableName = singular(normalised(table.name));
  const others = tables.filter((other) => other !== table).map(({ name }) => singular(normalised(name)));
  const score = (column: DataColumn): number => {
    const name = normalised(column.name);
    const stem = name.replace(KEY_WORD, '');
    if (name === 'id' || (stem !== name && singular(stem) === tableName)) return 3;
    // A column named after another table is a reference, even where it happens to be unique.
    if (others.includes(singular(stem))) return 0;
    return (stem !== name ? 1 : 0) + (column.ordinal === 0 ? 1 : 0);
  };
  const candidates = table.columns.items
    .filter((column) => canBeKey(column) && score(column) > 0)
    .sort((a, b) => score(b) - score(a));
  const key = candidates.find((column) => isUnique([column]));
  return key ? [key] : [];
}

/** A key of two columns: two references, as in an order's lines, or a reference and a line number. */
function pairKey(table: DataTable, references: readonly DataColumn[]): DataColumn[] {
  const partners = [
    ...table.columns.items.filter((column) => canBeKey(column) && /line|pos|seq|item/.test(normalised(column.name))),
    ...references,
  ];
  const pairs = references.flatMap((first) =>
    partners.filter((second) => second !== first).map((second) => [first, second]),
  );
  return pairs.find(isUnique) ?? [];
}

/** How strongly the names suggest that `child` refers to `parent`, from 0 to 3. */
function nameScore(parent: DataColumn, child: DataColumn): number {
  const key = normalised(parent.name);
  const name = normalised(child.name);
  const table = singular(normalised(parent.table.name));
  if (parent.table === child.table) return SELF_REFERENCE.test(name) ? 2 : 0;
  if (singular(name.replace(KEY_WORD, '')) === table || name === table + key) return 3;
  if (name === key) return key === 'id' ? 0 : 2;
  return name.endsWith(key === 'id' ? `${table}id` : key) ? 1 : 0;
}

/** Small whole numbers match one another by chance, so only text is trusted without a name. */
function couldMatchByValue(parent: DataColumn, child: DataColumn): boolean {
  return parent.table !== child.table && parent.dataType === child.dataType && parent.valueType.family !== 'integer';
}

/** How many of the child's values have no parent, or undefined if too many for the columns to be related. */
function countOrphans(child: DataColumn, parents: Set<Key>, namesAgree: boolean): number | undefined {
  const { vector } = child.store;
  const distinct = new Set<Key>();
  let present = 0;
  let orphans = 0;
  for (const row of child.table.store.rowsIn(HAS_CURRENT)) {
    pulse();
    if (vector.isNull(row)) continue;
    const key = String(vector.keyAt(row, Collation.IGNORE_CASE));
    present++;
    if (!parents.has(key)) {
      if (!namesAgree) return undefined;
      orphans++;
    }
    if (distinct.size < LEAST_DISTINCT) distinct.add(key);
  }
  const holds = namesAgree
    ? present > 0 && orphans <= Math.max(present > 2 ? 1 : 0, present * (1 - LEAST_MATCH))
    : distinct.size >= LEAST_DISTINCT;
  return holds ? orphans : undefined;
}

function textKeys(column: DataColumn): Key[] {
  return Array.from(column.table.store.rowsIn(HAS_CURRENT), (row) => textKey(column, row));
}

function isUnique(columns: readonly DataColumn[]): boolean {
  const { store } = columns[0].table;
  const rows = store.rowsIn(HAS_CURRENT);
  const index = new HashIndex(
    columns.map((column) => column.store),
    'Current',
    store.collation,
    rows.length,
  );
  const isNew = (row: number): boolean => {
    pulse();
    return columns.every((column) => !column.store.vector.isNull(row)) && index.findOrAdd(row) === row;
  };
  return rows.length > 0 && rows.every(isNew);
}

function canBeKey({ isComputed, dataType, valueType }: DataColumn): boolean {
  return !isComputed && (valueType.family === 'integer' || dataType === 'String' || dataType === 'Guid');
}

function normalised(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^tbl/, '');
}

function singular(name: string): string {
  return name
    .replace(/ies$/, 'y')
    .replace(/(ss|us|x|ch|sh)es$/, '$1')
    .replace(/(?<![su])s$/, '');
}
