import { BOOLEAN } from '../../values/types/boolean';
import { GUID } from '../../values/types/guid';
import { STRING } from '../../values/types/text';
import { isNumeric, type ValueType } from '../../values/value-type';
import { DateEvidence, type DateOrder } from './dates';
import { type DecimalMark, NumberEvidence, numberSpelling } from './numbers';
import { invariantSpelling, type Spelling } from './spelling';
import { DATE, DATE_AND_TIME, FRACTION, TEXT, WHOLE } from '../text/plain-cells';

/** Words for "no value". They are null only in a column whose other values are not text. */
export const NULL_MARKERS = new Set([
  'NULL',
  'null',
  'Null',
  '(null)',
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  'None',
  '\\N',
  '-',
  '–',
  '—',
  '.',
]);

const TRUTH = /^(true|false)$/i;
const DASHED_GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** What the user has said, or the rest of the file shows, about spellings that one column leaves open. */
export interface Conventions {
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

export interface Verdict {
  readonly spelling: Spelling;
  /** The column stays text until this is answered. */
  readonly question?: { readonly about: keyof Conventions; readonly example: string };
  readonly hasShortYears?: boolean;
}

export const AS_TEXT = invariantSpelling(STRING);

/** Sees every value of a column of text, and then says which type, if any, holds them all without loss. */
export class ColumnProfile {
  values = 0;
  /** No further value can give it a type. */
  isText = false;
  /** The first word for "no value" that it has. */
  marker: string | undefined;
  private readonly numbers = [new NumberEvidence('.'), new NumberEvidence(',')];
  private readonly dates = [new DateEvidence('dmy'), new DateEvidence('mdy')];
  private truthSample: string | undefined;
  private allTruths = true;
  private allGuids = true;
  private markedNumber = '';
  private hasHundreds = false;

  /** @param text Trimmed, and not empty. */
  see(text: string): void {
    const isDigit = text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57;
    if (!isDigit && text.length <= 6 && NULL_MARKERS.has(text)) return void (this.marker ??= text);
    this.values++;
    if (this.isText) return;
    let fits = (this.allTruths &&= TRUTH.test(text)) || (this.allGuids &&= DASHED_GUID.test(text));
    if (this.allTruths) [this.truthSample, this.allGuids] = [text, false];
    for (const evidence of this.numbers) {
      if (evidence.fits) evidence.see(text);
      if (evidence.hasMark) this.markedNumber ||= text;
      fits ||= evidence.fits;
    }
    for (const evidence of this.dates) {
      if (evidence.fits) evidence.see(text);
      fits ||= evidence.fits;
    }
    this.hasHundreds ||= text.length === 3 && Number.isInteger(Number(text)) && Number(text) >= 100;
    this.isText = !fits;
  }

  /** The plain kinds of text that `see` would learn nothing from, so that a reader may leave them out. */
  get expected(): number {
    if (this.isText) return TEXT | WHOLE | FRACTION | DATE | DATE_AND_TIME;
    const [point, comma] = this.numbers;
    const [dayFirst, monthFirst] = this.dates;
    if (this.allTruths || this.allGuids) return 0;
    if (!point.fits && !comma.fits)
      return dayFirst.fits && monthFirst.fits ? dayFirst.expected & monthFirst.expected : 0;
    if (dayFirst.fits || monthFirst.fits) return 0;
    return WHOLE | (point.fits && point.expectsFractions && !comma.fits ? FRACTION : 0);
  }

  /** Whole numbers of three characters are the exception: one of 100 or more says something about `2,666`. */
  get awaitsHundreds(): boolean {
    return !this.isText && !this.hasHundreds;
  }

  /** For a value that is known to be text, however it looks. */
  seeText(text: string): void {
    if (NULL_MARKERS.has(text)) return this.see(text);
    this.values++;
    this.isText = true;
    for (const evidence of [...this.numbers, ...this.dates]) if (evidence.fits) evidence.see(text);
  }

  /** What this column proves about the file's conventions. */
  get evidence(): Conventions {
    const numbers = this.numbers.filter((one) => one.fits && one.hasMark);
    const dates = this.dates.filter((one) => one.fits && one.hasOrder);
    return {
      decimalMark: numbers.length === 1 ? numbers[0].mark : undefined,
      dateOrder: dates.length === 1 ? dates[0].order : undefined,
    };
  }

