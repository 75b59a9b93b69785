import type { DataSet } from '../data-set';
import { keptList, propertiesWith } from './kept-lists';

/** A text of a summary that holds names, with the table that the summary is of. */
export interface NamingText {
  readonly table: string;
  readonly source: string;
  keep(source: string): void;
}

type Members = Record<string, unknown>;

export function namingTexts(set: DataSet): { tables: NamingText[]; expressions: NamingText[] } {
  const summaries = keptList(set, 'summaries') ?? [];
  const objectsIn = (list: unknown): Members[] =>
    Array.isArray(list) ? list.filter((one): one is Members => one instanceof Object) : [];
  const textAt = ({ table }: Members, owner: Members, member: string): NamingText[] => {
    const source = owner[member];
    const keep = (text: string): void => {
      owner[member] = text;
      set.extendedProperties.load(propertiesWith(set, 'summaries', summaries));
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
