import * as z from 'zod';
import type { DataSet } from '../model/data-set';
import { findTypes, type FoundType } from '../operations/detect-types';
import { typeNamed } from '../values/type-list';
import type { Value, ValueType } from '../values/value-type';
import { textReader } from './typed-text';

type TextReader = (text: string | null) => Value;

/**
 * Makes every guess that a command or a tool needs. A later Rowhouse may guess otherwise,
 * so a recovery log holds the answers, and a replay is given those.
 */
export interface Resolver {
  /** @param place Tells this reader from the step's others, such as by its column's name. Logs hold it. */
  reader(place: string, type: ValueType, neighbours: () => Iterable<string | null>): TextReader;
  types(set: DataSet): FoundType[];
}

export const DETECTING: Resolver = {
  reader: (_place, type, neighbours) => textReader(type, neighbours),
  types: findTypes,
};

/** Each text that is not the invariant spelling of its value, with that spelling. */
const SPELLINGS = z.array(z.tuple([z.string(), z.string().nullable()]));

export const ANSWERS = z.object({
  texts: z.array(z.tuple([z.string(), SPELLINGS])).optional(),
  types: z.array(z.object({ table: z.string(), column: z.string(), type: z.string(), texts: SPELLINGS })).optional(),
});
export type Answers = z.output<typeof ANSWERS>;

type Spellings = Map<string, string | null>;

export function keepsText({ name }: ValueType): boolean {
  return name === 'String' || name === 'Object';
}

/** Detects, and notes the answers. */
export class RecordingResolver implements Resolver {
  private readonly texts = new Map<string, Spellings>();
  private found: [FoundType, Spellings][] = [];

  get answers(): Answers {
    const texts = [...this.texts].filter(([, { size }]) => size > 0);
    const types = this.found.map(([{ column, type }, spellings]) => ({
      table: column.table.name,
      column: column.name,
      type: type.name,
      texts: [...spellings],
    }));
    return {
      texts: texts.length > 0 ? texts.map(([place, spellings]) => [place, [...spellings]]) : undefined,
      types: types.length > 0 ? types : undefined,
    };
  }

  reader(place: string, type: ValueType, neighbours: () => Iterable<string | null>): TextReader {
    if (!this.texts.has(place)) this.texts.set(place, new Map());
    return noting(DETECTING.reader(place, type, neighbours), type, this.texts.get(place) as Spellings);
  }

  types(set: DataSet): FoundType[] {
    this.found = DETECTING.types(set).map((one) => [one, new Map()]);
    return this.found.map(([one, spellings]) => ({ ...one, read: noting(one.read, one.type, spellings) }));
  }
}

function noting(read: TextReader, type: ValueType, spellings: Spellings): TextReader {
  if (keepsText(type)) return read;
  return (text) => {
    const value = read(text);
    const invariant = value === null ? null : type.format(value);
    if (text !== null && text !== invariant) spellings.set(text, invariant);
    return value;
  };
}

/** Gives the answers that were recorded, and guesses nothing. */
export function replayingResolver({ texts = [], types = [] }: Answers): Resolver {
  const byPlace = new Map(texts.map(([place, spellings]) => [place, new Map(spellings)]));
  return {
    reader: (place, type) => answering(type, byPlace.get(place)),
    types: (set) =>
      types.map(({ table, column, type, texts: spellings }) => ({
        column: set.tables.get(table).columns.get(column),
        type: typeNamed(type),
        read: answering(typeNamed(type), new Map(spellings)),
      })),
  };
}

function answering(type: ValueType, spellings: Spellings | undefined): TextReader {
  return (text) => {
    if (text === null || keepsText(type)) return text;
    const invariant = spellings?.get(text);
    return invariant === null ? null : type.parse(invariant ?? text);
  };
}
