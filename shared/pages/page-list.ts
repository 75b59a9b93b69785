import type { DataSet } from '../model/data-set';
import { QUERIES } from './queries/stored-queries';
import { SUMMARIES } from './summaries/stored-summaries';

/** The kinds of page that are stored with a set. A line here gives a kind its undo, renames, recovery and saving. */
export const PAGE_LISTS = {
  summaries: { list: SUMMARIES, saveLabel: 'Summary', deleteLabel: 'Delete Summary' },
  queries: { list: QUERIES, saveLabel: 'Keep Query', deleteLabel: 'Delete Query' },
};

export type PageListName = keyof typeof PAGE_LISTS;
export type StoredPages = {
  readonly [Name in PageListName]: Readonly<ReturnType<(typeof PAGE_LISTS)[Name]['list']['itemsOf']>>;
};

export function pagesOf(set: DataSet): StoredPages {
  const entries = Object.entries(PAGE_LISTS).map(([name, { list }]) => [name, list.itemsOf(set)]);
  return Object.fromEntries(entries) as StoredPages;
}
