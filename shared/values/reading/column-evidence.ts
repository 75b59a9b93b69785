import { GUID } from '../types/guid';
import { STRING } from '../types/text';
import { isNumeric, type ValueType } from '../value-type';
import { CountEvidence } from './dates/counted-dates';
import type { DateOrder } from './dates/date-writing';
import { DateEvidence } from './dates/dates';
import { AS_FORMULA_TEXT, isFormulaText } from './formula-text';
import { NumberEvidence } from './numbers/numbers';
import type { DecimalMark } from './numbers/numerals';
import { DATE, DATE_AND_TIME, FRACTION, TEXT, WHOLE } from './plain-kinds';
import { invariantSpelling, NULL_MARKERS, type Spelling } from './spelling';
import { TimeEvidence } from './dates/times';
import { TruthEvidence } from './truths';

const DASHED_GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** Where these are spent, the point is the decimal mark. */
const POINT_CURRENCY = /^[£¥￥₹₩円元원]$/;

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
  /** It stays text because 15:10 may be hours and minutes, or minutes and seconds. */
  readonly hasOpenUnit?: boolean;
  /** For numbers that were asked for as dates: what they were taken to be. */
  readonly countedAs?: string;
}

interface Evidence {
  readonly fits: boolean;
  accepts(text: string): boolean;
  see(text: string): void;
}

export const AS_TEXT = invariantSpelling(STRING);

/** Sees every value of a column of text, and then says which type, if any, holds them all without loss. */
export class ColumnEvidence {
  values = 0;
  /** With a type that was asked for: how many values are nothing like it. */
  misfits = 0;
  /** No further value can give it a type. */
  isText = false;
  /** The first word for "no value" that it has. */
  marker: string | undefined;
  private readonly numbers = [new NumberEvidence('.'), new NumberEvidence(',')];
  private readonly dates = [new DateEvidence('dmy'), new DateEvidence('mdy')];
  private readonly times = new TimeEvidence();
  private readonly truths = new TruthEvidence();
  private readonly counts = new CountEvidence();
  private readonly all: Evidence[] = [...this.numbers, ...this.dates, this.times, this.truths];
  private allGuids = true;
  private markedNumber = '';
  private hasHundreds = false;
  private hasFormulaText = false;
  hasExact = false;

  /** @param asked A type that the user has chosen, whether or not every value fits. */
  constructor(private readonly asked?: ValueType) {}

  /** @param text Trimmed, and not empty. */
  see(text: string): void {
    const isDigit = text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57;
    if (!isDigit && text.length <= 6 && NULL_MARKERS.has(text)) {
      this.marker ??= text;
      return;
    }
    this.values++;
    if (!isDigit && isFormulaText(text)) this.hasFormulaText = true;
    if (this.isText || (this.asked && !this.isLikeAsked(text, this.asked))) return;
    let fits = (this.allGuids &&= DASHED_GUID.test(text));
    for (const evidence of this.all) {
      if (evidence.fits) evidence.see(text);
      fits ||= evidence.fits;
    }
    if (this.numbers[0].hasMark || this.numbers[1].hasMark) this.markedNumber ||= text;
    this.hasHundreds ||= text.length === 3 && Number.isInteger(Number(text)) && Number(text) >= 100;
    this.isText = !fits;
  }

  /** For the invariant text of a spreadsheet's own number, date or time, which leaves no doubt and follows no convention. */
  seeExact(text: string): void {
    this.see(text);
    this.hasExact = true;
    if (text.includes('.')) this.numbers[1].fits = false;
  }

  /** For a value that is known to be text, however it looks. */
  seeText(text: string): void {
    if (this.asked || NULL_MARKERS.has(text)) return this.see(text);
    this.values++;
    this.isText = true;
    for (const evidence of [...this.numbers, ...this.dates]) evidence.fits = false;
  }

  /** The plain kinds of text that `see` would learn nothing from, so that a reader may leave them out. */
  get expected(): number {
    if (this.isText || this.asked === STRING) return TEXT | WHOLE | FRACTION | DATE | DATE_AND_TIME;
    const [point, comma] = this.numbers;
    const [dayFirst, monthFirst] = this.dates;
    if (this.truths.fits || this.allGuids || this.counts.count > 0) return 0;
    if (!point.fits && !comma.fits)
      return dayFirst.fits && monthFirst.fits ? dayFirst.expected & monthFirst.expected : 0;
    if (dayFirst.fits || monthFirst.fits || !(point.hasBare || comma.hasBare)) return 0;
    return WHOLE | (point.fits && point.expectsFractions && !comma.fits ? FRACTION : 0);
  }

  /** Whole numbers of three characters are the exception: one of 100 or more says something about `2,666`. */
  get awaitsHundreds(): boolean {
    return !this.isText && !this.hasHundreds;
  }

  /** What this column proves about the file's conventions. */
  get conventions(): Conventions {
    const numbers = this.numbers.filter((one) => one.fits && one.hasMark && !this.hasExact);
    const dates = this.dates.filter((one) => one.fits && one.hasOrder);
    return {
      decimalMark: numbers.length === 1 ? numbers[0].mark : undefined,
      dateOrder: dates.length === 1 ? dates[0].order : undefined,
    };
  }

