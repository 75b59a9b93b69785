import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import { type KeptKind, keptList, propertiesWith, replaceKept } from '../../model/schema/kept-lists';
import { QUERY } from '../../pages/queries/kept-queries';
import { SUMMARY } from '../../pages/summaries/keeping';
import { defineCommand } from './command';

/** Adds or changes the summary of that name, or without `summary` deletes it. */
export const saveSummary = defineCommand({
  input: z.object({ name: z.string(), summary: SUMMARY.optional() }),
  label: ({ summary }) => (summary ? 'Summary' : 'Delete Summary'),
  run: (set, { name, summary }) => replaceKept(set, 'summaries', name, summary),
});

/** The same for a query. */
export const saveQuery = defineCommand({
  input: z.object({ name: z.string(), query: QUERY.optional() }),
  label: ({ query }) => (query ? 'Keep Query' : 'Delete Query'),
  run: (set, { name, query }) => replaceKept(set, 'queries', name, query),
});

/** The summaries and queries that the profile keeps for a file that cannot. */
export const KEPT = z.object({ summaries: z.array(SUMMARY).readonly(), queries: z.array(QUERY).readonly() }).partial();
export type Kept = z.output<typeof KEPT>;

/** They are no change to the document. False if it has just these already. */
export function wearKept(set: DataSet, kept: Kept): boolean {
  const kinds: KeptKind[] = ['summaries', 'queries'];
  const differing = kinds.filter(
    (kind) => kept[kind] && JSON.stringify(keptList(set, kind)) !== JSON.stringify(kept[kind]),
  );
  for (const kind of differing) set.extendedProperties.entries = propertiesWith(set, kind, kept[kind] ?? []);
  if (differing.length > 0) set.workspace.schemaChanged();
  return differing.length > 0;
}
