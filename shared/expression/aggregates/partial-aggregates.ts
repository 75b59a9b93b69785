import { idsOf, type RowList } from '../../storage/row-list';
import type { Collation } from '../../values/collation';
import { Decimal } from '../../values/decimal';
import { DOUBLE } from '../../values/types/floats';
import { isNumeric, type Value } from '../../values/value-type';
import { addsAsSingles, aggregator, asDecimal, exactTotal, floatTotal, varianceFromSums, valuesOf } from './aggregates';
import { FloatSum } from './float-sum';
import type { Group } from '../operand';
import { LEAST_TREE_ROWS, type RowNode, RowTree } from './row-tree';
import type { AggregateName } from '../syntax/tree';

/** A Decimal with fewer units than this needs no rounding. */
const MOST_UNITS = 7e28;

/** The children of a table's rows. */
export interface Families {
  readonly store: {
    readonly changes: { readonly revision: number; since(revision: number): Set<number> | null };
    readonly idCount: number;
    rankOf(row: number): number;
  };
  /** A key that a parent shares with its children and with no other row. */
  ofParent(row: number): string;
  /** The key of the child's family. Undefined for a row that is no longer current. */
  ofChild(row: number): string | undefined;
}

interface ExactSum {
  readonly value: Decimal;
  /** No running sum on the way to `value` was further from zero than this. */
  readonly size: number;
}

/** The partial result for the rows of one node. */
interface Part {
  /** How many of the rows have a value. */
  readonly count: number;
  /** Undefined if the sum could need rounding, because then it depends on the order of addition. */
  readonly sum?: ExactSum;
  /** The least or the greatest value. */
  readonly best?: Value;
}

type Members = Pick<Group, 'type' | 'valueAt' | 'sumOf'>;

/**
 * Keeps the aggregate of each large family as a tree of partial results, so that a change to one child recomputes
 * only the nodes above it. The result always equals that of going through the children in table order.
 */
export class PartialAggregates {
  private readonly trees = new Map<string, RowTree<Part>>();
  private leaves: (RowNode<Part> | undefined)[] = [];
  private revision = 0;
  private readonly floats: FloatSum<Part>;
  private readonly squares = new FloatSum<Part>((row) => squared(this.floatAt(row)));
  private readonly addsExactly: boolean;

  private constructor(
    private readonly name: AggregateName,
    private readonly members: Members,
    private readonly families: Families,
    private readonly collation: Collation,
  ) {
    this.floats = new FloatSum((row) => this.floatAt(row), addsAsSingles(name, members.type));
    this.addsExactly = (name === 'Sum' || name === 'Avg') && members.type.family !== 'float';
  }

  static of(
    name: AggregateName,
    members: Members,
    families: Families,
    collation: Collation,
  ): PartialAggregates | undefined {
    // The deviation of durations needs their mean first.
    const suits = name !== 'StDev' || isNumeric(members.type);
    return suits ? new PartialAggregates(name, members, families, collation) : undefined;
  }

  /**
   * Undefined if the caller must go through the children itself. `children` is called only while the family has no
   * tree.
   */
  valueFor(parent: number, children: () => RowList): Value | undefined {
    this.catchUp();
    const tree = this.trees.size > 0 ? this.trees.get(this.families.ofParent(parent)) : undefined;
    const root = (tree ?? this.buildTree(parent, children()))?.root;
    if (!root) return undefined;
    const { count, sum, best } = this.partOf(root);
    const { name, members } = this;
    if (name === 'Count') return count;
    if (count === 0) return null;
    if (name === 'Min' || name === 'Max') return best;
    if (this.addsExactly) return sum && exactTotal(sum.value, count, members.type, name === 'Avg');
    if (name === 'Sum' || name === 'Avg') return floatTotal(this.floats.of(root), count, members.type, name === 'Avg');
    return varianceFromSums(this.floats.of(root), this.squares.of(root), count, name === 'StDev');
  }

  private buildTree(parent: number, children: RowList): RowTree<Part> | undefined {
    if (children.length < LEAST_TREE_ROWS) return undefined;
    this.makeRoom();
    const tree = new RowTree(idsOf(children), this.leaves, (row) => this.families.store.rankOf(row));
    this.trees.set(this.families.ofParent(parent), tree);
    return tree;
  }

  private catchUp(): void {
    const { changes } = this.families.store;
    const touched = this.trees.size > 0 && this.revision !== changes.revision ? changes.since(this.revision) : [];
    this.revision = changes.revision;
    if (!touched) {
      this.trees.clear();
      this.leaves = [];
      return;
    }
    if (this.trees.size > 0) this.makeRoom();
    // Remove all rows before inserting any: a row that has moved would mislead the search for another row's place.
    for (const row of touched) RowTree.remove(this.leaves, row);
    for (const row of touched) this.trees.get(this.families.ofChild(row) ?? '')?.insert(row);
  }

  /** Grows `leaves` in order, because V8 turns an array that is filled out of order into a slow dictionary. */
  private makeRoom(): void {
    while (this.leaves.length < this.families.store.idCount) this.leaves.push(undefined);
  }

  private partOf(node: RowNode<Part>): Part {
    node.cached ??=
      node.nodes.length > 0 ? this.combine(node.nodes.map((below) => this.partOf(below))) : this.ofRows(node.rows);
    return node.cached;
  }

  private ofRows(rows: number[]): Part {
    const { type, valueAt, sumOf } = this.members;
    if (this.name === 'Min' || this.name === 'Max') return this.bestOf(rows.map(valueAt));
    const fastSum = this.addsExactly && this.name === 'Sum' ? sumOf?.(new Int32Array(rows), true) : undefined;
    if (fastSum !== undefined) {
      const value = fastSum instanceof Decimal ? fastSum : Decimal.from(fastSum as bigint);
      return { count: 1, sum: { value, size: Number.MAX_SAFE_INTEGER / 10 ** value.scale } };
    }
    let sum: ExactSum | undefined = this.addsExactly ? sumOfOne(Decimal.from(0)) : undefined;
    const count = valuesOf(
      rows,
      valueAt,
    )((value) => {
      sum &&= added(sum, sumOfOne(asDecimal(value, type)));
    });
    return { count, sum };
  }

  private combine(parts: readonly Part[]): Part {
    if (this.name === 'Min' || this.name === 'Max') return this.bestOf(parts.map(({ best }) => best ?? null));
    const count = parts.reduce((total, part) => total + part.count, 0);
    return { count, sum: parts.map(({ sum }) => sum).reduce((a, b) => a && b && added(a, b)) };
  }

  private bestOf(values: readonly Value[]): Part {
    const present = valuesOf([...values.keys()], (at) => values[at]);
    const best = aggregator(this.name, this.members.type, this.collation)?.reduce(present);
    return { count: best === null ? 0 : 1, best };
  }

  private floatAt(row: number): number | null {
    const value = this.members.valueAt(row);
    return value === null ? null : DOUBLE.convert(value, this.members.type);
  }
}

function squared(number: number | null): number | null {
  return number && number * number;
}

function sumOfOne(value: Decimal): ExactSum {
  return { value, size: Math.abs(value.toNumber()) };
}

function added(a: ExactSum, b: ExactSum): ExactSum | undefined {
  const size = a.size + b.size;
  const fits = size * 10 ** Math.max(a.value.scale, b.value.scale) < MOST_UNITS;
  return fits ? { value: a.value.add(b.value), size } : undefined;
}
