import { parseExpression } from '../../../../shared/expression/syntax/parser';
import { quoteName } from '../../../../shared/expression/syntax/quoting';
import { referencesOf } from '../../../../shared/expression/syntax/tree';
import { nameBeside } from '../../../../shared/values/names';
import type { DataSet } from '../../../../shared/model/data-set';
import type { DataColumn } from '../../../../shared/model/data-column';
import { setPartialDeleteRule } from '../../../../shared/model/schema/partial-delete-rule';
import { HAS_CURRENT } from '../../../../shared/storage/row-state';
import { DataError } from '../../../../shared/values/errors';
import { counted } from '../../../../shared/values/wording';
import {
  type ColumnMapping,
  columnsFor,
  FILLED_TYPE,
  isNamed,
  leadsTo,
  parentColumnsOf,
  RELATED,
  sameName,
  type TableMapping,
  WHERE,
} from '../mapping';
import type { Provider, SourceForeignKey } from '../provider';
import { hasFalseParents, hasOrphans, hasDuplicates, ignoreCase } from './text-keys';

const DUPLICATES_NOTE = 'Some of its values differ only in ways that do not count here, such as a space at the end.';

/** Does `work`, or notes that the database alone will see to `what`. */
function orLeaveToDatabase(set: DataSet, what: string, notes: string[], work: () => void): void {
  try {
    set.transaction(work);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    notes.push(`${what} is left to the database. ${error.message}`.trim());
  }
}

/** Gives newly filled tables their keys and checks, and relates them to each other and to the tables that were there. */
export function addKeysAndRules(
  set: DataSet,
  provider: Provider,
  all: readonly TableMapping[],
  fresh: readonly TableMapping[],
  notes: string[],
): void {
  const references = all.flatMap((child) =>
    child.source.foreignKeys.flatMap((key) => {
      const parent = all.find((one) => leadsTo(key, one));
      return parent && (fresh.includes(parent) || fresh.includes(child)) ? { parent, child, key } : [];
    }),
  );
  const unmatched = references.filter((one) => needsAnyCase(one) && !ignoreCase(set, one.parent, all));
  for (const mapping of fresh) {
    const { table, source } = mapping;
    const primary = columnsFor(mapping, source.primaryKey);
    if (hasDuplicates(primary))
      notes.push(`The primary key of ${table.name} is left to the database. ${DUPLICATES_NOTE}`);
    else if (primary.length > 0) table.primaryKey = primary;
    for (const names of source.uniques) {
      const columns = columnsFor(mapping, names);
      orLeaveToDatabase(set, `The unique key ${names.join(', ')} of ${table.name}`, notes, () => {
        const isReferredTo = all.some((other) =>
          other.source.foreignKeys.some(
            (key) => leadsTo(key, mapping) && sameName(String(key.parentColumns), String(names)),
          ),
        );
        if (columns.some(({ allowNull }) => allowNull) && !isReferredTo)
          throw new DataError('It allows any number of nulls.');
        if (hasDuplicates(columns)) throw new DataError(DUPLICATES_NOTE);
        if (!table.constraints.uniqueOn(columns)) table.constraints.addUnique(columns);
      });
    }
    for (const sql of source.checks)
      orLeaveToDatabase(set, `CHECK (${sql}) of ${table.name}`, notes, () => addCheck(provider, mapping, sql));
  }
  for (const reference of references) {
    const { parent, child, key } = reference;
    const what = `The foreign key from ${child.table.name} to ${parent.table.name}`;
    const exception = exceptionOf(reference);
    if (exception) {
      notes.push(`${what} is not checked here. ${exception}`);
      orLeaveToDatabase(set, what, notes, () => relate(set, reference, false));
      continue;
    }
    const parents = parentColumnsOf(parent, key);
    const isKept =
      !unmatched.includes(reference) &&
      !hasDuplicates(parents) &&
      !hasFalseParents(parent, parents, columnsFor(child, key.columns));
    if (!isKept) notes.push(`${what} is left to the database, which compares its text in another way.`);
    const isPart = [WHERE, RELATED].some((name) => parent.table.extendedProperties.has(name));
    const lacksParents =
      isKept && isPart && parents.length === key.columns.length && hasOrphans(parents, columnsFor(child, key.columns));
    if (lacksParents)
      notes.push(`${what} is left to the database, since only some rows of ${parent.table.name} are here.`);
    orLeaveToDatabase(set, what, notes, () => relate(set, reference, isKept && !lacksParents));
  }
  // Last, since adding a relation looks through every rule that there is.
  for (const one of fresh.flatMap(({ columns }) => columns.filter(hasSizeLimit)))
    orLeaveToDatabase(set, `The size of ${one.column.path}`, notes, () => addSizeRule(one));
}

