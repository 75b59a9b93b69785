import { pulse } from '../../storage/pace';
import { Dictionary } from '../../storage/vectors/dictionary';
import type { TextVector } from '../../storage/vectors/text-vector';
import { CellChanges } from '../../operations/parts/cell-changes';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { TypoIndex } from './typo-index';
import { checkArguments } from '../../model/arguments/check-arguments';

/** A group of texts that are probably one value spelt in several ways. */
export interface NearDuplicates {
  /** The different spellings, the most usual first. */
  readonly values: readonly { readonly value: string; readonly count: number }[];
  /** The spelling that `unify` gives to all of them. */
  readonly unified: string;
}

export interface NearDuplicateOptions {
  /**
   * Whether texts that are one typo apart are grouped, as they are by default. If false, texts may differ only in case,
   * accents, spacing, punctuation or the order of their words.
   */
  typos?: boolean;
}

/** In a shorter word, one letter makes another word too often. */
const SHORTEST_WITH_TYPOS = 5;
/** A number keeps its sign and marks, since they are its value. */
const WORDS = /(?:(?<![\p{L}\p{N}])[-+])?[.,]?\p{N}+(?:[.,:/-]\p{N}+)*|[\p{L}\p{M}]+[+#]*|\p{S}/gu;
const ASCII_LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i' };

interface Cluster {
  readonly key: string;
  readonly values: { value: string; count: number }[];
  count: number;
}

/**
 * Groups the values of a text column that are probably one value spelt in several ways, the largest group first.
 * A typo is one letter more, less, different or swapped. Texts that differ in a number or a short word are never grouped.
 * Gambia and Zambia are one typo apart too, so look at such groups before you pass them to `unify`.
 * @example nearDuplicates(customers, 'City')
 */
export function nearDuplicates(rows: Rows, column: string, options: NearDuplicateOptions = {}): NearDuplicates[] {
  checkArguments({ rows, column, options }, 'rows', 'text', 'object');
  const { typos = true } = options;
  const source = tableOf(rows).columns.get(column);
  source.refuseIf(source.dataType !== 'String', `is ${source.dataType}, and only text has near-duplicates`);
  const vector = source.store.vector as TextVector;
  const counts = new Int32Array(vector.codeCount);
  const firsts = currentRows(rows).filter((row) => !vector.isNull(row) && counts[vector.codeAt(row)]++ === 0);
  const keys = new Dictionary();
  const clusters = [] as Cluster[];
  for (const row of firsts) {
    const value = vector.get(row) as string;
    const count = counts[vector.codeAt(row)];
    pulse(value.length);
    const key = fingerprintOf(value);
    const index = keys.codeOf(key, 0, key.length, true) - 1;
    clusters[index] ??= { key, values: [], count: 0 };
    const cluster = clusters[index];
    cluster.values.push({ value, count });
    cluster.count += count;
  }
  clusters.sort(byCount);
  for (const { values } of clusters) values.sort((a, b) => byCount(a, b) || untidiness(a.value) - untidiness(b.value));
  return (typos ? withTypos(clusters) : clusters)
    .filter(({ values }) => values.length > 1)
    .sort(byCount)
    .map(({ values }) => ({ values, unified: values[0].value }));
}

/**
 * Replaces each group's values in a column by the group's `unified` value. Returns the number of rows that changed.
 * @example unify(customers, 'City', nearDuplicates(customers, 'City').slice(0, 3))
 */
export function unify(rows: Rows, column: string, groups: readonly NearDuplicates[]): number {
  checkArguments({ rows, column, groups }, 'rows', 'text', 'objects');
  const target = tableOf(rows).columns.get(column);
  const ids = currentRows(rows);
  const replacements = new Map<unknown, string>(
    groups.flatMap(({ values, unified }) => values.map(({ value }) => [value, unified] as const)),
  );
  const values = Array.from(ids, (row) => target.store.vector.get(row)).map(
    (value) => replacements.get(value) ?? value,
  );
  return new CellChanges().write(target, ids, (at) => values[at]).count;
}

/** @internal Splits a group into subgroups whose values differ by no letter, and so are surely the same value. */
export function withoutTypos({ values }: NearDuplicates): NearDuplicates[] {
  const parts = new Map<string, NearDuplicates['values'][number][]>();
  for (const spelling of values) {
    const key = fingerprintOf(spelling.value);
    const part = parts.get(key) ?? [];
    part.push(spelling);
    parts.set(key, part);
  }
  return Array.from(parts.values(), (spellings) => ({ values: spellings, unified: spellings[0].value }));
}

/** A text's words in unaccented lower case and alphabetical order, then a tab, then its numbers. */
function fingerprintOf(text: string): string {
  const folded = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-z])[\u0300-\u036f]+|['’]|(?<=\p{L})\.(?=\p{L}\b)/gu, '')
    .replace(/[ßæœøłđı]/g, (letter) => ASCII_LETTERS[letter]);
  const words = folded.match(WORDS) ?? [folded.trim()];
  const isNumber = (word: string): boolean => /\p{N}/u.test(word);
  return `${words
    .filter((word) => !isNumber(word))
    .sort()
    .join(' ')}\t${words.filter(isNumber).join(' ')}`;
}

/**
 * Merges each cluster into the commonest cluster that is one typo away. A merged cluster attracts no others, so that a
 * chain of typos cannot drift to another word.
 */
function withTypos(clusters: readonly Cluster[]): Cluster[] {
  const hasTypos = ({ key }: Cluster): boolean => key.indexOf('\t') >= SHORTEST_WITH_TYPOS;
  const index = new TypoIndex<Cluster>(clusters.filter(hasTypos).map(({ key }) => key));
  return clusters.filter((cluster) => {
    const usual = hasTypos(cluster) ? index.findOrAdd(cluster) : cluster;
    if (usual === cluster) return true;
    for (const value of cluster.values) usual.values.push(value);
    usual.count += cluster.count;
    return false;
  });
}

function byCount(a: { count: number }, b: { count: number }): number {
  return b.count - a.count;
}

function untidiness(text: string): number {
  return 2 * Number(/^\s|\s$|\s\s/.test(text)) + Number(text === text.toLowerCase() || text === text.toUpperCase());
}
