import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { insertNewlineKeepIndent } from '@codemirror/commands';
import { keywordCompletionSource, SQLDialect } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import { type Extension, Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import { useApp } from '../state/app-state';
import { joinsAfter, sqlName, tablesIn } from './joins';

/** The words that DuckDB takes for no name without quotes. */
const KEYWORDS =
  'all analyse analyze and anti any array as asc asof asymmetric at authorization between binary both by case cast check collate collation column concurrently constraint create cross default deferrable desc describe distinct do else end except false fetch for foreign freeze from full glob group having ilike in initially inner intersect into is isnull join lambda lateral leading left like limit natural not notnull null offset on only or order outer overlaps pivot placing positional primary qualify references returning right select semi show similar some summarize symmetric table tablesample then to trailing true union unique unpack unpivot using variadic verbose when where window with';
const DIALECT = SQLDialect.define({
  keywords: KEYWORDS,
  types: 'varchar integer bigint decimal double boolean timestamp',
});
const isKeyword = (word: string): boolean => KEYWORDS.split(' ').includes(word.toLowerCase());

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], class: 'sql-keyword' },
  { tag: [tags.string, tags.number], class: 'sql-literal' },
  { tag: tags.special(tags.string), class: 'sql-name' },
  { tag: tags.comment, class: 'quiet' },
]);

export function quotedIfNeeded(name: string): string {
  return sqlName(name, isKeyword);
}

export function sqlLanguage(run: () => void): Extension {
  return [
    DIALECT.language,
    syntaxHighlighting(COLOURS),
    autocompletion({
      override: [completeName, keywordCompletionSource(DIALECT, true)],
      icons: false,
      interactionDelay: 0,
    }),
    Prec.highest(
      keymap.of([
        {
          key: 'Mod-Enter',
          run: () => {
            run();
            return true;
          },
        },
      ]),
    ),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      { key: 'Enter', run: insertNewlineKeepIndent },
    ]),
  ];
}

function completeName({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  if (/String|Comment/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const schema = useApp.getState().schema as SchemaInfo;
  const text = state.sliceDoc(0, pos);
  const isQuoted = text.split('"').length % 2 === 0;
  const from = isQuoted ? text.lastIndexOf('"') : text.search(/[\p{L}\p{N}_]*$/u);
  const before = text.slice(0, from);
  const option = (name: string, detail: string): Completion => ({ label: quotedIfNeeded(name), detail, boost: 1 });
  if (/\b(from|join)\s+$/i.test(before)) {
    const joins = /join\s+$/i.test(before) ? joinsAfter(before, schema, isKeyword) : [];
    const tables = schema.tables.map(({ name }) => option(name, 'table'));
    return { from, options: [...joins.map((label) => ({ label, boost: 2 })), ...tables] };
  }
  const owner = /("[^"]+"|[\p{L}_][\p{L}\p{N}_]*)\.$/u.exec(before)?.[1].toLowerCase();
  if (from === pos && !owner && !explicit) return null;
  const named = tablesIn(state.doc.toString(), schema, isKeyword);
  const known = named.length > 0 ? named : schema.tables.map((table) => ({ table, alias: quotedIfNeeded(table.name) }));
  const columns = known
    .filter(({ alias }) => !owner || alias.toLowerCase() === owner)
    .flatMap(({ table }) => table.columns.map(({ name }) => option(name, table.name)));
  return {
    from,
    options: [...columns, ...(owner ? [] : known.map(({ alias }) => ({ label: alias, detail: 'table' })))],
  };
}
