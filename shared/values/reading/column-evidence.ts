import { GUID } from '../types/guid';
import { STRING } from '../types/text';
import { isNumeric, type ValueType } from '../value-type';
import { CountEvidence } from './dates/counted-dates';
import type { DateOrder } from './dates/date-writing';
import { DateEvidence } from './dates/dates';
import { AS_FORMULA_TEXT, isFormulaText } from './formula-text';
import { NumberEvidence } from './numbers/numbers';
import type { DecimalMark } from './numbers/numerals';
import { DATE, DATE_AND_TIME, FRACTION, TEXT, WHOLE } from './text-shapes';
import { invariantSpelling, NULL_MARKERS, type Spelling } from './spelling';
import { TimeEvidence } from './dates/times';
import { BooleanEvidence } from './booleans';

const DASHED_GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** The currencies of countries that use a point as the decimal mark. */
const POINT_CURRENCY = /^[£¥￥₹₩円元원]$/;

/** What the user has said, or the rest of the file shows, about spellings that one column leaves open. */
export interface Conventions {
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

export interface Verdict {
  readonly spelling: Spelling;
  /** Set if the values can be read in two ways. The column stays text until the question is answered. */
  readonly question?: { readonly about: keyof Conventions; readonly example: string };
  readonly hasShortYears?: boolean;
  /** The column stays text because 15:10 may be hours and minutes, or minutes and seconds. */
  readonly hasOpenUnit?: boolean;
  /** For numbers that the user asked to read as dates: what they were taken to count, in words for the user. */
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
  /** How many values cannot be read as the type that the user asked for. */
  misfits = 0;
  /** The column is text, whatever values follow. */
  isText = false;
  /** The first null marker, such as `N/A`, that the column contains. */
  marker: string | undefined;
  private readonly numbers = [new NumberEvidence('.'), new NumberEvidence(',')];
  private readonly dates = [new DateEvidence('dmy'), new DateEvidence('mdy')];
  private readonly times = new TimeEvidence();
  private readonly booleans = new BooleanEvidence();
  private readonly counts = new CountEvidence();
  private readonly all: Evidence[] = [...this.numbers, ...this.dates, this.times, this.booleans];
  private allGuids = true;
  /** The first number with a point or a comma in it, as an example for a question. */
  private markedNumber = '';
  private hasHundreds = false;
  private hasFormulaText = false;
  private hasNone = false;
  /** Whether `seeExact` was called. */
  hasExact = false;

  /** @param asked A type that the user has chosen, whether or not every value fits. */
  constructor(private readonly asked?: ValueType) {}

  /** @param text Trimmed, and not empty. */
  see(text: string): void {
    const isDigit = text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57;
    if (!isDigit && text.length <= 6 && NULL_MARKERS.has(text)) {
      this.marker ??= text;
      this.hasNone ||= text === 'None';
      return;
    }
    this.values++;
    if (!isDigit && isFormulaText(text)) this.hasFormulaText = true;
    if (this.isText || (this.asked && !this.isLikeAsked(text, this.asked))) return;
    this.allGuids &&= DASHED_GUID.test(text);
    let fits = this.allGuids;
    for (const evidence of this.all) {
      if (evidence.fits) evidence.see(text);
      fits ||= evidence.fits;
    }
    if (this.numbers[0].hasMark || this.numbers[1].hasMark) this.markedNumber ||= text;
    this.hasHundreds ||= text.length === 3 && Number.isInteger(Number(text)) && Number(text) >= 100;
    this.isText = !fits;
  }

  /** Sees the invariant text of a spreadsheet's typed number, date or time, which is neither ambiguous nor regional. */
  seeExact(text: string): void {
    this.see(text);
    this.hasExact = true;
    if (text.includes('.')) this.numbers[1].fits = false;
  }

  /** Sees a value that is known to be text, even if it looks like a number or a date. */
  seeText(text: string): void {
    if (this.asked || NULL_MARKERS.has(text)) return this.see(text);
    this.values++;
    this.isText = true;
    for (const evidence of [...this.numbers, ...this.dates]) evidence.fits = false;
  }

  /** A mask of the text shapes that `see` would learn nothing from, so that a reader may skip such values. */
  get expected(): number {
    if (this.isText || this.asked === STRING) return TEXT | WHOLE | FRACTION | DATE | DATE_AND_TIME;
    const [point, comma] = this.numbers;
    const [dayFirst, monthFirst] = this.dates;
    if (this.booleans.fits || this.allGuids || this.counts.count > 0) return 0;
    if (!point.fits && !comma.fits)
      return dayFirst.fits && monthFirst.fits ? dayFirst.expected & monthFirst.expected : 0;
    if (dayFirst.fits || monthFirst.fits || !(point.hasBare || comma.hasBare)) return 0;
    return WHOLE | (point.fits && point.expectsFractions && !comma.fits ? FRACTION : 0);
  }

  /**
   * Whether a reader must still pass on three-digit numbers, despite `expected`: one of them settles what `2,666`
   * means.
   */
  get awaitsHundreds(): boolean {
    return !this.isText && !this.hasHundreds;
  }

