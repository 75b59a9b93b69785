import { compile } from '../../expression/compile';
import { convertOperand } from '../../expression/functions/dot-net';
import {
  columnOperand,
  type Descent,
  type Group,
  type Operand,
  type Scope,
  typedReader,
} from '../../expression/operand';
import { parseExpression } from '../../expression/syntax/parser';
import type { Node, Reference } from '../../expression/syntax/tree';
import { HAS_CURRENT, HAS_ORIGINAL, type StoredVersion } from '../../storage/row-state';
import { TextVector } from '../../storage/vectors/text-vector';
import type { Collation } from '../../values/collation';
import { boxed } from '../../values/types/object';
import type { Key, Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import { ownCollationOf } from '../schema/database-traits';
import type { CellReader, ColumnKey, Link } from '../schema/link';
import { resolve, type Target } from './binding';
import { DescentScope } from './descent';
import { Sums } from '../../storage/sums';
import { blockReader, childSums } from './column-blocks';
import type { Families } from '../../expression/aggregates/partial-aggregates';
import type { RowList } from '../../storage/row-list';

export type ColumnReader = (row: number) => Value;

/** Up to this many, adding values one by one is quicker than setting up a block. */
const FEW_ROWS = 32;

/** Lets an expression read one version of a table's rows, and the same version of related rows. */
export class TableScope implements Scope {
  readonly collation: Collation;
  private queryTime: number | undefined;

  /** @param subset The rows that an aggregate of the table's own columns covers, if not all. */
  constructor(
    protected readonly table: DataTable,
    private readonly version: StoredVersion = 'Current',
    private readonly subset?: Int32Array,
  ) {
    this.collation = table.store.collation;
  }

  resolve(reference: Reference): Target {
    return resolve(this.table, reference);
  }

  column(reference: Reference): Operand {
    const { column, relations } = this.resolve(reference);
    const collation = ownCollationOf(column);
    if (relations.length === 0) return collation ? { ...this.ownColumn(column), collation } : this.ownColumn(column);
    const { parent, child } = relations[0].link;
    const read = this.readerUp(relations.slice(1), column);
    const operand = columnOperand(column.valueType, (row) => {
      const [first] = parent.rowsWith(this.keysAt(child, row), this.version);
      return first === undefined ? null : read(first);
    });
    return collation ? { ...operand, collation } : operand;
  }

  /** Reads a column of the row that these relations lead up to from a stored row. */
  readerUp(relations: readonly DataRelation[], column: DataColumn): ColumnReader {
    return relations.reduceRight<ColumnReader>(
      (read, { link }) =>
        (row) => {
          const [first] = link.parentsOf(row, this.version);
          return first === undefined ? null : read(first);
        },
      versionReader(column, this.version),
    );
  }

  /** @param isOwn Whether the row is the one that the expression is for, which may be a draft. */
  childrenOf({ parent, child }: Link, row: number, isOwn = true): Int32Array {
    const keys = isOwn ? this.keysAt(parent, row) : parent.at(row, this.version);
    return this.version === 'Current'
      ? child.currentRowsWith(keys)
      : new Int32Array(child.rowsWith(keys, this.version));
  }

  descend(references: readonly Reference[], at: number): Descent {
    return new DescentScope(this, references, at);
  }

  familiesOf({ parent, child }: Link): Families | undefined {
    const { store } = child.table;
    const nameOf = (keys: Key[]): string => JSON.stringify(keys.map((key) => [typeof key, String(key)]));
    const ofChild = (row: number): string | undefined =>
      store.stateOf(row) & HAS_CURRENT ? nameOf(child.at(row)) : undefined;
    return this.version === 'Current'
      ? { store, ofParent: (row) => nameOf(this.keysAt(parent, row)), ofChild }
      : undefined;
  }

  /** Outside a change, all the rows of a query see one time. */
  now(): number {
    const { journal, clock } = this.table.workspace;
    if (journal.inTransaction) return clock.now();
    this.queryTime ??= clock.now();
    return this.queryTime;
  }

  group(reference: Reference): Group {
    const { column, relations } = this.resolve(reference);
    const relation = relations.at(0);
    const canAdd = this.version === 'Current' && Sums.canAdd(column.valueType);
    const values: Pick<Group, 'type' | 'valueAt' | 'sumOf'> = {
      type: column.valueType,
      valueAt: versionReader(column, this.version),
      sumOf: (rows, isPart) =>
        canAdd && (rows.length > FEW_ROWS || isPart) ? Sums.ofAll(column.store.vector, rows) : undefined,
    };
    if (relation) {
      const { link } = relation;
      return {
        ...values,
        rowsFor: (row) => this.childrenOf(link, row),
        families: this.familiesOf(link),
        sums: canAdd ? () => childSums(link, column) : undefined,
      };
    }
    const { store } = this.table;
    const rowsFor = (): RowList => this.subset ?? store.scan(this.version === 'Current' ? HAS_CURRENT : HAS_ORIGINAL);
    return { ...values, rowsFor, revision: () => store.changes.revision };
  }

  protected ownColumn(column: DataColumn): Operand {
    const operand = columnOperand(column.valueType, versionReader(column, this.version));
    if (this.version !== 'Current') return operand;
    if (column.store.vector instanceof TextVector)
      return {
        ...operand,
        texts: () => column.store.vector as TextVector,
        perText: (compute) => memoizedByText(column, compute),
      };
    return { ...operand, numbers: () => blockReader(column) };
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

  protected override ownColumn(column: DataColumn): Operand {
    return columnOperand(column.valueType, () => proposedValue(column, this.cell));
  }

  protected override keysAt(key: ColumnKey): Key[] {
    return key.read(this.cell);
  }
}

/** A computed column's expression, with the result converted to the column's type. */
export function computedOperand(
  column: DataColumn,
  scope: Scope,
  tree = parseExpression(column.expression) as Node,
): Operand {
  const operand = compile(tree, scope);
  if (column.dataType !== 'Object') return convertOperand(operand, column.valueType, 0);
  const read = typedReader(operand);
  const evaluate: ColumnReader = (row) => {
    const typed = read(row);
    return typed && boxed(typed);
  };
  return { type: column.valueType, evaluate };
}

/** Only current values of computed columns are stored; original ones are worked out when asked for. */
export const originalReader = perSchema((column: DataColumn): ColumnReader =>
  column.isComputed
    ? computedOperand(column, new TableScope(column.table, 'Original')).evaluate
    : (row) => column.store.valueAt(row, 'Original'),
);

export function versionReader(column: DataColumn, version: StoredVersion): ColumnReader {
  const { store } = column;
  return version === 'Original' ? originalReader(column) : (row) => store.vector.get(row);
}

export function proposedValue(column: DataColumn, cell: CellReader): Value {
  return column.isComputed ? computedOperand(column, new ProposedScope(column.table, cell)).evaluate(-1) : cell(column);
}

/** A column gets a new vector when its table is cleared or it is recomputed, and the memo must follow. */
function memoizedByText({ store }: DataColumn, compute: (text: string) => Value): ColumnReader {
  let vector: TextVector | undefined;
  let read: ColumnReader;
  return (row) => {
    if (store.vector !== vector) {
      vector = store.vector as TextVector;
      read = vector.memoized(compute);
    }
    return read(row);
  };
}
