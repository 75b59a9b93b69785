import type { CsvReadOptions } from '../formats/csv/options';
import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { withChildTables } from '../model/rows/bulk-load';
import { errorsAt, setErrorAt } from '../model/rows/row-errors';
import { allocateRow, modifyRow, setRowState } from '../model/rows/versions';
import { clamped } from '../model/schema/column-rules';
import { convertLosslessly } from '../model/schema/column-type-change';
import { timeZoneOf } from '../model/schema/database-traits';
import { noteGivenKeys } from '../model/schema/given-keys';
import { findViolations } from '../model/violations';
import { withCode } from '../model/warning-codes';
import { ADDED, HAS_CURRENT } from '../storage/row-state';
import { ArgumentError, ConversionError } from '../values/errors';
import { identical } from '../values/type-list';
import type { Value } from '../values/value-type';
import { counted, quoted } from '../values/wording';

export interface ImportedRows {
  readonly added: number;
  readonly updated: number;
  readonly warnings: string[];
}

/** Pairs each source column with the target column of its name, whatever the case, spaces and underscores. */
export function matchingColumns(names: readonly string[], target: DataTable): Map<string, string> {
  const normalised = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const free = new Set(target.columns.items.filter((column) => !column.isComputed));
  const mapping = new Map<string, string>();
  for (const same of [(a: string, b: string) => a === b, (a: string, b: string) => normalised(a) === normalised(b)]) {
    for (const name of names.filter((candidate) => !mapping.has(candidate))) {
      const column = [...free].find((other) => same(other.name, name));
      if (column && free.delete(column)) mapping.set(name, column.name);
    }
  }
  return mapping;
}

/** Options that read each mapped column as its target's type, so that `007` reaches a String column with its zeros. */
export function optionsForTarget<T extends CsvReadOptions>(
  options: T,
  mapping: ReadonlyMap<string, string>,
  target: DataTable,
): T {
  const typed = Array.from(mapping, ([from, to]) => {
    const column = target.columns.get(to);
    // A DateTime keeps whether a time had an offset, which the column's time zone needs to know.
    return [from, { type: timeZoneOf(column) ? 'DateTime' : column.dataType }];
  });
  return { ...options, columns: { ...options.columns, ...Object.fromEntries(typed) } };
}

/**
 * Appends a table's rows to another, or with `merge` updates those whose primary key is there already.
 * No row is refused: one that breaks a constraint is kept, and the set's constraints are turned off.
 * @param mapping The target column's name for each source column to take.
 */
export function importRows(
  target: DataTable,
  source: DataTable,
  mapping: ReadonlyMap<string, string>,
  mode: 'append' | 'merge',
): ImportedRows {
  const pairs = [...mapping].map(([from, to]) => [source.columns.get(from), target.columns.get(to)] as const);
  checkMapping(
    target,
    pairs.map(([, to]) => to),
    mode,
  );
  const key = mode === 'merge' ? target.constraints.primary?.key : undefined;
  const { workspace } = target;
  let added = 0;
  let updated = 0;
  let unfit = 0;
  // The keys that the file supplies for auto-increment columns. A source that numbers its own rows may hold temporary
  // keys, so those are left out.
  const givenKeys = new Map(
    pairs.filter(([from, to]) => to.autoIncrement && !from.autoIncrement).map(([, to]) => [to, [] as Value[]]),
  );

  const importRow = (row: number): void => {
    const errors = new Map(
      Array.from(errorsAt(source, row), ([from, text]) => [pairs.find((pair) => pair[0] === from)?.[1] ?? null, text]),
    );
    const cells = new Map(pairs.map(([from, to]) => [to, cellFor(from, to, row, errors)]));
    let [id] = key?.rowsWith(key.read((column) => cells.get(column) ?? null)) ?? [];
    if (id === undefined) {
      for (const [column, keys] of givenKeys) keys.push(cells.get(column) ?? null);
      for (const column of target.columns)
        if (!column.isComputed && (cells.get(column) ?? null) === null && (column.autoIncrement || !cells.has(column)))
          cells.set(column, column.takeInitialValue());
      id = allocateRow(target, cells);
      setRowState(target, id, ADDED);
      added++;
    } else {
      // A value that could not be read must not wipe out the one that is there.
      const changes = [...cells].filter(
        ([column, value]) =>
          !key?.columns.includes(column) && !errors.has(column) && !identical(column.store.vector.get(id), value),
      );
      if (changes.length > 0) modifyRow(target, id, new Map(changes));
      updated += changes.length > 0 ? 1 : 0;
    }
    for (const [column, text] of errors) setErrorAt(target, id, column, text);
    unfit += errors.size > errorsAt(source, row).size ? 1 : 0;
  };

  return workspace.atomically(() => {
    workspace.withoutRowChecks(() => source.store.rowsIn(HAS_CURRENT).forEach(importRow));
    for (const [column, keys] of givenKeys) noteGivenKeys(column, keys);
    const warnings =
      unfit > 0
        ? [`${counted(unfit, 'row')} had a value that does not fit its column. The cell is marked with the text.`]
        : [];
    const [violation] = workspace.enforcing
      ? [...withChildTables([target])].flatMap((table) => findViolations(table, undefined, 1))
      : [];
    if (violation) {
      workspace.assign(workspace, 'enforceConstraints', false);
      const warning = `Some rows break the constraints, so those are off and the rows are marked. The first: ${violation.message}`;
      warnings.push(withCode(target, warning, { kind: 'constraintsOff' }));
    }
    return { added, updated, warnings };
  });
}

function cellFor(from: DataColumn, to: DataColumn, row: number, errors: Map<DataColumn | null, string>): Value {
  const value = from.store.vector.get(row);
  try {
    return clamped(to, timeZoneOf(to) ? to.convert(value) : convertLosslessly(value, from.valueType, to.valueType));
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    errors.set(to, error.message);
    return null;
  }
}

function checkMapping(target: DataTable, columns: readonly DataColumn[], mode: 'append' | 'merge'): void {
  const refuse = (reason: string): never => {
    throw new ArgumentError(`Cannot import into ${quoted(target.name)}: ${reason}.`);
  };
  const twice = columns.find((column, at) => columns.indexOf(column) < at);
  const computed = columns.find((column) => column.isComputed);
  if (columns.length === 0) refuse('no column is mapped to one of its own');
  if (twice) refuse(`two columns are mapped to ${quoted(twice.name)}`);
  if (computed) refuse(`${quoted(computed.name)} is computed`);
  if (mode === 'append') return;
  const unmapped = target.primaryKey.find((column) => !columns.includes(column));
  if (target.primaryKey.length === 0) refuse('it has no primary key to match rows by');
  if (unmapped) refuse(`rows are matched by ${quoted(unmapped.name)}, and no column is mapped to it`);
}
