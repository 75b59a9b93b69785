import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { isRuleProperty } from '../model/schema/column-rules';
import { namesOf } from '../model/transfer/description';
import { CHANGED } from '../storage/row-state';
import { counted } from '../values/wording';

/** Something that a format has no place for. */
export interface Loss {
  /**
   * With `changes`, every current value is kept, and only the record of what changed is not.
   * `unread` is what the original file had and the document never did.
   */
  readonly kind: 'changes' | 'schema' | 'data' | 'tables' | 'unread';
  /** A phrase that can follow "This leaves out". */
  readonly what: string;
  /** With `tables`: their names. */
  readonly tables?: readonly string[];
}

const NAMED = 4;

/** `A, B, C and 2 more` */
export function listed(names: readonly string[]): string {
  return names.length > NAMED
    ? `${names.slice(0, NAMED - 1).join(', ')} and ${names.length - NAMED + 1} more`
    : names.join(', ');
}

/** `A, B and C` */
export function listedInFull(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

/** For a format that holds current values only. */
export function rowHistoryLosses(tables: readonly DataTable[]): Loss[] {
  const changes = tables.reduce((sum, table) => sum + table.store.count(CHANGED), 0);
  const errors = tables.reduce((sum, table) => sum + table.getErrors().length, 0);
  const losses: Loss[] = [];
  if (changes > 0)
    losses.push({
      kind: 'changes',
      what: `the record of what ${counted(changes, 'changed row')} held before (the changes themselves are kept)`,
    });
  if (errors > 0) losses.push({ kind: 'schema', what: `the error marks on ${counted(errors, 'row')}` });
  return losses;
}

/**
 * For a format with no schema.
 * @param keepsType Whether reading the file again would give a column its type.
 */
export function schemaLosses(tables: readonly DataTable[], keepsType: (column: DataColumn) => boolean): Loss[] {
  const columns = tables.flatMap((table) => table.columns.items).filter((column) => column.columnMapping !== 'Hidden');
  const isVisible = (key: readonly DataColumn[]): boolean => key.some((column) => column.columnMapping !== 'Hidden');

  const hasSettings = (column: DataColumn): boolean =>
    (!column.allowNull && !column.table.primaryKey.includes(column)) ||
    column.maxLength >= 0 ||
    column.defaultValue !== null ||
    column.autoIncrement;
  const relations = tables
    .flatMap((table) => table.parentRelations)
    .filter((relation) => isVisible(relation.childColumns));
  const groups: [string, string[]][] = [
    ['the types of', paths(columns.filter((column) => column.dataType !== 'Object' && !keepsType(column)))],
    ['the keys of', namesOf(tables.filter((table) => table.constraints.items.some((key) => isVisible(key.columns))))],
    ['the relations', namesOf(relations)],

    ['the defaults and limits of', paths(columns.filter(hasSettings))],
  ];
  return [...lossesOf(groups), ...ruleLosses(tables)];
}

/** For a format that holds the values of computed columns, but no expressions, rules or types of single values. */
export function ruleLosses(tables: readonly DataTable[]): Loss[] {
  const columns = tables.flatMap((table) => table.columns.items);
  const hasRules = (column: DataColumn): boolean =>
    [...column.extendedProperties].some(([name]) => isRuleProperty(name));
  return lossesOf([
    ['the type of each value of', paths(columns.filter(({ dataType }) => dataType === 'Object'))],
    ['the expressions of', paths(columns.filter((column) => column.isComputed))],
    ['the rules of', paths(columns.filter(hasRules))],
  ]);
}

function lossesOf(groups: readonly [phrase: string, names: string[]][]): Loss[] {
  return groups
    .filter(([, names]) => names.length > 0)
    .map(([phrase, names]) => ({ kind: 'schema', what: `${phrase} ${listed(names)}` }));
}

export function paths(columns: readonly Pick<DataColumn, 'path'>[]): string[] {
  return columns.map((column) => column.path);
}

export function tableLosses(left: readonly DataTable[]): Loss[] {
  return left.length > 0
    ? [
        {
          kind: 'tables',
          what: `the other ${left.length > 1 ? 'tables' : 'table'} ${listed(namesOf(left))}`,
          tables: namesOf(left),
        },
      ]
    : [];
}

export function lookalikeLosses(columns: readonly DataColumn[]): Loss[] {
  const what = `the text type of ${listed(paths(columns))}, whose values will be read as numbers, dates or the like`;
  return columns.length > 0 ? [{ kind: 'schema', what }] : [];
}
