import { IN_TABLE } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import { Collation } from '../../values/collation';
import { ArgumentError, ConversionError } from '../../values/errors';
import { describeValue, parseExactly } from '../../values/type-list';
import { typedOf } from '../../values/types/object';
import { isNumeric, type Value, type ValueType } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import { requireValid, type Violation, ViolationsError } from '../violations';
import { COUNTING_TYPES } from './auto-increment';
import { storedRules } from './column-rules';
import { reach } from '../../storage/pace';

/** Gives a column another type, converting its values. If any would change in meaning, nothing does. */
export function changeColumnType(
  column: DataColumn,
  type: ValueType,
  convert = (value: Value): Value => convertLosslessly(value, column.valueType, type),
): void {
  const { table, workspace, valueType: from } = column;
  const refusal = `Cannot make ${column.path} ${type.name}`;
  const [link] = table.columns.linksUsing(column);
  if (link && type.name !== from.name) throw new ArgumentError(`${refusal}, because ${link.describe()} uses it.`);

  const vector = createVector(type, table.store.capacity);
  const originals = new Map<number, Value>();
  const violations: Violation[] = [];
  for (const row of column.isComputed ? [] : table.store.rowsIn(IN_TABLE)) {
    reach(row, table.store.idCount);
    try {
      vector.set(row, convert(column.store.vector.get(row)));
      if (column.store.originals.has(row)) originals.set(row, convert(column.store.valueAt(row, 'Original')));
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      violations.push({ row: table.rowWithId(row), columns: [column], message: error.message });
    }
  }
  if (violations.length > 0) throw new ViolationsError(refusal, violations);

  workspace.atomically(() => {
    const hadRules = !storedRules(column).fault;
    if (!COUNTING_TYPES.includes(type.name)) column.autoIncrement = false;
    if (type.name !== 'String') column.maxLength = -1;
    workspace.assign(column.settings, 'defaultValue', convert(column.defaultValue));
    workspace.assign(column.settings, 'type', type);
    // What a file said about the old type no longer holds; where the column stands in it still does.
    const placement = Object.entries(column.annotations).filter(([key]) =>
      /\.(namespace|localName|path|omitsNull|documentation)$/.test(key),
    );
    workspace.assign(column, 'annotations', Object.fromEntries(placement));
    table.store.replaceValues(column.store, vector, originals);
    const { fault } = storedRules(column);
    if (fault && hadRules) throw new ArgumentError(`${refusal}, because of its rules: ${fault.message}`);
    workspace.derivations.tableChanged(table);
    requireValid([table], refusal);
  });
}

export function convertLosslessly(held: Value, heldType: ValueType, to: ValueType): Value {
  if (held === null || heldType.name === to.name) return held;
  const { type: from, value } = heldType.name === 'Object' ? typedOf(held) : { type: heldType, value: held };
  if (to.name === 'Object' || from === to) return to.convert(value, from);
  if (to.name === 'String') return from.format(value);
  if (from.name === 'String') return parseExactly(value as string, to);
  if (isNumeric(from) && isNumeric(to) && to.family !== 'integer') return parseExactly(from.format(value), to);
  const converted = to.convert(value, from);
  if (!isNumeric(from) || from.compare(from.convert(converted, to), value, Collation.MATCH_CASE) === 0)
    return converted;
  throw new ConversionError(`${describeValue(value, from)} would become ${describeValue(converted, to)}.`);
}
