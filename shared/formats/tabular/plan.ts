import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { distinctNames } from '../../values/names';
import { AS_TEXT, ColumnEvidence, conventionsOf, type Verdict } from '../../values/reading/column-evidence';
import { applyNameHints } from '../../values/reading/name-hints';
import { NULL_MARKERS } from '../../values/reading/spelling';
import { TEXT, UNRECOGNISED, WHOLE } from '../../values/reading/text-shapes';
import { typeNamed } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import { counted, quoted, suggestion } from '../../values/wording';
import type { RowHandler } from './body';
import type { Header } from './header';
import type { RowSource } from './row-source';
import { type Cleaning, cleanField, type Fields, isQuoted, type SourceRow } from './source-row';

export interface ColumnPlan extends Verdict {
  /** The position of its field in a row. */
  readonly field: number;
  /** The name that options refer to it by. */
  readonly detectedName: string;
  readonly name: string;
  readonly unit?: string;
  readonly include: boolean;
  /** How the file writes null in this column. */
  readonly nullText: string;
  readonly isAlwaysQuoted: boolean;
}

export interface TablePlan {
  readonly columns: readonly ColumnPlan[];
  readonly cleaning: Cleaning;
  /** The numbers of fields that a good row has. They differ where some lines end in a separator. */
  readonly fewestFields: number;
  readonly namedFields: number;
  /** False if the plan was made from the first rows only. */
  readonly isWhole: boolean;
}

class FieldTally {
  hasText = false;
  hasEmpty = false;
  hasUnquoted = false;
  hasUnquotedEmpty = false;
  expected = 0;

  constructor(readonly evidence: ColumnEvidence) {}
}

/** Goes through the source, or its first rows, to settle each column's name and type. */
export async function planColumns(source: RowSource, mostRows = Infinity): Promise<TablePlan> {
  const survey = new ColumnSurvey(source);
  return survey.plan(await source.scan(survey, source.layout, mostRows));
}

/** Sees a source's fields, and makes a plan of them. A type is chosen only if every value fits it. */
export class ColumnSurvey implements RowHandler {
  private readonly cleaning: Cleaning;
  private readonly tallies: FieldTally[] = [];
  private foundHeader: Header | undefined;
  private firstWidth = 0;

  constructor(private readonly source: RowSource) {
    const { options, layout } = source;
    this.cleaning = {
      trim: options.trim ? 'all' : layout.trim ? 'unquoted' : 'none',
      stripBrackets: options.stripBrackets ?? false,
      nullMarkers: options.nullMarkers ?? [],
      hasEmptyText: true,
    };
  }

  header(header: Header): void {
    this.foundHeader = header;
    this.widen(header.fields);
  }

  /** @param shapes By field, the shape of each text that the loader's fast path has read. */
  row({ fields }: SourceRow, shapes?: Int32Array): void {
    this.widen(fields);
    for (let at = 0; at < fields.values.length; at++) {
      const kind = fields.kinds?.[at];
      if (fields.kinds && !kind && this.expectsNothing(at)) continue;
      const isKnown =
        kind === 'exact' ? this.tallies[at].evidence.hasExact : kind === 'loose' || this.tallies[at].expected & TEXT;
      const shape = shapes && isKnown && at < shapes.length ? shapes[at] : UNRECOGNISED;
      if (!this.expects(at, shape, fields.values[at].length, kind !== 'exact')) this.see(fields, at);
    }
  }

  skip(): void {}

  see(fields: Fields, at: number): void {
    const tally = this.tallies[at];
    const text = cleanField(fields, at, this.cleaning)?.trim();
    if (fields.values[at] !== '') tally.hasText = true;
    const kind = fields.kinds?.[at];
    if (text && kind === 'text') tally.evidence.seeText(text);
    else if (text && kind === 'exact') tally.evidence.seeExact(text);
    else if (text) tally.evidence.see(text);
    else tally.hasEmpty = true;
    if (text) tally.hasUnquoted ||= !isQuoted(fields, at);
    else tally.hasUnquotedEmpty ||= !isQuoted(fields, at);
    tally.expected = tally.evidence.expected;
  }

  /** Whether `see` would learn nothing from a field whose text has this shape. */
  expects(at: number, shape: number, length: number, inQuotes: boolean): boolean {
    const { expected, hasUnquoted, evidence } = this.tallies[at];
    return (
      (expected & shape) !== 0 &&
      (hasUnquoted || inQuotes) &&
      !(shape === WHOLE && length === 3 && evidence.awaitsHundreds)
    );
  }

  /** The shapes that `expects` accepts whatever their length and quotes. */
  alwaysExpects(at: number): number {
    const { expected, hasUnquoted, evidence } = this.tallies[at];
    return hasUnquoted ? expected & ~(evidence.awaitsHundreds ? WHOLE : 0) : 0;
  }

