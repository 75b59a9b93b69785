import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import { NamedList } from '../../model/settings/named-lists';
import { ArgumentError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import { MOST_FIELDS, PERIODS, DEFAULT_SUMMARY, type Summary, type SummaryOptions } from './definition';
import { checkArguments } from '../../model/arguments/check-arguments';

const expression = z.string();
const label = z.string().optional();

/** @internal */
export const FIELD = z.object({ expression, period: z.enum(PERIODS).optional(), step: z.string().optional(), label });

const VALUE = z.object({
  expression,
  total: z.enum(['Sum', 'Avg', 'Count', 'DistinctCount', 'Min', 'Max']),
  isShare: z.boolean().optional(),
  label,
});

/** @internal */
export const SUMMARY = z.object({
  name: z.string().min(1),
  table: z.string(),
  rows: z.array(FIELD).max(MOST_FIELDS).readonly(),
  columns: z.array(FIELD).max(MOST_FIELDS).readonly(),
  values: z.array(VALUE).min(1).max(MOST_FIELDS).readonly(),
  filter: z.string(),
  sort: z.enum(['ascending', 'descending', 'largest', 'smallest']),
  top: z.int().min(0),
  subtotals: z.boolean(),
  totals: z.boolean(),
  chart: z.enum(['auto', 'none', 'bar', 'stacked', 'line', 'area', 'pie', 'scatter']),
});

/** @internal */
export const SUMMARIES = new NamedList<Summary>('summaries', 'summary', SUMMARY);

/** The summaries that are kept with a set. */
export function summariesOf(set: DataSet): Summary[] {
  checkArguments({ set }, 'set');
  return SUMMARIES.itemsOf(set);
}

/** Keeps a summary with its set, in place of any of the same name. XML with a schema and Rowhouse's JSON save it. */
export function keepSummary(set: DataSet, summary: SummaryOptions & Pick<Summary, 'name'>): void {
  checkArguments({ set, summary }, 'set', 'object');
  SUMMARIES.replace(set, summary.name, completed(summary));
}

export function deleteSummary(set: DataSet, name: string): void {
  checkArguments({ set, name }, 'set', 'text');
  SUMMARIES.replace(set, summaryNamed(set, name).name, undefined);
}

/** @internal */
export function summaryNamed(set: DataSet, name: string): Summary {
  const all = summariesOf(set);
  const found =
    all.find((one) => one.name === name) ?? all.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const names = all.map((one) => one.name);
  const choices = names.length > 0 ? ` The summaries are ${names.map(quoted).join(', ')}.` : '';
  throw new ArgumentError(`There is no summary named ${quoted(name)}.${suggestion(name, names) || choices}`);
}

/** @internal */
export function completed(options: SummaryOptions): Summary {
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  const { data, error } = SUMMARY.safeParse({ ...DEFAULT_SUMMARY, ...Object.fromEntries(given) });
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new ArgumentError(`A summary's ${path.join('.')} is wrong. ${message}.`);
}