  /** @param usualMark The mark to assume where a lone point could be either, as in `1.234`. */
  verdict(conventions: Conventions, usualMark?: DecimalMark): Verdict {
    if (this.values === 0 || this.isText) return { spelling: AS_TEXT };
    if (this.allTruths) return { spelling: truthSpelling(this.truthSample as string) };
    if (this.allGuids) return { spelling: invariantSpelling(GUID) };

    const numbers = this.numbers.filter(({ fits }) => fits);
    if (numbers.length > 0) {
      const mark = conventions.decimalMark ?? this.likelyMark(usualMark);
      const chosen = numbers.length === 1 ? numbers[0] : numbers.find((one) => one.mark === mark);
      return chosen
        ? { spelling: chosen.spelling() ?? AS_TEXT }
        : { spelling: AS_TEXT, question: { about: 'decimalMark', example: this.markedNumber } };
    }
    const dates = this.dates.filter(({ fits }) => fits);
    const [{ ambiguous, isDotted }] = dates;
    const order = conventions.dateOrder ?? (!ambiguous || isDotted ? 'dmy' : undefined);
    const chosen = dates.length === 1 ? dates[0] : dates.find((one) => one.order === order);
    if (!chosen) return { spelling: AS_TEXT, question: { about: 'dateOrder', example: ambiguous as string } };
    return { spelling: chosen.spelling(), hasShortYears: chosen.hasShortYear };
  }

  /** Beside a plain 498, a 2,666 is a thousand. */
  private likelyMark(usualMark: DecimalMark | undefined): DecimalMark | undefined {
    if (!this.markedNumber) return '.';
    const hasPoint = this.markedNumber.includes('.');
    if (hasPoint && usualMark) return usualMark;
    return this.hasHundreds ? (hasPoint ? ',' : '.') : undefined;
  }

  /** How to read the column as a type that the user has chosen, whether or not every value fits. */
  verdictAs(type: ValueType, conventions: Conventions, usualMark?: DecimalMark): Verdict {
    const found = this.verdict(conventions, usualMark);
    const isDate = type.name === 'DateTime' || type.name === 'DateTimeOffset';
    if (found.spelling.type === type && !found.question) return found;
    if (type === STRING || !(isDate || isNumeric(type))) return { spelling: invariantSpelling(type) };
    if (found.question?.about === (isDate ? 'dateOrder' : 'decimalMark')) return found;
    const { decimalMark = conventions.decimalMark ?? '.', dateOrder = conventions.dateOrder } = this.evidence;
    if (!isDate) return { spelling: numberSpelling(type, decimalMark) };
    const undecided = this.dates.every(({ ambiguous }) => ambiguous) && !dateOrder && !this.dates[0].isDotted;
    if (undecided)
      return { spelling: AS_TEXT, question: { about: 'dateOrder', example: this.dates[0].ambiguous as string } };
    const order = dateOrder ?? (this.dates[1].ambiguous && !this.dates[0].ambiguous ? 'mdy' : 'dmy');
    return { spelling: this.dates[order === 'dmy' ? 0 : 1].spelling(type) };
  }
}

/** What the user said, and for the rest what all the columns that prove anything agree on. */
export function conventionsOf(profiles: readonly ColumnProfile[], given: Conventions): Conventions {
  const agreed = <T>(values: (T | undefined)[]): T | undefined => {
    const distinct = new Set(values.filter((value) => value !== undefined));
    return distinct.size === 1 ? [...distinct][0] : undefined;
  };
  const evidence = profiles.map((profile) => profile.evidence);
  return {
    decimalMark: given.decimalMark ?? agreed(evidence.map(({ decimalMark }) => decimalMark)),
    dateOrder: given.dateOrder ?? agreed(evidence.map(({ dateOrder }) => dateOrder)),
  };
}

export function truthSpelling(sample: string): Spelling {
  const recase = (word: string): string =>
    /^[A-Z]{2}/.test(sample)
      ? word.toUpperCase()
      : /^[A-Z]/.test(sample)
        ? word[0].toUpperCase() + word.slice(1)
        : word;
  return { ...invariantSpelling(BOOLEAN), manner: recase('true'), write: (value) => recase(String(value)) };
}
