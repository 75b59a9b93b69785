import type { RowNode } from './row-tree';

/** From one power of two to the next. */
const SINGLE_STEPS = 2 ** 23;
const DOUBLE_STEPS = 2 ** 52;

/** Adding a node's terms one by one to `start` gave `end`, and the running sum stayed between `low` and `high`. */
interface Pass {
  readonly start: number;
  /** The power of two next to the start on the side of zero, with its sign. */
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
export class FloatSum<Known extends object> {
  /** By what is known of a node, which goes when the node changes. Two passes serve an even and an odd start. */
  private readonly kept = new WeakMap<Known, { readonly terms: number[]; passes: Pass[] }>();

  constructor(
    private readonly termAt: (row: number) => number | null,
    private readonly isSingle = false,
  ) {}

  /** All the nodes must have their `known`. */
  of(root: RowNode<Known>): number {
    return this.through(root, 0).end;
  }

  private through({ known, rows, nodes }: RowNode<Known>, start: number): Pass {
    let kept = this.kept.get(known as Known);
    if (!kept) this.kept.set(known as Known, (kept = { terms: rows.map((row) => this.termAt(row) ?? 0), passes: [] }));
    for (const earlier of kept.passes) {
      const pass = startedAt(earlier, start, this.isSingle ? SINGLE_STEPS : DOUBLE_STEPS);
      if (pass) return pass;
    }
    const power = Math.sign(start) * 2 ** Math.floor(Math.log2(Math.abs(start)));
    const pass = { start, power, end: start, low: start, high: start };
    for (const below of nodes) {
      const { end, low, high } = this.through(below, pass.end);
      goOn(pass, end, low, high);
    }
    for (const term of kept.terms) {
      const end = this.isSingle ? Math.fround(pass.end + term) : pass.end + term;
      goOn(pass, end, end, end);
    }
    kept.passes = [pass, ...kept.passes.slice(0, 1)];
    return pass;
  }
}

function goOn(pass: Pass, end: number, low: number, high: number): void {
  pass.end = end;
  pass.low = Math.min(pass.low, low);
  pass.high = Math.max(pass.high, high);
}

/** The same pass from another start, if that is sure to round alike. */
function startedAt(pass: Pass, start: number, steps: number): Pass | undefined {
  if (Object.is(start, pass.start)) return pass;
  const { power } = pass;
  const shift = start - pass.start;
  const low = pass.low + shift;
  const high = pass.high + shift;
  const staysBetween =
    liesAfter(power, start, start) && liesAfter(power, pass.low, pass.high) && liesAfter(power, low, high);
  // Ties round to the even neighbour.
  const isEven = Number.isInteger(((shift / power) * steps) / 2);
  return staysBetween && isEven ? { start, power, end: pass.end + shift, low, high } : undefined;
}

/** Whether a range lies between a power of two and the next. */
function liesAfter(power: number, low: number, high: number): boolean {
  return low > Math.min(power, 2 * power) && high < Math.max(power, 2 * power);
}
