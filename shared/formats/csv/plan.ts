import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { typeNamed } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import { counted, quoted, suggestion } from '../../values/wording';
import { AS_TEXT, ColumnProfile, conventionsOf, NULL_MARKERS, type Verdict } from '../spelling/column-profile';
import { type Cleaning, cleanField, type CsvFile, scan } from './csv-file';
import { isQuoted } from './fields';
import type { CsvRecord } from './records';

export interface ColumnPlan extends Verdict {
  /** The position of its field in a record. */
  readonly field: number;
  /** The name that options refer to it by. */
  readonly detectedName: string;
  readonly name: string;
  readonly include: boolean;
  /** How the file writes null in this column. */
  readonly nullText: string;
  readonly isAlwaysQuoted: boolean;
}

export interface CsvPlan {
  readonly columns: readonly ColumnPlan[];
  readonly cleaning: Cleaning;
  /** The numbers of fields that a good record has. They differ where some lines end in a separator. */
  readonly fewestFields: number;
  readonly namedFields: number;
  /** False if the plan was made from the first rows only. */
  readonly isWhole: boolean;
}

class FieldTally {
  readonly profile = new ColumnProfile();
  hasText = false;
  hasEmpty = false;
  hasBare = false;
}

/** Goes through the file to settle each column's name and type. A type is chosen only if every value fits it. */
export async function planColumns(file: CsvFile, mostRows = Infinity): Promise<CsvPlan> {
  const { options, layout } = file;
  const cleaning: Cleaning = {
    trim: options.trim ? 'all' : layout.trim ? 'unquoted' : 'none',
    stripBrackets: options.stripBrackets ?? false,
    nullMarkers: options.nullMarkers ?? [],
    hasEmptyText: true,
  };
  const tallies: FieldTally[] = [];
  let header: CsvRecord | undefined;
  let firstWidth = 0;
  let hasBareEmpty = false;
  const widen = ({ fields }: CsvRecord): void => {
    if (fields.values.length > LIMITS.columnsPerTable)
      throw new LimitError(`A table holds at most ${counted(LIMITS.columnsPerTable, 'column')}.`);
    firstWidth ||= fields.values.length;
    while (tallies.length < fields.values.length) tallies.push(new FieldTally());
  };
  const row = (record: CsvRecord): void => {
    const { fields } = record;
    widen(record);
    for (let at = 0; at < fields.values.length; at++) {
      const tally = tallies[at];
      const text = cleanField(fields, at, cleaning)?.trim();
      if (fields.values[at] !== '') tally.hasText = true;
      if (text && file.isSheet && isQuoted(fields, at)) tally.profile.seeText(text);
      else if (text) tally.profile.see(text);
      else tally.hasEmpty = true;
      if (text) tally.hasBare ||= !isQuoted(fields, at);
      else if (at < firstWidth - 1 || header?.fields.values[at]) hasBareEmpty ||= !isQuoted(fields, at);
    }
  };
  const isWhole = await scan(
    file,
    { header: (record) => widen((header = record)), row, skip: () => undefined },
    mostRows,
  );

  const titles = headerNames(header, tallies.length);
  while (tallies.length > 1 && !tallies[tallies.length - 1].hasText && !titles[tallies.length - 1]) tallies.pop();
  const quotesAll =
    !!header &&
    !file.isSheet &&
    !hasBareEmpty &&
    titles.every((title, at) => !title || isQuoted((header as CsvRecord).fields, at));
  const fewestFields = Math.min(firstWidth, tallies.length);
  const columns = settle(file, tallies, distinctNames(titles.slice(0, tallies.length)));
  return {
    columns,
    cleaning: { ...cleaning, hasEmptyText: !quotesAll },
    fewestFields,
    namedFields: firstWidth,
    isWhole,
  };
}

function settle({ options, layout }: CsvFile, tallies: FieldTally[], names: string[]): ColumnPlan[] {
  const choices = new Map(Object.entries(options.columns ?? {}));
  const unknown = [...choices.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new ArgumentError(`The file has no column ${quoted(unknown)}.${suggestion(unknown, names)}`);
  const conventions = conventionsOf(
    tallies.map(({ profile }) => profile),
    options,
  );
  // Semicolons are what a spreadsheet uses where the comma is the decimal mark, so there 1.234 may be a thousand.
  const usualMark = layout.separator === ';' ? undefined : '.';
  return tallies.map(({ profile, hasEmpty, hasBare }, field) => {
    const { name, type, include = true } = choices.get(names[field]) ?? {};
    const detected = options.detectTypes === false ? { spelling: AS_TEXT } : profile.verdict(conventions, usualMark);
    const verdict = type ? profile.verdictAs(typeNamed(type), conventions, usualMark) : detected;
    const marker = verdict.spelling.type.name === 'String' || hasEmpty ? undefined : profile.marker;
    const isAlwaysQuoted = profile.values > 0 && !hasBare;
    return {
      ...verdict,
      field,
      detectedName: names[field],
      name: name || names[field],
      include,
      nullText: marker ?? '',
      isAlwaysQuoted,
    };
  });
}

/** A field's value, or undefined if it does not fit the column's type. */
export function fieldValue(
  record: Pick<CsvRecord, 'fields'>,
  { field, spelling }: ColumnPlan,
  cleaning: Cleaning,
): Value | undefined {
  const text = cleanField(record.fields, field, cleaning);
  if (text === null || spelling.type.name === 'String') return text;
  const trimmed = text.trim();
  return trimmed === '' ? null : (spelling.read(trimmed) ?? (NULL_MARKERS.has(trimmed) ? null : undefined));
}

/** Without a comment sign at the start, or brackets around every name. */
function headerNames(header: CsvRecord | undefined, count: number): string[] {
  const names = Array.from({ length: count }, (_, at) => header?.fields.values[at]?.trim() ?? '');
  if (count > 1) names[0] = names[0].replace(/^#\s+(?=\S)(?!of\b)/, '');
  const isBracketed = names.every((name) => name === '' || /^\[.*\]$/s.test(name));
  return isBracketed ? names.map((name) => name.slice(1, -1)) : names;
}

/** A blank becomes `Column5`, and a repeat in any case `Name_2`, so that each can be named in an expression. */
export function distinctNames(titles: readonly string[]): string[] {
  const written = new Set(titles.map((title) => title.toLowerCase()));
  const taken = new Set<string>();
  return titles.map((title, at) => {
    const stem = title || `Column${at + 1}`;
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()) || (name !== title && written.has(name.toLowerCase())); copy++)
      name = `${stem}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
