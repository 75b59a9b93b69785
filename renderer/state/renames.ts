import { parseExpression } from '../../shared/expression/syntax/parser';
import { quoteName } from '../../shared/expression/syntax/quoting';
import { referencesOf } from '../../shared/expression/syntax/tree';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import { changeViewSettings, useLayout } from './layout';
import { showableColumns } from './parent-columns';
import { draftKey, useUnfinished } from './unfinished';

/** A grid's live filters are text with names in it, so they must follow a rename, and its undo. */
export function followRenames(before: SchemaInfo, after: SchemaInfo): void {
  const oldTables = new Map(before.tables.map((table) => [table.id, table]));
  for (const table of after.tables) {
    const old = oldTables.get(table.id);
    if (!old) continue;
    const names = new Map(showableColumns(table, after).map(({ id, name }) => [id, name]));
    const renamed = new Map(showableColumns(old, before).map(({ id, name }) => [name, names.get(id) ?? name]));
    if (old.name === table.name && [...renamed].every(([from, to]) => from === to)) continue;
    const follow = (name: string): string => renamed.get(name) ?? name;
    for (const [key, { filter, sort, columnFilters }] of useLayout.getState().settings) {
      if (!key.startsWith(`${table.id} `)) continue;
      changeViewSettings(key, {
        filter: renameInFilter(filter, renamed),
        sort: sort.map((term) => ({ ...term, column: follow(term.column) })),
        columnFilters: columnFilters.map((one) => ({ ...one, column: follow(one.column) })),
      });
    }
    followInDrafts(old.name, table.name, follow);
  }
}

function renameInFilter(filter: string, renamed: ReadonlyMap<string, string>): string {
  const tree = parseExpression(filter);
  const own = tree ? referencesOf(tree).filter(({ reach }) => reach === 'row' || reach === 'table') : [];
  return own.reduceRight((text, { column: { text: name, start, end } }) => {
    const [from, to] =
      [...renamed].find(([old]) => old === name) ??
      [...renamed].find(([old]) => old.toLowerCase() === name.toLowerCase()) ??
      [];
    return to === undefined || from === to ? text : text.slice(0, start) + quoteName(to) + text.slice(end);
  }, filter);
}

function followInDrafts(from: string, to: string, follow: (column: string) => string): void {
  const drafts = Array.from(useUnfinished.getState().drafts.values(), (draft) =>
    draft.table === from
      ? { ...draft, table: to, texts: new Map(Array.from(draft.texts, ([name, text]) => [follow(name), text])) }
      : draft,
  );
  useUnfinished.setState({ drafts: new Map(drafts.map((draft) => [draftKey(draft), draft])) });
}