  /**
   * The type that was asked for, or else the one that the values have.
   * @param usualMark The mark to assume where a lone point could be either, as in `1.234`.
   */
  verdict(conventions: Conventions, usualMark?: DecimalMark): Verdict {
    const { asked } = this;
    if (!asked) return this.found(conventions, usualMark);
    if (isNumeric(asked)) return this.asNumbers(conventions, usualMark, (evidence) => evidence.spellingAs(asked));
    if (asked.name === 'TimeSpan') return { spelling: this.times.spellingAnyway() };
    if (asked.name === 'Boolean') return { spelling: this.truths.spellingAnyway() };
    if (asked.family !== 'time') return { spelling: asked === STRING ? this.textSpelling : invariantSpelling(asked) };
    if (this.counts.count * 2 <= this.values - this.misfits) return this.asDates(conventions, asked);
    const { spelling, label } = this.counts.spelling(asked);
    return { spelling, countedAs: label };
  }

  /** The type that the values have, misfits aside. */
  found(conventions: Conventions, usualMark?: DecimalMark): Verdict {
    if (this.values === this.misfits + this.counts.count || this.isText) return { spelling: this.textSpelling };
    if (this.truths.fits) return { spelling: this.truths.spelling() ?? AS_TEXT };
    if (this.allGuids) return { spelling: invariantSpelling(GUID) };
    if (this.times.fits) return { spelling: this.times.spelling() ?? AS_TEXT };
    if (!this.numbers.some(({ fits }) => fits)) return this.asDates(conventions);
    if (!this.numbers.some((evidence) => evidence.spelling())) return { spelling: AS_TEXT };
    return this.asNumbers(conventions, usualMark, (evidence) => evidence.spelling() ?? AS_TEXT);
  }

  private get textSpelling(): Spelling {
    return this.hasFormulaText ? AS_FORMULA_TEXT : AS_TEXT;
  }

  /** A value that is nothing like the type must not spoil what the others show. */
  private isLikeAsked(text: string, { name, family }: ValueType): boolean {
    const isDate = family === 'time' && name !== 'TimeSpan';
    const own =
      name === 'TimeSpan' ? [this.times] : name === 'Boolean' ? [this.truths] : isDate ? this.dates : this.numbers;
    if (own.some((evidence: Evidence) => evidence.fits && evidence.accepts(text))) return true;
    if (isDate && this.counts.accepts(text)) this.counts.see(text);
    else this.misfits++;
    return false;
  }

  private asNumbers(
    conventions: Conventions,
    usualMark: DecimalMark | undefined,
    spell: (evidence: NumberEvidence) => Spelling,
  ): Verdict {
    const numbers = this.numbers.filter(({ fits }) => fits);
    const mark = conventions.decimalMark ?? this.likelyMark(usualMark);
    const chosen = numbers.length > 1 ? numbers.find((one) => one.mark === mark) : (numbers.at(0) ?? this.numbers[0]);
    return chosen
      ? { spelling: spell(chosen) }
      : { spelling: AS_TEXT, question: { about: 'decimalMark', example: this.markedNumber } };
  }

  private asDates(conventions: Conventions, type?: ValueType): Verdict {
    const dates = this.dates.filter(({ fits }) => fits);
    const [{ ambiguous, isDotted } = this.dates[0]] = dates;
    const order = conventions.dateOrder ?? (!ambiguous || isDotted ? 'dmy' : undefined);
    const chosen = dates.length > 1 ? dates.find((one) => one.order === order) : (dates.at(0) ?? this.dates[0]);
    if (!chosen) return { spelling: AS_TEXT, question: { about: 'dateOrder', example: ambiguous as string } };
    return { spelling: chosen.spelling(type), hasShortYears: chosen.hasShortYear };
  }

  /** Beside a plain 498, a 2,666 is a thousand. So is $2,666 by itself, whereas 2.666 € may well be. */
  private likelyMark(usualMark: DecimalMark | undefined): DecimalMark | undefined {
    const { unit = '%' } = this.numbers[0];
    if (!this.markedNumber || POINT_CURRENCY.test(unit)) return '.';
    const hasPoint = /[.．]\d/.test(this.markedNumber);
    // Pesos are written $1.200, so a dollar sign settles only a comma.
    if (unit === '$') return hasPoint ? undefined : '.';
    if (hasPoint && usualMark && unit === '%') return usualMark;
    return this.hasHundreds ? (hasPoint ? ',' : '.') : undefined;
  }
}

export function evidenceOf(texts: Iterable<string | null | undefined>, asked?: ValueType): ColumnEvidence {
  const evidence = new ColumnEvidence(asked);
  for (const text of texts) {
    if (text?.trim()) evidence.see(text.trim());
    if (evidence.isText) break;
  }
  return evidence;
}

/** What the user said, and for the rest what all the columns that prove anything agree on. */
export function conventionsOf(columns: readonly ColumnEvidence[], given: Conventions): Conventions {
  const agreed = <T>(values: (T | undefined)[]): T | undefined => {
    const distinct = new Set(values.filter((value) => value !== undefined));
    return distinct.size === 1 ? [...distinct][0] : undefined;
  };
  const shown = columns.map(({ conventions }) => conventions);
  return {
    decimalMark: given.decimalMark ?? agreed(shown.map(({ decimalMark }) => decimalMark)),
    dateOrder: given.dateOrder ?? agreed(shown.map(({ dateOrder }) => dateOrder)),
  };
}

/** What a question is about, as words that follow "could have". */
export function doubtText(about: keyof Conventions): string {
  return about === 'dateOrder' ? 'the day or the month first' : 'a decimal mark or a thousands separator';
}
