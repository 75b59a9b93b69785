import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import { findTypes, type FoundType } from '../../operations/detect-types';
import { ConversionError } from '../../values/errors';
import type { Conventions } from '../../values/reading/column-evidence';
import { type Conversion, conversionTo } from '../../values/reading/conversion';
import { spellingOf } from '../../values/reading/stored-spelling';
import { type Destination, keepsText, type TextReader, textReader } from '../../values/reading/typed-text';
import { type Typing, USER } from '../../values/reading/typing';
import { typeNamed, VALUE_TYPES } from '../../values/type-list';
import type { ValueType } from '../../values/value-type';

/**
 * Makes every guess that a command or a tool needs. A later Rowhouse may guess otherwise,
 * so a recovery log holds the answers, and a replay is given those.
 */
export interface Resolver {
  /** @param place Tells this reader from the step's others, such as by its column's name. Logs hold it. */
  reader(place: string, destination: Destination): TextReader;
  types(set: DataSet): FoundType[];
  /** Missing for a log of version 1, whose type changes and updates converted text as .NET does. */
  readonly conversion?: (type: ValueType, texts: Iterable<string | null>, given: Conventions) => Conversion;
  /** How numbers looked to the user, for a step that works on their text. */
  shownAs(): Pick<Typing, 'decimalMark'>;
  /** For any other guess, which must be plain data. */
  remember<T>(place: string, guess: () => T): T;
}

export const DETECTING: Resolver & Required<Pick<Resolver, 'conversion'>> = {
  reader: (_place, destination) => textReader(destination),
  types: findTypes,
  conversion: conversionTo,
  shownAs: () => USER.typing,
  remember: (_place, guess) => guess(),
};

/** Each text that is not the invariant spelling of its value, with that spelling, or with false if it did not fit. */
const SPELLINGS = z.array(z.tuple([z.string(), z.union([z.string(), z.literal(false)]).nullable()]));
const CONVERTED = z.object({
  type: z.enum(VALUE_TYPES.map(({ name }) => name)),
  manner: z.string().optional(),
  texts: SPELLINGS,
});

export const ANSWERS = z.object({
  texts: z.array(z.tuple([z.string(), SPELLINGS])).optional(),
  types: z.array(CONVERTED.extend({ table: z.string(), column: z.string() })).optional(),
  conversion: CONVERTED.optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  guesses: z.record(z.string(), z.unknown()).optional(),
});
export type Answers = z.output<typeof ANSWERS>;

type Spellings = Map<string, string | null | false>;

/** Detects, and notes the answers. */
export class RecordingResolver implements Resolver {
  private readonly texts = new Map<string, Spellings>();
  private found: [FoundType, Spellings][] = [];
  private converted: [Conversion, Spellings] | undefined;
  private decimalMark: Typing['decimalMark'];
  private guesses: Answers['guesses'];

  get answers(): Answers {
    const texts = [...this.texts].filter(([, { size }]) => size > 0);
    const types = this.found.map(([{ column, type, spelling }, spellings]) => ({
      table: column.table.name,
      column: column.name,
      type: type.name,
      manner: spelling?.manner,
      texts: [...spellings],
    }));
    const [{ spelling } = {}, spellings = []] = this.converted ?? [];
    return {
      texts: texts.length > 0 ? texts.map(([place, own]) => [place, [...own]]) : undefined,
      types: types.length > 0 ? types : undefined,
      conversion: spelling && { type: spelling.type.name, manner: spelling.manner, texts: [...spellings] },
      decimalMark: this.decimalMark,
      guesses: this.guesses,
    };
  }

  reader(place: string, destination: Destination): TextReader {
    if (!this.texts.has(place)) this.texts.set(place, new Map());
    return noting(DETECTING.reader(place, destination), destination.type, this.texts.get(place) as Spellings);
  }

  types(set: DataSet): FoundType[] {
    this.found = DETECTING.types(set).map((one) => [one, new Map()]);
    return this.found.map(([one, spellings]) => ({ ...one, read: noting(one.read, one.type, spellings) }));
  }

  conversion(type: ValueType, texts: Iterable<string | null>, given: Conventions): Conversion {
    const [conversion, spellings] = (this.converted = [DETECTING.conversion(type, texts, given), new Map()]);
    return { ...conversion, read: noting(conversion.read, type, spellings) };
  }

  shownAs(): Pick<Typing, 'decimalMark'> {
    return { decimalMark: (this.decimalMark = DETECTING.shownAs().decimalMark) };
  }

  remember<T>(place: string, guess: () => T): T {
    return ((this.guesses ??= {})[place] = guess());
  }
}

function noting(read: TextReader, type: ValueType, spellings: Spellings): TextReader {
  if (keepsText(type)) return read;
  return (text) => {
    try {
      const value = read(text);
      const invariant = value === null ? null : type.format(value);
      if (text !== null && text !== invariant) spellings.set(text, invariant);
      return value;
    } catch (error) {
      if (text !== null && error instanceof ConversionError) spellings.set(text, false);
      throw error;
    }
  };
}

/** Gives the answers that were recorded, and guesses nothing. */
export function replayingResolver({ texts = [], types = [], conversion, decimalMark, guesses }: Answers): Resolver {
  const byPlace = new Map(texts.map(([place, spellings]) => [place, new Map(spellings)]));
  return {
    reader: (place, { type }) => answering(type, byPlace.get(place)),
    types: (set) =>
      types.map(({ table, column, type, manner = '', texts: spellings }) => ({
        column: set.tables.get(table).columns.get(column),
        type: typeNamed(type),
        spelling: spellingOf(type, manner),
        read: answering(typeNamed(type), new Map(spellings)),
      })),
    conversion: (type) => ({
      spelling: spellingOf(type.name, conversion?.manner ?? ''),
      read: answering(type, new Map(conversion?.texts)),
    }),
    shownAs: () => ({ decimalMark }),
    remember: <T>(place: string) => guesses?.[place] as T,
  };
}

function answering(type: ValueType, spellings: Spellings | undefined): TextReader {
  return (text) => {
    if (text === null || keepsText(type)) return text;
    const invariant = spellings?.get(text);
    if (invariant === false) throw new ConversionError(`It does not fit ${type.name}.`);
    return invariant === null ? null : type.parse(invariant ?? text);
  };
}
