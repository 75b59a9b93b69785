import { quoteName } from '../../shared/expression/syntax/quoting';
import { parseExpression } from '../../shared/expression/syntax/parser';
import { referencesOf } from '../../shared/expression/syntax/tree';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { ViewSettings } from '../../shared/protocol/messages/view';
import { changeTableLayout, changeViewSettings, tableLayout, useLayout } from './layout';
import { parentColumnsOf } from './parent-columns';
import type { ColumnLayout } from './stored-layout';
import { draftKey, useUnfinished } from './unfinished';

/** Layouts, filters and drafts know tables and columns by name, so they must follow a rename, and its undo. */
export function followRenames(before: SchemaInfo, after: SchemaInfo): void {
  for (const table of after.tables) {
    const old = before.tables.find(({ id }) => id === table.id);
    if (!old) continue;
    const names = new Map([...table.columns, ...parentColumnsOf(table, after)].map(({ id, name }) => [id, name]));
    const renamed = new Map(
      [...old.columns, ...parentColumnsOf(old, before)].map(({ id, name }) => [name, names.get(id) ?? name]),
    );
    if (old.name === table.name && [...renamed].every(([from, to]) => from === to)) continue;
    const follow = (name: string): string => renamed.get(name) ?? name;
    const inColumns = (columns: readonly ColumnLayout[]): ColumnLayout[] =>
      columns.map((column) => ({ ...column, name: follow(column.name) }));
    const inSettings = (settings: ViewSettings): ViewSettings => ({
      ...settings,
      filter: inFilter(settings.filter, renamed),
      sort: settings.sort.map((term) => ({ ...term, column: follow(term.column) })),
      columnFilters: settings.columnFilters.map((filter) => ({ ...filter, column: follow(filter.column) })),
    });
    for (const [key, settings] of useLayout.getState().settings)
      if (key.startsWith(`${table.id} `)) changeViewSettings(key, inSettings(settings));
    followInDrafts(old.name, table.name, follow);
    const layout = tableLayout(old.name);
    const views =
      layout?.views.map((view) => ({
        ...view,
        columns: inColumns(view.columns),
        settings: inSettings(view.settings),
      })) ?? [];
    const looks = layout?.looks?.map(({ column, colouring, ...look }) => ({
      ...look,
      column: follow(column),
      ...(colouring && {
        colouring: {
          ...colouring,
          rules: colouring.rules.map((rule) => ({ ...rule, when: inFilter(rule.when, renamed) })),
        },
      }),
    }));
    if (layout)
      changeTableLayout(table.name, { ...layout, table: table.name, columns: inColumns(layout.columns), views, looks });
  }
}

function inFilter(filter: string, renamed: ReadonlyMap<string, string>): string {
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
