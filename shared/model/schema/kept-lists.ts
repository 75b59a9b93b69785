import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { DataSet } from '../data-set';

// Summaries and queries lie in extended properties of their set, so they go wherever the schema goes.

const LISTS = {
  summaries: { property: 'Rowhouse_Summaries', noun: 'summary' },
  queries: { property: 'Rowhouse_Queries', noun: 'query' },
};
const VERSION = 1;

export type KeptKind = keyof typeof LISTS;

/** Unchecked, since a file may have anything there. Undefined if that is no list of this version. */
export function keptList({ extendedProperties }: DataSet, kind: KeptKind): unknown[] | undefined {
  const text = extendedProperties.get(LISTS[kind].property);
  if (!text) return [];
  try {
    const { version, [kind]: items } = JSON.parse(text) as Record<string, unknown>;
    return version === VERSION && Array.isArray(items) ? items : undefined;
  } catch {
    return undefined;
  }
}

export function propertiesWith(set: DataSet, kind: KeptKind, items: readonly unknown[]): Map<string, string> {
  const properties = new Map(set.extendedProperties);
  if (items.length === 0) properties.delete(LISTS[kind].property);
  else properties.set(LISTS[kind].property, JSON.stringify({ version: VERSION, [kind]: items }));
  return properties;
}

/** Adds it where there is none of that name, or without `item` deletes that. What Rowhouse cannot read stays as it is. */
export function replaceKept(
  set: DataSet,
  kind: KeptKind,
  name: string,
  item: { readonly name: string } | undefined,
): void {
  const stored = keptList(set, kind);
  if (!stored) throw new ArgumentError(`This file has ${kind} of a later Rowhouse, so none can be changed here.`);
  const placeOf = (wanted: string): number => stored.findIndex((one) => (one as typeof item)?.name === wanted);
  if (item && item.name !== name && placeOf(item.name) >= 0)
    throw new ArgumentError(`There is already a ${LISTS[kind].noun} named ${quoted(item.name)}.`);
  const at = placeOf(name) < 0 ? stored.length : placeOf(name);
  set.extendedProperties.load(propertiesWith(set, kind, stored.toSpliced(at, 1, ...(item ? [item] : []))));
}
