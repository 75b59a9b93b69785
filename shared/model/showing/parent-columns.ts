import { parseExpression } from '../../expression/syntax/parser';
import { unlessItFails } from '../../expression/operand';
import { pulse } from '../../storage/pace';
import { sortRows } from '../../storage/ordering/sort-rows';
import { compareValues, Vector } from '../../storage/vectors/vector';
import type { Collation } from '../../values/collation';
import { ReadOnlyError } from '../../values/errors';
import { STRING } from '../../values/types/text';
import type { Key, Value } from '../../values/value-type';
import { resolve } from '../computed/binding';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataTable } from '../data-table';
import { ExtendedProperties } from '../schema/extended-properties';
import { isNullKey } from '../schema/link';
import { labelColumns, labelText } from './labels';
import type { ReadableColumn } from './readable-column';

/** A parent's values, by the ids of its children. It stores nothing, so rows that are not read cost nothing. */
class ParentVector extends Vector {
  readonly bytes = 0;
  private readonly keys: Key[];

  constructor(
    private readonly relation: DataRelation,
    private readonly own: () => Vector,
  ) {
    super(own().type);
    this.keys = relation.childColumns.map(() => null);
  }

  get(row: number): Value {
    const parent = this.parentOf(row);
    return parent < 0 ? null : this.own().get(parent);
  }

  set(): never {
    throw new ReadOnlyError(`That value belongs to ${this.relation.parentTable.name}.`);
  }

  reserve(): void {}

  /** Only the parents are sorted, and each child gets its parent's rank. */
  override orderKeys(rows: Int32Array, keys: Float64Array, collation: Collation): boolean {
    const vector = this.own();
    const parents = rows.map((row) => this.parentOf(row));
    const ranks = new Float64Array(this.relation.parentTable.store.idCount).fill(NaN);
    const used = Int32Array.from(new Set(parents)).filter((parent) => parent >= 0 && !vector.isNull(parent));
    sortRows(used, [{ vector, descending: false }], collation).forEach((parent, at, sorted) => {
      const isTied =
        at > 0 && compareValues(vector.type, vector.get(sorted[at - 1]), vector.get(parent), collation) === 0;
      ranks[parent] = isTied ? ranks[sorted[at - 1]] : at;
    });
    parents.forEach((parent, at) => (keys[at] = parent < 0 ? NaN : ranks[parent]));
    return true;
  }

  private parentOf(row: number): number {
    pulse();
    const { parent, child } = this.relation.link;
    child.readInto(this.keys, row);
    return isNullKey(this.keys) ? -1 : parent.index().find(this.keys);
  }
}

/** Several columns of a row as one text. */
class JoinedVector extends Vector {
  readonly bytes = 0;

  constructor(private readonly columns: readonly DataColumn[]) {
    super(STRING);
  }

  get(row: number): Value {
    return labelText(this.columns, row);
  }

  set(): never {
    throw new ReadOnlyError('A name is made of other columns.');
  }

  reserve(): void {}
}

/** One of a table's own columns, or by a name such as `Parent(Placed).City` one of its parent's. */
export function readableColumn(table: DataTable, name: string): ReadableColumn {
  const own = table.columns.tryGet(name);
  const tree = own ? undefined : unlessItFails(() => parseExpression(name));
  if (tree?.kind !== 'column' || tree.reference.hops.length !== 1) return own ?? table.columns.get(name);
  const { column, relations } = resolve(table, tree.reference);
  const { valueType, dataType, annotations, extendedProperties, path } = column;
  const vector = new ParentVector(relations[0], () => column.store.vector);
  return {
    name: `${column.table.name} ${column.name}`,
    path,
    table,
    valueType,
    dataType,
    annotations,
    extendedProperties,
    store: { vector },
  };
}

/** The relation whose parents' names stand beside a column. Of a key of several columns, that is the last. */
export function namingRelation(column: ReadableColumn): DataRelation | undefined {
  return column.table.parentRelations.find(
    ({ childColumns, parentTable, parentColumns }) =>
      childColumns.at(-1) === column && labelColumns(parentTable).some((one) => !parentColumns.includes(one)),
  );
}

/** The names that stand beside a foreign key. */
export function namesBeside(column: ReadableColumn): ReadableColumn | undefined {
  const relation = namingRelation(column);
  if (!relation) return undefined;
  const labels = labelColumns(relation.parentTable);
  const joined = new JoinedVector(labels);
  const isOneText = labels.length === 1 && labels[0].valueType === STRING;
  return {
    name: `${column.name} ${labels.length === 1 ? labels[0].name : 'Name'}`,
    path: column.path,
    table: column.table,
    valueType: STRING,
    dataType: 'String',
    annotations: {},
    extendedProperties: new ExtendedProperties(column.table),
    store: { vector: new ParentVector(relation, () => (isOneText ? labels[0].store.vector : joined)) },
  };
}

/** With each foreign key followed by its names. */
export function withNames(columns: readonly ReadableColumn[]): ReadableColumn[] {
  return columns.flatMap((column) => [column, namesBeside(column) ?? []].flat());
}
