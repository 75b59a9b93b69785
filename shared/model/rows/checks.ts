import { ArgumentError, type DataError, NoNullAllowedError, RuleError } from '../../values/errors';
import { describeValue } from '../../values/type-list';
import type { Present } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import type { CellReader } from '../schema/link';

/** One condition on rows. The same check tests an edit before it is made, and a whole table after a load. */
export interface Check {
  readonly columns: readonly DataColumn[];
  readonly error: new (message: string) => DataError;
  /** What is wrong with the row if it had these values, or null. A row not yet added is -1. */
  problem(row: number, cell: CellReader): string | null;
  /** A fast path: true if it is known, without reading each row, that no stored row has a problem. */
  holdsEverywhere?(): boolean;
}

const LISTED_VALUES = 10;

/** A table's checks in the order in which .NET runs them, which decides the error for a row that fails several. */
export const checksOf = perSchema((table: DataTable): readonly Check[] => [
  ...table.columns.items.flatMap(valueChecks),
  ...table.constraints.items.map((constraint) => constraint.check()),
]);

/** Throws unless the row may have these values. With `changed`, only checks on those columns run. */
export function checkRow(
  table: DataTable,
  row: number,
  cell: CellReader,
  changed?: { has(column: DataColumn): boolean },
): void {
  if (!table.workspace.enforcing) return;
  for (const check of checksOf(table)) {
    if (changed && !check.columns.some((column) => changed.has(column))) continue;
    const message = check.problem(row, cell);
    if (message !== null) throw new check.error(message);
  }
}

export function valueChecks(column: DataColumn): Check[] {
  if (column.isComputed) return [];
  const { path, maxLength, valueType } = column;
  const { minimum, maximum, allowedValues } = column.rules;
  const { collation } = column.table.store;
  const show = (value: Present): string => describeValue(value, valueType);
  const checks: Check[] = [];
  const add = (error: Check['error'], problem: (value: Present) => string | false): void => {
    checks.push({
      columns: [column],
      error,
      problem(_row, cell) {
        const value = cell(column);
        return (value !== null && problem(value)) || null;
      },
    });
  };

  if (!column.allowNull) {
    const message = `${path} needs a value.`;
    checks.push({
      columns: [column],
      error: NoNullAllowedError,
      holdsEverywhere: () => !column.table.store.hasNull(column.store),
      problem: (_row, cell) => (cell(column) === null ? message : null),
    });
  }
  if (maxLength >= 0) {
    add(ArgumentError, (value) => {
      const { length } = value as string;
      return length > maxLength && `${path} holds at most ${maxLength} characters, and ${show(value)} has ${length}.`;
    });
  }
  if (minimum !== undefined) {
    add(
      RuleError,
      (value) =>
        valueType.compare(value, minimum, collation) < 0 &&
        `${path} must be at least ${show(minimum)}, not ${show(value)}.`,
    );
  }
  if (maximum !== undefined) {
    const isAbove = (value: Present): boolean =>
      Number.isNaN(value) || valueType.compare(value, maximum, collation) > 0;
    add(RuleError, (value) => isAbove(value) && `${path} must be at most ${show(maximum)}, not ${show(value)}.`);
  }
  if (allowedValues) {
    const keys = new Set(allowedValues.map((value) => valueType.key(value, collation)));
    const list =
      allowedValues.slice(0, LISTED_VALUES).map(show).join(', ') + (allowedValues.length > LISTED_VALUES ? ', …' : '');
    add(
      RuleError,
      (value) => !keys.has(valueType.key(value, collation)) && `${path} must be one of ${list}, not ${show(value)}.`,
    );
  }
  return checks;
}