  /** Whether the first number that has a mark has a point, as 1.250 does. */
  get hasPoint(): boolean {
    return /[.．]\d/.test(this.markedNumber);
  }

  /** What this column proves about the file's conventions. */
  get conventions(): Conventions {
    const numbers = this.numbers.filter((evidence) => evidence.fits && evidence.hasMark && !this.hasExact);
    const dates = this.dates.filter((evidence) => evidence.fits && evidence.hasOrder);
    return {
      decimalMark: numbers.length === 1 ? numbers[0].mark : undefined,
      dateOrder: dates.length === 1 ? dates[0].order : undefined,
    };
  }

  /**
   * The type that the user asked for, or else the type that the values show.
   * @param usualMark The mark to assume where a lone point could be either, as in `1.234`.
   */
  verdict(conventions: Conventions, usualMark?: DecimalMark): Verdict {
    const { asked } = this;
    if (!asked) return this.detectedVerdict(conventions, usualMark);
    if (isNumeric(asked)) return this.asNumbers(conventions, usualMark, (evidence) => evidence.spellingAs(asked));
    if (asked.name === 'TimeSpan') return { spelling: this.times.spellingAnyway() };
    if (asked.name === 'Boolean') return { spelling: this.booleans.spellingAnyway() };
    if (asked.family !== 'time') return { spelling: asked === STRING ? this.textSpelling : invariantSpelling(asked) };
    if (this.counts.count * 2 <= this.values - this.misfits) return this.asDates(conventions, asked);
    const { spelling, label } = this.counts.spelling(asked);
    return { spelling, countedAs: label };
  }

  /** The type that the values show, ignoring misfits. */
  detectedVerdict(conventions: Conventions, usualMark?: DecimalMark): Verdict {
    if (this.values === this.misfits + this.counts.count || this.isText) return { spelling: this.textSpelling };
    // None is Python's null beside True and False, but a third answer beside Yes and No.
    const hasThirdAnswer = this.hasNone && !this.booleans.isTrueOrFalse;
    if (this.booleans.fits) return { spelling: hasThirdAnswer ? AS_TEXT : (this.booleans.spelling() ?? AS_TEXT) };
    if (this.allGuids) return { spelling: invariantSpelling(GUID) };
    if (this.times.fits) return { spelling: this.times.spelling() ?? AS_TEXT };
    if (!this.numbers.some(({ fits }) => fits)) return this.asDates(conventions);
    if (!this.numbers.some((evidence) => evidence.spelling())) return { spelling: AS_TEXT };
    return this.asNumbers(conventions, usualMark, (evidence) => evidence.spelling() ?? AS_TEXT);
  }

  private get textSpelling(): Spelling {
    return this.hasFormulaText ? AS_FORMULA_TEXT : AS_TEXT;
  }

  /** Counts the value as a misfit if it cannot be of the asked type, so that it does not spoil the others' evidence. */
  private isLikeAsked(text: string, { name, family }: ValueType): boolean {
    const isDate = family === 'time' && name !== 'TimeSpan';
    let candidates: Evidence[] = this.numbers;
    if (name === 'TimeSpan') candidates = [this.times];
    else if (name === 'Boolean') candidates = [this.booleans];
    else if (isDate) candidates = this.dates;
    if (candidates.some((evidence) => evidence.fits && evidence.accepts(text))) return true;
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
    const chosen =
      numbers.length > 1 ? numbers.find((evidence) => evidence.mark === mark) : (numbers.at(0) ?? this.numbers[0]);
    return chosen
      ? { spelling: spell(chosen) }
      : { spelling: AS_TEXT, question: { about: 'decimalMark', example: this.markedNumber } };
  }

  private asDates(conventions: Conventions, type?: ValueType): Verdict {
    const dates = this.dates.filter(({ fits }) => fits);
    const { ambiguous, isDotted } = dates.at(0) ?? this.dates[0];
    const order = conventions.dateOrder ?? (!ambiguous || isDotted ? 'dmy' : undefined);
    const chosen =
      dates.length > 1 ? dates.find((evidence) => evidence.order === order) : (dates.at(0) ?? this.dates[0]);
    if (!chosen) return { spelling: AS_TEXT, question: { about: 'dateOrder', example: ambiguous as string } };
    return { spelling: chosen.spelling(type), hasShortYears: chosen.hasShortYear };
  }

  /**
   * The likely decimal mark of a column with numbers like 2,666. Beside a 498, or after a dollar sign, that number is
   * in the thousands. A euro sign settles nothing, and nor does a 498 beside 52.520, which may be a measurement.
   */
  private likelyMark(usualMark: DecimalMark | undefined): DecimalMark | undefined {
    const { unit = '%' } = this.numbers[0];
    if (!this.markedNumber || POINT_CURRENCY.test(unit)) return '.';
    const { hasPoint } = this;
    // Pesos are written $1.200, so a dollar sign settles only a comma.
    if (unit === '$') return hasPoint ? undefined : '.';
    if (hasPoint && usualMark && unit === '%') return usualMark;
    return this.hasHundreds && !hasPoint ? '.' : undefined;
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

/** The conventions that the user gave. Any that is missing comes from the columns, if all that show one agree. */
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
