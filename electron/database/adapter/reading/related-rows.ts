import { ArgumentError } from '../../../../shared/values/errors';
import { conditionFor, type KeyTest, keyTests } from './conditions';
import { isNamed, leadsTo } from '../mapping';
import type { Provider, SourceTable, Stored } from '../provider';

/** Which rows of a table are wanted. */
export interface RowSelection {
  readonly source: SourceTable;
  readonly where?: string;
  readonly related?: boolean;
}

export function isPartial({ where, related }: RowSelection): boolean {
  return !!where?.trim() || !!related;
}

/** A foreign key in one direction: from some columns of a table to the columns that they match in another. */
interface Step {
  readonly from: RowSelection;
  readonly places: readonly number[];
  readonly to: RowSelection;
  readonly columns: readonly string[];
  readonly followed: Set<string>;
}

/**
 * The rows of each table that belong to the filtered ones: their descendants, and every parent that any row needs.
 * Keys are followed from table to table, so only those rows are ever read.
 */
export async function relatedRows(
  provider: Provider,
  all: readonly RowSelection[],
  onBatch: () => void,
): Promise<Map<RowSelection, Stored[][]>> {
  const [down, up] = stepsAmong(all);
  const filtered = all.filter(({ where }) => where?.trim());
  if (filtered.length === 0)
    throw new ArgumentError('Related rows need a filter on some table, to say what they are related to.');
  // A filtered table below another one only narrows what comes down to it.
  const below = new Map(filtered.map((one) => [one, reachedFrom(one, down)]));
  const roots = filtered.filter(
    (one) => !one.related || !filtered.some((other) => below.get(other)?.has(one) && !below.get(one)?.has(other)),
  );

  const taken = new Map(all.map((one) => [one, { rows: [] as Stored[][], seen: new Set<string>() }]));
  const take = async (table: RowSelection, filter?: string, test?: KeyTest): Promise<Stored[][]> => {
    const { source } = table;
    const { rows, seen } = taken.get(table) as { rows: Stored[][]; seen: Set<string> };
    const key = source.primaryKey.length > 0 ? placesOf(source, source.primaryKey) : [...source.columns.keys()];
    const fresh: Stored[][] = [];
    for await (const batch of provider.read(source, undefined, conditionFor(provider, source, filter, test))) {
      onBatch();
      for (const row of batch) if (!seen.has(textOf(row, key))) fresh.push(row);
    }
    // Rows count as seen only after the read, since a table without a key may have the same row twice.
    for (const row of fresh) {
      rows.push(row);
      seen.add(textOf(row, key));
    }
    return fresh;
  };
  const follow = async (
    pending: [RowSelection, Stored[][]][],
    steps: readonly Step[],
    filters: boolean,
  ): Promise<void> => {
    for (const [table, rows] of pending) {
      for (const { places, to, columns, followed } of steps.filter(({ from }) => from === table)) {
        const keys: Stored[][] = [];
        for (const row of rows) {
          const text = textOf(row, places);
          if (places.some((at) => row[at] === null) || followed.has(text)) continue;
          followed.add(text);
          keys.push(places.map((at) => row[at]));
        }
        for (const test of keyTests(columns, keys))
          pending.push([to, await take(to, filters && !roots.includes(to) ? to.where : undefined, test)]);
      }
    }
  };

  const seeds: [RowSelection, Stored[][]][] = [];
  for (const root of roots) seeds.push([root, await take(root, root.where)]);
  await follow(seeds, down, true);
  for (const whole of all.filter((one) => !one.related && !filtered.includes(one))) await take(whole);
  await follow(
    Array.from(taken, ([table, { rows }]) => [table, [...rows]]),
    up,
    false,
  );
  return new Map(Array.from(taken, ([table, { rows }]) => [table, rows]));
}

function stepsAmong(all: readonly RowSelection[]): [down: Step[], up: Step[]] {
  const down: Step[] = [];
  const up: Step[] = [];
  for (const child of all) {
    for (const key of child.source.foreignKeys) {
      const parent = all.find((one) => leadsTo(key, one));
      if (!parent) continue;
      const above = key.parentColumns.length > 0 ? key.parentColumns : parent.source.primaryKey;
      if (child.related)
        down.push({
          from: parent,
          places: placesOf(parent.source, above),
          to: child,
          columns: key.columns,
          followed: new Set(),
        });
      if (parent.related)
        up.push({
          from: child,
          places: placesOf(child.source, key.columns),
          to: parent,
          columns: above,
          followed: new Set(),
        });
    }
  }
  return [down, up];
}

function reachedFrom(start: RowSelection, steps: readonly Step[]): Set<RowSelection> {
  const reached = new Set([start]);
  for (const table of reached) for (const { from, to } of steps) if (from === table) reached.add(to);
  return reached;
}

function placesOf(source: SourceTable, names: readonly string[]): number[] {
  return names.map((name) => source.columns.findIndex((column) => isNamed(column, name, source)));
}

function textOf(row: readonly Stored[], places: readonly number[]): string {
  return places.map((at) => `${typeof row[at]} ${String(row[at])}`).join('\0');
}