interface Reference {
  readonly parent: TableMapping;
  readonly child: TableMapping;
  readonly key: SourceForeignKey;
}

/** Why a foreign key of the data set would not do what the database's does. */
function exceptionOf({ child, key }: Reference): string | undefined {
  if (key.exception) return key.exception;
  const columns = columnsFor(child, key.columns);
  if (resetsPart(key) || hasPartlyNullKeys(columns)) return 'The database lets a part of it be null.';
  const setsDefault = key.deleteRule === 'SetDefault' || key.updateRule === 'SetDefault';
  return setsDefault && !knowsDefaults(child, columns)
    ? 'Only the database knows the default that it sets.'
    : undefined;
}

function resetsPart({ columns, deleteColumns = columns }: SourceForeignKey): boolean {
  return columns.some((name) => !deleteColumns.includes(name));
}

function knowsDefaults(child: TableMapping, columns: readonly DataColumn[]): boolean {
  return !child.columns.some(({ column, source }) => columns.includes(column) && source.isFilledIn);
}

/** In SQL a key with any null refers to nothing, and in .NET only one that is all nulls. */
function hasPartlyNullKeys(columns: readonly DataColumn[]): boolean {
  if (columns.length < 2 || !columns.some(({ allowNull }) => allowNull)) return false;
  return columns[0].table.store.rowsIn(HAS_CURRENT).some((row) => {
    const nulls = columns.filter(({ store }) => store.vector.get(row) === null).length;
    return nulls > 0 && nulls < columns.length;
  });
}

/** Whether some children find their parent only because the database ignores case. */
function needsAnyCase({ parent, child, key }: Reference): boolean {
  const parents = parentColumnsOf(parent, key);
  const children = columnsFor(child, key.columns);
  const ignoresCase = parent.columns.some(
    ({ column, source }) => parents.includes(column) && source.textRule === 'ignoresCase',
  );
  return (
    ignoresCase && parent.table.caseSensitive && parents.length === children.length && hasOrphans(parents, children)
  );
}

function addCheck(provider: Provider, mapping: TableMapping, sql: string): void {
  const expression = provider.translateCheck(sql, (name) => {
    const { column, source } = mapping.columns.find((one) => isNamed(one.source, name, mapping.source)) ?? {};
    return (
      column && {
        name: column.name,
        dataType: column.dataType,
        allowNull: column.allowNull,
        textRule: source?.textRule,
      }
    );
  });
  const tree = expression === null ? null : parseExpression(expression);
  const first = tree && referencesOf(tree).at(0);
  if (!expression || !first) throw new DataError('');
  appendCheck(mapping.table.columns.get(first.column.text), expression, `The database requires ${sql}.`);
}

function hasSizeLimit({ column, source }: ColumnMapping): boolean {
  const isLimited = source.maxLength !== undefined || source.maxMagnitude !== undefined;
  return isLimited && !source.isComputed && column.dataType === source.type;
}

/** A limit of length becomes a check and not a maxLength, which would count an emoji twice. */
function addSizeRule({ column, source }: ColumnMapping): void {
  const { maxLength, maxMagnitude } = source;
  if (maxMagnitude) column.rules = { ...column.rules, minimum: `-${maxMagnitude}`, maximum: maxMagnitude };
  if (maxLength === undefined) return;
  const message = `The database takes at most ${counted(maxLength, 'character')}.`;
  appendCheck(column, `Characters(${quoteName(column.name)}) <= ${maxLength}`, message);
}

function appendCheck(column: DataColumn, expression: string, message: string): void {
  const { check } = column.rules;
  column.rules = {
    ...column.rules,
    check: check
      ? { expression: `(${check.expression}) AND (${expression})`, message: `${check.message} ${message}` }
      : { expression, message },
  };
}

function relate(set: DataSet, { parent, child, key }: Reference, isEnforced: boolean): void {
  const parentColumns = parentColumnsOf(parent, key);
  const childColumns = columnsFor(child, key.columns);
  childColumns.forEach((column, at) => {
    const { dataType } = parentColumns.at(at) ?? column;
    if (column.dataType === dataType) return;
    column.dataType = dataType;
    column.extendedProperties.set(FILLED_TYPE, dataType);
  });
  const name = nameBeside(set.relations.items, `${parent.table.name}_${child.table.name}`);
  const relation = set.relations.add(name, parentColumns, childColumns, isEnforced);
  const { deleteRule, updateRule } = key;
  Object.assign(relation.childKeyConstraint ?? {}, { deleteRule, updateRule });
  const reset = columnsFor(child, key.deleteColumns ?? []);
  if (resetsPart(key) && (deleteRule === 'SetNull' || (deleteRule === 'SetDefault' && knowsDefaults(child, reset))))
    setPartialDeleteRule({ relation, rule: deleteRule, columns: reset });
}
