import type { DataSet } from '../data-set';

// Summaries lie in an extended property of their set, so they go wherever the schema goes.

export const SUMMARIES_PROPERTY = 'Rowhouse_Summaries';
const VERSION = 1;

/** Unchecked, since a file may have anything there. Undefined if that is no list of this version. */
export function storedSummaries({ extendedProperties }: DataSet): unknown[] | undefined {
  const text = extendedProperties.get(SUMMARIES_PROPERTY);
  if (!text) return [];
  try {
    const { version, summaries } = JSON.parse(text) as { version?: unknown; summaries?: unknown };
    return version === VERSION && Array.isArray(summaries) ? summaries : undefined;
  } catch {
    return undefined;
  }
}

export function propertiesWithSummaries(set: DataSet, summaries: readonly unknown[]): Map<string, string> {
  const properties = new Map(set.extendedProperties);
  if (summaries.length === 0) properties.delete(SUMMARIES_PROPERTY);
  else properties.set(SUMMARIES_PROPERTY, JSON.stringify({ version: VERSION, summaries }));
  return properties;
}

/** A text of a summary that holds names, with the table that the summary is of. */
export interface NamingText {
  readonly table: string;
  readonly source: string;
  keep(source: string): void;
}

type Members = Record<string, unknown>;

export function namingTexts(set: DataSet): { tables: NamingText[]; expressions: NamingText[] } {
  const summaries = storedSummaries(set) ?? [];
  const objectsIn = (list: unknown): Members[] =>
    Array.isArray(list) ? list.filter((one): one is Members => one instanceof Object) : [];
  const textAt = ({ table }: Members, owner: Members, member: string): NamingText[] => {
    const source = owner[member];
    const keep = (text: string): void => {
      owner[member] = text;
      set.extendedProperties.load(propertiesWithSummaries(set, summaries));
    };
    return typeof table === 'string' && typeof source === 'string' ? [{ table, source, keep }] : [];
  };
  return {
    tables: objectsIn(summaries).flatMap((one) => textAt(one, one, 'table')),
    expressions: objectsIn(summaries).flatMap((one) => [
      ...textAt(one, one, 'filter'),
      ...[one.rows, one.columns, one.values].flatMap(objectsIn).flatMap((field) => textAt(one, field, 'expression')),
    ]),
  };
}
