import { idsOf, type RowList } from '../storage/row-list';
import { grown } from '../storage/vectors/vector';
import type { Collation } from '../values/collation';
import { Decimal } from '../values/decimal';
import { identical } from '../values/type-list';
import { DECIMAL } from '../values/types/decimal';
import type { Value } from '../values/value-type';
import { aggregator, exactTotal, valuesOf } from './aggregates';
import type { Group } from './operand';
import type { AggregateName } from './tree';

const PART_ROWS = 128;
/** How many parts make one of the next level. */
const BRANCHES = 8;
/** With more places, a sum of safe parts could need rounding, which depends on the order. */
const MOST_PLACES = 8;

/** The children of a table's rows. */
export interface Families {
  readonly store: {
    readonly changes: { readonly revision: number; since(revision: number): Set<number> | null };
    readonly capacity: number;
    inTableOrder(rows: number[]): number[];
  };
  /** A text that a parent shares with just its children. */
  ofParent(row: number): string;
  /** Undefined for a row that is no longer current. */
  ofChild(row: number): string | undefined;
}

/** What is known of some rows. */
interface Part {
  /** Of those that have a value. */
  readonly count: number;
  /** Undefined where it is too long to be the same in any order. */
  readonly sum?: Decimal;
  /** The first row with the least or the greatest value. */
  readonly best?: number;
}

interface Tree {
  readonly leaves: Leaf[];
  readonly levels: Part[][];
  /** Places among the leaves. */
  readonly stale: Set<number>;
}

interface Leaf {
  readonly tree: Tree;
  readonly place: number;
  /** From 1, among the leaves of all trees. */
  readonly number: number;
  rows: Int32Array;
}

type Members = Pick<Group, 'type' | 'valueAt' | 'sumOf'>;

/**
 * Keeps an aggregate of each large family as a tree of parts, so that a child that changes, comes or goes costs the
 * parts that it is in. That is done only where the order of working makes no difference.
 */
export class PartialAggregates {
  private readonly trees = new Map<string, Tree>();
  private leaves: Leaf[] = [];
  /** By row, the number of its leaf. */
  private homes = new Int32Array(0);
  private revision = 0;

  private constructor(
    private readonly name: AggregateName,
    private readonly members: Members,
    private readonly families: Families,
    private readonly collation: Collation,
  ) {}

  static of(
    name: AggregateName,
    members: Members,
    families: Families,
    collation: Collation,
  ): PartialAggregates | undefined {
    const isExact = members.type.family === 'integer' || members.type.family === 'decimal';
    const suits = ['Count', 'Min', 'Max'].includes(name) || (['Sum', 'Avg'].includes(name) && isExact);
    return suits ? new PartialAggregates(name, members, families, collation) : undefined;
  }

  /** Undefined where the long way must be taken. `children` is called only while the family has no tree. */
  valueFor(parent: number, children: () => RowList): Value | undefined {
    this.catchUp();
    const known = this.trees.size > 0 ? this.trees.get(this.families.ofParent(parent)) : undefined;
    const tree = known ?? this.planted(parent, children());
    if (!tree) return undefined;
    const { count, sum, best } = this.rootOf(tree);
    if (this.name === 'Count') return count;
    if (count === 0) return null;
    if (best !== undefined) return this.members.valueAt(best);
    return sum && sum.scale <= MOST_PLACES ? exactTotal(sum, count, this.members.type, this.name === 'Avg') : undefined;
  }

  private planted(parent: number, children: RowList): Tree | undefined {
    if (children.length < BRANCHES * PART_ROWS) return undefined;
    const [tree, rows] = [{ leaves: [], levels: [], stale: new Set<number>() }, idsOf(children)];
    this.homes = grown(this.homes, this.families.store.capacity);
    for (let at = 0; at < rows.length; at += PART_ROWS) {
      const some = rows.subarray(at, at + PART_ROWS);
      const { number } = this.addLeaf(tree, some);
      for (let place = 0; place < some.length; place++) this.homes[some[place]] = number;
    }
    this.trees.set(this.families.ofParent(parent), tree);
    return tree;
  }

