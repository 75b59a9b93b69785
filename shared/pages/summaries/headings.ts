import { once } from '../../expression/operand';
import { compareValues } from '../../storage/vectors/vector';
import { LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import type { Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import type { Slice, Summary } from './definition';
import type { Tally } from './tally';

/** A row or column of a pivot table, or a part of a chart. */
export interface Heading {
  readonly kind: 'group' | 'other' | 'subtotal' | 'total';
  readonly cells: readonly number[];
  readonly above?: Heading;
  readonly field: number;
  /** The heading's groups. For "Other", the groups that it leaves out. */
  readonly groups: readonly number[];
}

/** Lays a tally's cells out. */
export class Headings {
  readonly all: Heading;
  private readonly ranks: (() => Int32Array)[];

  constructor(readonly tally: Tally) {
    this.all = { kind: 'total', cells: tally.cells, field: -1, groups: [] };
    this.ranks = tally.groupers.map((grouper) => once(() => grouper.ranks()));
  }

  rows(): Heading[] {
    const { rows, sort, top } = this.tally.summary;
    return this.outline(0, rows.length, sort, top);
  }

  columns(): Heading[] {
    const { summary, groupers } = this.tally;
    const found = this.outline(summary.rows.length, groupers.length, 'ascending', 0);
    if (found.length * summary.values.length <= LIMITS.summaryColumns) return found;
    throw new LimitError(
      `That makes ${counted(found.length * summary.values.length, 'column')}, and a summary has at most ${LIMITS.summaryColumns}. Move a field to the rows, or group it more widely.`,
    );
  }

  /** The groups of a field within a heading. With `top`, all but so many of the largest follow as one. */
  split(above: Heading, field: number, sort: Summary['sort'], top: number): Heading[] {
    const { groups, figures, table } = this.tally;
    const byGroup = new Map<number, number[]>();
    for (const cell of above.cells)
      if (!byGroup.get(groups[field][cell])?.push(cell)) byGroup.set(groups[field][cell], [cell]);
    const ranks = this.ranks[field]();
    const [{ type, of }] = figures;
    const needsSize = sort === 'largest' || sort === 'smallest' || top > 0;
    const parts = Array.from(byGroup, ([group, cells]) => ({ group, cells, size: needsSize ? of(cells) : null }));
    type Order = (a: (typeof parts)[number], b: (typeof parts)[number]) => number;
    const ascending: Order = (a, b) => ranks[a.group] - ranks[b.group];
    const bySize: Order = (a, b) => compareValues(type, a.size, b.size, table.store.collation);
    const orders: Record<Summary['sort'], Order> = {
      ascending,
      descending: (a, b) => ascending(b, a),
      largest: (a, b) => bySize(b, a) || ascending(a, b),
      smallest: (a, b) => bySize(a, b) || ascending(a, b),
    };
    const rest = top > 0 ? parts.sort(orders.largest).splice(top) : [];
    const kept = parts
      .sort(orders[sort])
      .map(({ group, cells }): Heading => ({ kind: 'group', cells, above, field, groups: [group] }));
    if (rest.length === 0) return kept;
    const others = rest.flatMap(({ cells }) => cells);
    return [...kept, { kind: 'other', cells: others, above, field, groups: parts.map(({ group }) => group) }];
  }

  /** One for each field down to its own. Null stands for a null. */
  labelsOf({ kind, above, field, groups }: Heading): (string | null)[] {
    if (!above) return ['Total'];
    const own = kind === 'other' ? 'Other' : this.tally.groupers[field].textOf(groups[0]);
    return [...(above.above ? this.labelsOf(above) : []), kind === 'subtotal' ? `${own ?? 'null'} total` : own];
  }

  /** What picks the rows behind it. */
  slicesOf({ kind, above, field, groups }: Heading): Slice[] {
    return above
      ? [...this.slicesOf(above), this.tally.groupers[field].sliceOf(groups, kind === 'other' || undefined)]
      : [];
  }

  /** Gives a row's values under these columns: for each column, each figure. Where no row lies, it is null. */
  across(columns: readonly Heading[]): (row: Heading) => Value[] {
    const { cells, figures } = this.tally;
    const placesOf = cells.map((): number[] => []);
    columns.forEach((column, at) => column.cells.forEach((cell) => placesOf[cell].push(at)));
    return (row) => {
      const shared = columns.map((): number[] => []);
      for (const cell of row.cells) for (const at of placesOf[cell]) shared[at].push(cell);
      return shared.flatMap((own) => figures.map(({ of }) => (own.length > 0 ? of(own) : null)));
    };
  }

  private outline(first: number, end: number, sort: Summary['sort'], top: number): Heading[] {
    const { subtotals, totals } = this.tally.summary;
    const under = (above: Heading, field: number): Heading[] =>
      this.split(above, field, sort, field === first ? top : 0).flatMap((one) =>
        field + 1 === end || one.kind === 'other'
          ? one
          : [...under(one, field + 1), ...(subtotals ? [{ ...one, kind: 'subtotal' } as const] : [])],
      );
    return first === end ? [this.all] : [...under(this.all, first), ...(totals ? [this.all] : [])];
  }
}
