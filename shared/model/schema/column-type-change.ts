import { DELETED, IN_TABLE } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import { Collation } from '../../values/collation';
import { ArgumentError, ConversionError } from '../../values/errors';
import { describeValue, parseExactly } from '../../values/type-list';
import { typedOf } from '../../values/types/object';
import { isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import { requireValidColumn, type Violation, ViolationsError } from '../violations';
import { FORMAT_PROPERTY } from '../../values/reading/typing';
import { setErrorAt } from '../rows/row-errors';
import { COUNTING_TYPES } from './auto-increment';
import { storedRules } from './column-rules';
import { reach } from '../../storage/pace';

/**
 * Gives a column another type, converting its values. If a current one would change in meaning, nothing does.
 * @param marksMisfits Such a value becomes null instead, and its cell gets an error that keeps it.
 */
export function changeColumnType(
  column: DataColumn,
  type: ValueType,
  convert = (value: Value): Value => convertLosslessly(value, column.valueType, type),
  marksMisfits = false,
): void {
  const { table, workspace, valueType: from } = column;
  const refusal = `Cannot make ${column.path} ${type.name}`;
  const [link] = table.columns.linksUsing(column);
  if (link && type.name !== from.name) throw new ArgumentError(`${refusal}, because ${link.describe()} uses it.`);

  const vector = createVector(type, table.store.capacity);
  const originals = new Map<number, Value>();
  const violations: Violation[] = [];
  const lost = new Map<number, string>();
  const misfits = new Map<number, string>();
  const converted = (row: number, value: Value, isCurrent: boolean): Value => {
    try {
      return convert(value);
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      if (!isCurrent) lost.set(row, describeValue(value as Present, from));
      else if (marksMisfits)
        misfits.set(row, `This was ${describeValue(value as Present, from)}, which is not ${type.name}.`);
      else violations.push({ row: table.rowWithId(row), columns: [column], message: error.message });
      return null;
    }
  };
  if (!column.isComputed) {
    for (const row of table.store.rowsIn(IN_TABLE)) {
      reach(row, table.store.idCount);
      const hasOriginal = column.store.originals.has(row);
      vector.set(row, converted(row, column.store.vector.get(row), table.store.stateOf(row) !== DELETED));
      if (!hasOriginal) continue;
      lost.delete(row);
      originals.set(row, converted(row, column.store.valueAt(row, 'Original'), false));
    }
  }
  if (violations.length > 0) throw new ViolationsError(refusal, violations);

  workspace.atomically(() => {
    const hadRules = !storedRules(column).fault;
    if (!COUNTING_TYPES.includes(type.name)) column.autoIncrement = false;
    if (type.name !== 'String') column.maxLength = -1;
    workspace.assign(column.settings, 'defaultValue', convert(column.defaultValue));
    workspace.assign(column.settings, 'type', type);
    workspace.derivations.rebind([column]);
    // Annotations about the old type no longer hold, but those about the column's place in its file still do.
    const keepsFormat = isNumeric(from) && isNumeric(type);
    const placement = Object.entries(column.annotations).filter(
      ([key]) =>
        /\.(namespace|prefix|localName|path|omitsNull|documentation)$/.test(key) ||
        (keepsFormat && /\.(spelling|quoted)$/.test(key)),
    );
    if (!keepsFormat && column.extendedProperties.get(FORMAT_PROPERTY) !== undefined)
      column.extendedProperties.delete(FORMAT_PROPERTY);
    workspace.assign(column, 'annotations', Object.fromEntries(placement));
    table.store.replaceValues(column.store, vector, originals, lost);
    for (const [row, message] of misfits) setErrorAt(table, row, column, message);
    const { fault } = storedRules(column);
    if (fault && hadRules) throw new ArgumentError(`${refusal}, because of its rules: ${fault.message}`);
    workspace.derivations.columnChanged(column);
    requireValidColumn(column, refusal);
  });
}

/** Converts a value to another type, and throws a ConversionError if that would change it. */
export function convertLosslessly(stored: Value, storedType: ValueType, to: ValueType): Value {
  if (stored === null || storedType.name === to.name) return stored;
  const { type: from, value } = storedType.name === 'Object' ? typedOf(stored) : { type: storedType, value: stored };
  if (to.name === 'Object' || from === to) return to.convert(value, from);
  if (to.name === 'String') return from.format(value);
  if (from.name === 'String') return parseExactly(value as string, to);
  if (isNumeric(from) && isNumeric(to) && to.family !== 'integer') return parseExactly(from.format(value), to);
  const converted = to.convert(value, from);
  if (!isNumeric(from) || from.compare(from.convert(converted, to), value, Collation.MATCH_CASE) === 0)
    return converted;
  throw new ConversionError(`${describeValue(value, from)} would become ${describeValue(converted, to)}.`);
}
