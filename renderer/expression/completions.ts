import type { FunctionHelp } from '../../shared/expression/functions/entry';
import { FUNCTIONS, signatureOf } from '../../shared/expression/functions/function-list';
import { quoteName } from '../../shared/expression/syntax/quoting';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { pathsFrom, pathsIn, startAt } from './paths';

export interface Completion {
  readonly label: string;
  readonly detail: string;
  /** What replaces the text from `start` to the caret. */
  readonly text: string;
  readonly start: number;
  readonly help?: FunctionHelp;
}

const KEYWORDS = ['AND', 'OR', 'NOT', 'LIKE', 'IN', 'IS', 'NULL', 'true', 'false'];
const WORD_AT_END = /(\[[^\]]*|(?<![\p{N}.])[\p{L}_][\p{L}\p{N}_]*|(?<=\D\.)[\p{L}_][\p{L}\p{N}_]*)?$/u;
const ENCLOSED = /'[^']*'|"[^"]*"|#[^#]*#|\[(?:\\.|[^\]\\])*\]/g;
const LONGEST_WORD = 200;

/** What could finish the word at the end of a text. With `always`, also where no word has been begun. */
export function completionsAfter(before: string, table: TableInfo, schema: SchemaInfo, always: boolean): Completion[] {
  if (/^[^[]*['"#]/.test(before.replace(ENCLOSED, ''))) return [];
  const word = WORD_AT_END.exec(before.slice(-LONGEST_WORD))?.[0] ?? '';
  const start = before.length - word.length;
  const written = pathsIn(before.slice(0, start), table.name, schema).find(({ end }) => end === start);
  const from = written ? written.path : startAt(table.name);
  if (!from || (!word && !written && !always)) return [];

  // Where the user wrote a table's name for the path to it, completing also replaces that name.
  const onPath = (label: string, detail: string, text: string): Completion =>
    written?.namesTable
      ? { label, detail, text: from.text + text, start: written.start }
      : { label, detail, text, start };
  const columns = schema.tables.find(({ name }) => name === from.table)?.columns ?? [];
  const candidates = [
    ...columns.map(({ name, type }) => onPath(name, type, quoteName(name))),
    ...pathsFrom({ ...from, text: '' }, schema).map(({ table: name, text }) => onPath(`${name}.`, text, text)),
    ...(written ? [] : wordsOfLanguage(start)),
  ];
  const wanted = word.replace(/^\[/, '').toLowerCase();
  // A word that is already whole needs no help, and Enter should then apply the expression.
  if (word && !always && candidates.some(({ label, help }) => !help && label.toLowerCase() === word.toLowerCase()))
    return [];
  // Lower is better, and 0 is no match.
  const rank = ({ label, detail, text }: Completion): number => {
    const names = [label, ...(text.endsWith('.') ? [detail] : [])].map((name) => name.toLowerCase());
    if (names.some((name) => name.startsWith(wanted))) return 1;
    return wanted.length > 2 && names[0].includes(wanted) ? 2 : 0;
  };
  const related = written || wanted.length < 2 ? [] : relatedColumns(before, table, schema, start);
  return [...candidates, ...related].filter(rank).sort((a, b) => rank(a) - rank(b));
}

/** The columns of the table that the expression has reached last, so that its path need not be typed again. */
function relatedColumns(before: string, table: TableInfo, schema: SchemaInfo, start: number): Completion[] {
  const path = pathsIn(before, table.name, schema).at(-1)?.path;
  const columns = schema.tables.find(({ name }) => name === path?.table)?.columns ?? [];
  return columns.map(({ name }) => ({
    label: name,
    detail: `of ${path?.table}`,
    text: path?.text + quoteName(name),
    start,
  }));
}

function wordsOfLanguage(start: number): Completion[] {
  return [
    ...FUNCTIONS.map((help) => {
      const text = `${help.name}(${help.parameters.length === 0 ? ')' : ''}`;
      return { label: help.name, detail: signatureOf(help).slice(help.name.length), text, start, help };
    }),
    ...KEYWORDS.map((label) => ({ label, detail: '', text: label, start })),
  ];
}

/** The function whose brackets are open at the end of a text, and how many of its arguments are complete. */
export function openCall(before: string): { help: FunctionHelp; argument: number } | undefined {
  const open: { name: string; argument: number }[] = [];
  const withoutLiterals = before.replace(ENCLOSED, ' ').replace(/['"#[].*/s, '');
  for (const [found, name] of withoutLiterals.matchAll(/(?<!\w)(\w*)\s?\(|[),]/g)) {
    if (found === ')') open.pop();
    else if (found !== ',') open.push({ name: name.toLowerCase(), argument: 0 });
    else if (open.length > 0) open[open.length - 1].argument++;
  }
  return open
    .flatMap(({ name, argument }) =>
      FUNCTIONS.filter((help) => help.name.toLowerCase() === name).map((help) => ({ help, argument })),
    )
    .at(-1);
}
