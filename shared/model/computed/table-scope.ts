import { compile } from '../../expression/compile';
import { converted } from '../../expression/functions';
import { columnOperand, type Group, type Operand, type Scope, typedReader } from '../../expression/operand';
import { parseExpression } from '../../expression/parser';
import type { Node, Reference } from '../../expression/tree';
import { HAS_CURRENT, HAS_ORIGINAL, type StoredVersion } from '../../storage/row-state';
import { TextVector } from '../../storage/vectors/text-vector';
import type { Collation } from '../../values/collation';
import { boxed } from '../../values/types/object';
import type { Key, Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import type { CellReader, ColumnKey } from '../schema/link';
import { resolve } from './binding';

export type ColumnReader = (row: number) => Value;

/** Lets an expression read one version of a table's rows, and the same version of related rows. */
export class TableScope implements Scope {
  readonly collation: Collation;

  /** @param subset The rows that an aggregate of the table's own columns covers, if not all. */
  constructor(
    protected readonly table: DataTable,
    private readonly version: StoredVersion = 'Current',
    private readonly subset?: Int32Array,
  ) {
    this.collation = table.store.collation;
  }

  column(reference: Reference): Operand {
    const { column, relation } = resolve(this.table, reference);
    if (!relation) return this.own(column);
    const read = versionReader(column, this.version);
    const { parent, child } = relation.link;
    return columnOperand(column.valueType, (row) => {
      const [first] = parent.rowsWith(this.keysAt(child, row), this.version);
      return first === undefined ? null : read(first);
    });
  }

  group(reference: Reference): Group {
    const { column, relation } = resolve(this.table, reference);
    const sumOf: Group['sumOf'] = this.version === 'Current' ? (rows) => column.store.vector.sumOf(rows) : undefined;
    const values = { type: column.valueType, valueAt: versionReader(column, this.version), sumOf };
    if (relation) {
      const { parent, child } = relation.link;
      return { ...values, rowsFor: (row) => child.rowsWith(this.keysAt(parent, row), this.version) };
    }
    const { store } = this.table;
    const rowsFor = (): Int32Array =>
      this.subset ?? store.rowsIn(this.version === 'Current' ? HAS_CURRENT : HAS_ORIGINAL);
    return { ...values, rowsFor, revision: () => store.changes.revision };
  }

  protected own(column: DataColumn): Operand {
    const operand = columnOperand(column.valueType, versionReader(column, this.version));
    if (this.version !== 'Current' || !(column.store.vector instanceof TextVector)) return operand;
    return { ...operand, perText: (compute) => memoizedByText(column, compute) };
  }

  protected keysAt(key: ColumnKey, row: number): Key[] {
    return key.at(row, this.version);
  }
}

/** Reads the values that a draft or an edit proposes, in place of a stored row's. */
class ProposedScope extends TableScope {
  constructor(
    table: DataTable,
    private readonly cell: CellReader,
  ) {
    super(table);
  }

  protected override own(column: DataColumn): Operand {
    return columnOperand(column.valueType, () => proposedValue(column, this.cell));
  }

  protected override keysAt(key: ColumnKey): Key[] {
    return key.read(this.cell);
  }
}

/** Evaluates a computed column's expression and converts the result to the column's type. */
export function computedReader(
  column: DataColumn,
  scope: Scope,
  tree = parseExpression(column.expression) as Node,
): ColumnReader {
  const operand = compile(tree, scope);
  if (column.dataType !== 'Object') return converted(operand, column.valueType, 0).evaluate;
  const read = typedReader(operand);
  return (row) => {
    const typed = read(row);
    return typed && boxed(typed);
  };
}

/** Only current values of computed columns are stored; original ones are worked out when asked for. */
export const originalReader = perSchema((column: DataColumn): ColumnReader =>
  column.isComputed
    ? computedReader(column, new TableScope(column.table, 'Original'))
    : (row) => column.store.valueAt(row, 'Original'),
);

export function versionReader(column: DataColumn, version: StoredVersion): ColumnReader {
  const { store } = column;
  return version === 'Original' ? originalReader(column) : (row) => store.vector.get(row);
}

export function proposedValue(column: DataColumn, cell: CellReader): Value {
  return column.isComputed ? computedReader(column, new ProposedScope(column.table, cell))(-1) : cell(column);
}

/** A column gets a new vector when its table is cleared or it is recomputed, and the memo must follow. */
function memoizedByText({ store }: DataColumn, compute: (text: string) => Value): ColumnReader {
  let vector: TextVector | undefined;
  let read: ColumnReader;
  return (row) => {
    if (store.vector !== vector) read = (vector = store.vector as TextVector).memoized(compute);
    return read(row);
  };
}
