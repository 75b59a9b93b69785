import { sameItems } from '../storage/lists';
import type { ColumnDesign, Design, WholeTableDesign } from './design';
import type { DesignEffect } from './effects';

type Placed<T> = { readonly design: T; readonly position: number };

/** The effects that turn one design into another. Keys and relations go first and come last, so that none lacks its columns. */
export function designEffects(before: Design, after: Design): DesignEffect[] {
  if (before === after) return [];
  const tables = matchById(before.tables, after.tables, ({ table }) => table.id);
  const relations = matchWhole(before.relations, after.relations);
  const pairs = [
    ...tables.removed.map(({ design }) => [design, emptied(design)]),
    ...tables.kept,
    ...tables.added.map(({ design }) => [emptied(design), design]),
  ];
  const constraints = pairs.map(([old, now]) => ({
    table: now.table.id,
    ...matchWhole(old.constraints, now.constraints),
  }));

  const effects: DesignEffect[] = [];
  for (const relation of relations.removed) effects.push({ kind: 'relationRemoved', ...relation });
  for (const { table, removed } of constraints) {
    for (const constraint of removed) effects.push({ kind: 'constraintRemoved', table, ...constraint });
  }
  for (const { design, position } of tables.removed) {
    effects.push(...columnEffects(design.table.id, design.columns, []));
    effects.push({ kind: 'tableRemoved', design: design.table, position });
  }
  if (!isSame(before.set, after.set)) effects.push({ kind: 'dataSetUpdated', before: before.set, after: after.set });
  for (const [old, now] of tables.kept) effects.push(...tableEffects(old, now));
  if (tables.reordering) effects.push({ kind: 'tablesReordered', ...tables.reordering });
  for (const { design, position } of tables.added) {
    effects.push({ kind: 'tableAdded', design: design.table, position });
    effects.push(...columnEffects(design.table.id, [], design.columns));
  }
  for (const { table, added } of constraints) {
    for (const constraint of added) effects.push({ kind: 'constraintAdded', table, ...constraint });
  }
  for (const relation of relations.added) effects.push({ kind: 'relationAdded', ...relation });
  return effects;
}

function* tableEffects(old: WholeTableDesign, now: WholeTableDesign): Generator<DesignEffect> {
  const { id: table, name: oldName, ...before } = old.table;
  const { id: _id, name, ...after } = now.table;
  if (name !== oldName) yield { kind: 'tableRenamed', table, before: oldName, after: name };
  if (!isSame(before, after)) yield { kind: 'tableUpdated', table, before, after };
  yield* columnEffects(table, old.columns, now.columns);
}

function* columnEffects(
  table: number,
  oldColumns: readonly ColumnDesign[],
  newColumns: readonly ColumnDesign[],
): Generator<DesignEffect> {
  const { removed, kept, reordering, added } = matchById(oldColumns, newColumns, ({ id }) => id);
  for (const column of removed) yield { kind: 'columnRemoved', table, ...column };
  for (const [old, now] of kept) {
    const { id: column, name: oldName, ...before } = old;
    const { id: _id, name, ...after } = now;
    if (name !== oldName) yield { kind: 'columnRenamed', table, column, before: oldName, after: name };
    if (!isSame(before, after)) yield { kind: 'columnUpdated', table, column, before, after };
  }
  if (reordering) yield { kind: 'columnsReordered', table, ...reordering };
  for (const column of added) yield { kind: 'columnAdded', table, ...column };
}

interface Matching<T, Id> {
  /** Last first, so that each position still holds when its turn comes. */
  readonly removed: Placed<T>[];
  readonly kept: [before: T, after: T][];
  /** The ids of the items that are kept, if their order has changed. */
  readonly reordering: { before: Id[]; after: Id[] } | undefined;
  readonly added: Placed<T>[];
}

function matchById<T, Id>(before: readonly T[], after: readonly T[], idOf: (item: T) => Id): Matching<T, Id> {
  const oldById = new Map(before.map((item) => [idOf(item), item]));
  const newById = new Map(after.map((item) => [idOf(item), item]));
  const oldOrder = [...oldById.keys()].filter((id) => newById.has(id));
  const newOrder = [...newById.keys()].filter((id) => oldById.has(id));
  return {
    removed: placed(before)
      .filter(({ design }) => !newById.has(idOf(design)))
      .reverse(),
    kept: newOrder.map((id) => [oldById.get(id) as T, newById.get(id) as T]),
    reordering: sameItems(oldOrder, newOrder) ? undefined : { before: oldOrder, after: newOrder },
    added: placed(after).filter(({ design }) => !oldById.has(idOf(design))),
  };
}

/** Keys and relations hold no data, so one that has changed is removed and added again. */
function matchWhole<T>(before: readonly T[], after: readonly T[]): Pick<Matching<T, string>, 'removed' | 'added'> {
  const { removed, added, reordering } = matchById(before, after, (item) => JSON.stringify(item));
  return reordering ? { removed: placed(before).reverse(), added: placed(after) } : { removed, added };
}

function placed<T>(designs: readonly T[]): Placed<T>[] {
  return designs.map((design, position) => ({ design, position }));
}

function emptied({ table }: WholeTableDesign): WholeTableDesign {
  return { table, columns: [], constraints: [] };
}

function isSame(first: object, second: object): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}
