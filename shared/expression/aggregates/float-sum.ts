import type { RowNode } from './row-tree';

/** How many floats lie from one power of two to the next. */
const SINGLE_STEPS = 2 ** 23;
const DOUBLE_STEPS = 2 ** 52;

/** Adding a node's terms one by one to `start` gave `end`, and the running sum stayed between `low` and `high`. */
interface Pass {
  readonly start: number;
  /** The nearest power of two between `start` and zero, with the sign of `start`. */
  readonly power: number;
  end: number;
  low: number;
  high: number;
}

/**
 * The sum of floats in their order, to the last bit, without adding them all again after a change.
 *
 * Between two neighbouring powers of two, floats are evenly spaced. While a running sum stays there, starting an even
 * number of steps higher rounds each term as before, and so ends as many steps higher. Only the nodes in which the sum
 * crosses a power of two must be gone through again.
 */
export class FloatSum<Cached extends object> {
  /**
   * Keyed by a node's `cached` object, which is replaced when the node changes. Two passes cover an even and an odd
   * start.
   */
  private readonly cache = new WeakMap<Cached, { readonly terms: number[]; passes: Pass[] }>();

  constructor(
    private readonly termAt: (row: number) => number | null,
    private readonly isSingle = false,
  ) {}

  /** Every node of the tree must have its `cached` set. */
  of(root: RowNode<Cached>): number {
    return this.passThrough(root, 0).end;
  }

  private passThrough({ cached, rows, nodes }: RowNode<Cached>, start: number): Pass {
    let entry = this.cache.get(cached as Cached);
    if (!entry) {
      entry = { terms: rows.map((row) => this.termAt(row) ?? 0), passes: [] };
      this.cache.set(cached as Cached, entry);
    }
    for (const earlier of entry.passes) {
      const pass = shiftedPass(earlier, start, this.isSingle ? SINGLE_STEPS : DOUBLE_STEPS);
      if (pass) return pass;
    }
    const power = Math.sign(start) * 2 ** Math.floor(Math.log2(Math.abs(start)));
    const pass = { start, power, end: start, low: start, high: start };
    for (const below of nodes) {
      const { end, low, high } = this.passThrough(below, pass.end);
      extendPass(pass, end, low, high);
    }
    for (const term of entry.terms) {
      const end = this.isSingle ? Math.fround(pass.end + term) : pass.end + term;
      extendPass(pass, end, end, end);
    }
    entry.passes = [pass, ...entry.passes.slice(0, 1)];
    return pass;
  }
}

function extendPass(pass: Pass, end: number, low: number, high: number): void {
  pass.end = end;
  pass.low = Math.min(pass.low, low);
  pass.high = Math.max(pass.high, high);
}

/** The same pass from another start, or undefined if its terms might round differently from there. */
function shiftedPass(pass: Pass, start: number, steps: number): Pass | undefined {
  if (Object.is(start, pass.start)) return pass;
  const { power } = pass;
  const shift = start - pass.start;
  const low = pass.low + shift;
  const high = pass.high + shift;
  const staysBetween =
    liesInBinade(power, start, start) && liesInBinade(power, pass.low, pass.high) && liesInBinade(power, low, high);
  // Ties round to the even neighbour.
  const isEven = Number.isInteger(((shift / power) * steps) / 2);
  return staysBetween && isEven ? { start, power, end: pass.end + shift, low, high } : undefined;
}

/** Whether a range lies between a power of two and the next. */
function liesInBinade(power: number, low: number, high: number): boolean {
  return low > Math.min(power, 2 * power) && high < Math.max(power, 2 * power);
}
