import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { withChildTables } from '../../model/rows/bulk-load';
import { allocateRow, modifyRow, setRowState } from '../../model/rows/versions';
import { convertLosslessly } from '../../model/schema/column-type-change';
import { isGivenKey, noteGivenKeys } from '../../model/schema/given-keys';
import { requireValid } from '../../model/violations';
import { ADDED, HAS_CURRENT } from '../../storage/row-state';
import { ConversionError } from '../../values/errors';
import { isNumeric, type Value } from '../../values/value-type';
import { quoted } from '../../values/wording';
import type { Difference } from './compare';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * Applies some of a comparison's differences to its first table, as pending changes, so that it matches the second.
 * @example applyDifferences(mine, compare(mine, theirs).differences.filter(({ kind }) => kind === 'Changed'))
 */
export function applyDifferences(table: DataTable, differences: readonly Difference[]): void {
  checkArguments({ table, differences }, 'table', 'objects');
  const stored = table.columns.items.filter((column) => !column.isComputed);
  const parentKeys = table.childRelations.flatMap(({ parentColumns }) => parentColumns);
  table.workspace.atomically(() => {
    table.freeNewRowsOnFailure();
    // Deleting, and changing a key that children refer to, must cascade. The rest is checked once, at the end.
    for (const { kind, first, second, columns } of differences) {
      if (!first || !(first.storedState & HAS_CURRENT)) continue;
      if (kind === 'Removed') first.delete();
      for (const column of parentKeys)
        if (second && columns.includes(column.name)) first.set(column, valueFor(column, second));
    }
    table.workspace.withoutRowChecks(() => {
      for (const { first, second, columns } of differences) {
        if (!second) continue;
        const cellsOf = (wanted: DataColumn[]): Map<DataColumn, Value> =>
          new Map(wanted.map((column) => [column, valueFor(column, second)]));
        const changed = stored.filter(({ name }) => columns.includes(name));
        if (!first) setRowState(table, allocateRow(table, cellsOf(stored)), ADDED);
        else if (changed.length > 0 && first.storedState & HAS_CURRENT) modifyRow(table, first.id, cellsOf(changed));
      }
    });
    for (const column of stored.filter(({ autoIncrement }) => autoIncrement))
      noteGivenKeys(column, realKeys(column, differences));
    requireValid(withChildTables([table]), `Cannot change ${quoted(table.name)}`);
  });
}

/** The keys of the added rows, leaving out temporary keys that the source table numbered itself. */
function realKeys(column: DataColumn, differences: readonly Difference[]): Value[] {
  return differences.flatMap(({ first, second }) => {
    const from = second?.table.columns.tryGet(column.name);
    if (first || !second || !from) return [];
    const isTemporary = from.autoIncrement && second.storedState === ADDED && !isGivenKey(from, second.get(from));
    return isTemporary ? [] : [valueFor(column, second)];
  });
}

function valueFor(column: DataColumn, source: DataRow): Value {
  const from = source.table.columns.tryGet(column.name);
  try {
    const value = from && source.get(from);
    if (typeof value === 'string' && isNumeric(column.valueType) && /^\s*[-+]?0\d/.test(value))
      throw new ConversionError(`${quoted(value)} would lose its leading zeros. Make that column String first.`);
    return from ? convertLosslessly(source.get(from), from.valueType, column.valueType) : column.takeInitialValue();
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    throw new ConversionError(
      `Row ${source.table.rows.indexOf(source) + 1} of the other table does not fit ${column.path}: ${error.message}`,
    );
  }
}