  /** Whether `see` would learn nothing from a field that has nothing in it, not even quotes. */
  expectsNothing(at: number): boolean {
    return this.tallies[at].hasUnquotedEmpty;
  }

  plan(isWhole: boolean): TablePlan {
    const { source, foundHeader: header, firstWidth } = this;
    const tallies = [...this.tallies];
    const titles = headerNames(header, tallies.length);
    const hasUnquotedEmpty = tallies.some(
      (tally, at) => tally.hasUnquotedEmpty && (at < firstWidth - 1 || header?.fields.values[at]),
    );
    while (tallies.length > 1 && !tallies[tallies.length - 1].hasText && !titles[tallies.length - 1]) tallies.pop();
    const quotesAll =
      !!header &&
      !header.fields.kinds &&
      !hasUnquotedEmpty &&
      titles.every((title, at) => !title || isQuoted(header.fields, at));
    const names = distinctNames(titles.slice(0, tallies.length));
    const unknown = Object.keys(source.options.columns ?? {}).find((name) => !names.includes(name));
    if (unknown !== undefined && isWhole)
      throw new ArgumentError(`The file has no column ${quoted(unknown)}.${suggestion(unknown, names)}`);
    return {
      columns: settle(source, tallies, names).map((column) => ({
        ...column,
        unit: header?.units[column.field] || undefined,
      })),
      cleaning: { ...this.cleaning, hasEmptyText: !quotesAll },
      fewestFields: Math.min(firstWidth, tallies.length),
      namedFields: firstWidth,
      isWhole,
    };
  }

  private widen(fields: Fields): void {
    if (fields.values.length > LIMITS.columnsPerTable)
      throw new LimitError(`A table holds at most ${counted(LIMITS.columnsPerTable, 'column')}.`);
    this.firstWidth ||= fields.values.length;
    if (this.tallies.length >= fields.values.length) return;
    const choices = new Map(Object.entries(this.source.options.columns ?? {}));
    for (const name of distinctNames(headerNames(this.foundHeader, fields.values.length)).slice(this.tallies.length)) {
      const type = choices.get(name)?.type;
      this.tallies.push(new FieldTally(new ColumnEvidence(type && typeNamed(type))));
    }
  }
}

/** Whether rows loaded by one plan are what the other would have given. */
export function loadAlike(a: TablePlan, b: TablePlan): boolean {
  const essence = ({ columns, cleaning, fewestFields, namedFields }: TablePlan): string =>
    JSON.stringify([
      cleaning,
      fewestFields,
      namedFields,
      columns.map(({ name, include, spelling, nullText, isAlwaysQuoted }) => [
        name,
        include,
        spelling.type.name,
        spelling.notation,
        nullText,
        isAlwaysQuoted,
      ]),
    ]);
  return essence(a) === essence(b);
}

function settle(source: RowSource, tallies: FieldTally[], names: string[]): ColumnPlan[] {
  const { options, usualDecimalMark, isCommaSeparated } = source;
  const choices = new Map(Object.entries(options.columns ?? {}));
  const conventions = conventionsOf(
    tallies.map(({ evidence }) => evidence),
    options,
  );
  return tallies.map(({ evidence, hasEmpty, hasUnquoted }, field) => {
    const { name, type, include = true } = choices.get(names[field]) ?? {};
    const keepsOwnMark = isCommaSeparated && evidence.hasPoint && conventions.decimalMark === ',';
    const own = keepsOwnMark ? { ...conventions, decimalMark: options.decimalMark } : conventions;
    const found =
      options.detectTypes === false && !type ? { spelling: AS_TEXT } : evidence.verdict(own, usualDecimalMark);
    const verdict = type ? found : applyNameHints(names[field], found);
    const marker = verdict.spelling.type.name === 'String' || hasEmpty ? undefined : evidence.marker;
    const isAlwaysQuoted = evidence.values > 0 && !hasUnquoted;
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
export function fieldValue(fields: Fields, { field, spelling }: ColumnPlan, cleaning: Cleaning): Value | undefined {
  const text = cleanField(fields, field, cleaning);
  if (text === null || spelling.type.name === 'String') return text && spelling.notation ? spelling.read(text) : text;
  const trimmed = text.trim();
  return trimmed === '' ? null : (spelling.read(trimmed) ?? (NULL_MARKERS.has(trimmed) ? null : undefined));
}

/** The header's names, without a comment sign at the start or brackets around every name. */
function headerNames(header: Header | undefined, count: number): string[] {
  const names = Array.from({ length: count }, (_, at) => header?.fields.values[at]?.trim() ?? '');
  if (count > 1) names[0] = names[0].replace(/^#\s+(?=\S)(?!of\b)/, '');
  const isBracketed = names.every((name) => name === '' || /^\[.*\]$/s.test(name));
  return isBracketed ? names.map((name) => name.slice(1, -1)) : names;
}