  private addLeaf(tree: Tree, rows: Int32Array): Leaf {
    const leaf = { tree, place: tree.leaves.length, number: this.leaves.length + 1, rows };
    tree.leaves.push(leaf);
    tree.stale.add(leaf.place);
    this.leaves.push(leaf);
    return leaf;
  }

  private catchUp(): void {
    const { changes, capacity } = this.families.store;
    const touched =
      this.trees.size > 0 && this.revision !== changes.revision ? changes.since(this.revision) : undefined;
    this.revision = changes.revision;
    if (touched === null) {
      this.trees.clear();
      [this.leaves, this.homes] = [[], new Int32Array(0)];
    } else if (touched) {
      this.homes = grown(this.homes, capacity);
      for (const row of touched) this.rehouse(row);
    }
  }

  private rehouse(row: number): void {
    const old = this.leaves[this.homes[row] - 1] as Leaf | undefined;
    const tree = this.trees.get(this.families.ofChild(row) ?? '');
    old?.tree.stale.add(old.place);
    if (old?.tree === tree) return;
    if (old) old.rows = old.rows.filter((other) => other !== row);
    this.homes[row] = 0;
    if (!tree) return;
    const last = tree.leaves[tree.leaves.length - 1];
    const leaf = last.rows.length < PART_ROWS ? last : this.addLeaf(tree, new Int32Array(0));
    leaf.rows = grown(leaf.rows, leaf.rows.length + 1).fill(row, -1);
    tree.stale.add(leaf.place);
    this.homes[row] = leaf.number;
  }

  private rootOf({ leaves, levels, stale }: Tree): Part {
    let [level, places] = [0, stale];
    for (; level === 0 || levels[level - 1].length > 1; level++) {
      const parts = (levels[level] ??= []);
      for (const place of places) {
        parts[place] =
          level === 0
            ? this.partOf(leaves[place].rows)
            : this.joined(levels[level - 1].slice(place * BRANCHES, (place + 1) * BRANCHES));
      }
      places = new Set(Array.from(places, (place) => Math.floor(place / BRANCHES)));
    }
    // Not sooner, since a value may fail.
    stale.clear();
    return levels[level - 1][0];
  }

  private partOf(rows: Int32Array): Part {
    const { type, valueAt, sumOf } = this.members;
    if (this.name === 'Min' || this.name === 'Max') return this.bestOf(Array.from(rows));
    const quick = this.name === 'Sum' ? sumOf?.(rows, true) : undefined;
    if (quick !== undefined) return { count: 1, sum: quick instanceof Decimal ? quick : Decimal.from(quick as bigint) };
    let sum: Decimal | undefined = this.name === 'Count' ? undefined : Decimal.from(0);
    const count = valuesOf(rows, valueAt)((value) => (sum &&= safeSum(sum, DECIMAL.convert(value, type))));
    return { count, sum };
  }

  private joined(parts: readonly Part[]): Part {
    if (this.name === 'Min' || this.name === 'Max') return this.bestOf(parts.flatMap(({ best }) => best ?? []));
    return parts.reduce((a, b) => ({ count: a.count + b.count, sum: a.sum && b.sum && safeSum(a.sum, b.sum) }));
  }

  /** Of equal values, such as 1.0 and 1.00, the first in the table wins. */
  private bestOf(rows: number[]): Part {
    const { type, valueAt } = this.members;
    const values = this.families.store.inTableOrder(rows).map(valueAt);
    const best = aggregator(this.name, type, this.collation)?.reduce(valuesOf([...values.keys()], (at) => values[at]));
    return best === null
      ? { count: 0 }
      : { count: 1, best: rows[values.findIndex((one) => identical(one, best as Value))] };
  }
}

function safeSum(a: Decimal, b: Decimal): Decimal | undefined {
  const sum = typeof b.units === 'number' ? a.add(b) : undefined;
  return typeof sum?.units === 'number' ? sum : undefined;
}
