import * as z from 'zod';
import type { DataSet } from '../model/data-set';
import { propertiesWithSummaries } from '../model/schema/kept-summaries';
import type { Summary } from '../operations/summary/definition';
import { replaceSummary, summariesOf, SUMMARY } from '../operations/summary/keeping';
import { defineCommand } from './command';

/** Adds or changes the summary of that name, or without `summary` deletes it. */
export const saveSummary = defineCommand({
  input: z.object({ name: z.string(), summary: SUMMARY.optional() }),
  label: ({ summary }) => (summary ? 'Summary' : 'Delete Summary'),
  run: (set, { name, summary }) => replaceSummary(set, name, summary),
});

/** For those that the profile keeps. They are no change to the document. False if it has just these already. */
export function wearSummaries(set: DataSet, summaries: readonly Summary[]): boolean {
  if (JSON.stringify(summariesOf(set)) === JSON.stringify(summaries)) return false;
  set.extendedProperties.entries = propertiesWithSummaries(set, summaries);
  set.workspace.schemaChanged();
  return true;
}
