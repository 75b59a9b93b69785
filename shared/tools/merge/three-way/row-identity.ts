import type { DataColumn } from '../../../model/data-column';
import { namesOf } from '../../../model/transfer/description';
import { once } from '../../../expression/operand';
import { pulse } from '../../../storage/pace';
import { Dictionary } from '../../../storage/vectors/dictionary';
import { ArgumentError } from '../../../values/errors';
import { isNamedAsKey } from '../../../values/names';
import type { Value } from '../../../values/value-type';
import { quoted } from '../../../values/wording';
import { exactKey } from '../../../operations/parts/matching';
import { currentRows } from '../../../operations/parts/rows';
import { type Listing, soleHolders } from './row-matching';
import { eachVersion, isGeneratedKey, Misfit, type TableVersions, type Three, type Version } from './versions';

const OWNERS: Three<string> = { base: 'the base', mine: 'my version', theirs: 'their version' };

export interface Identity {
  /** Empty if rows are matched only by their values and positions. */
  readonly key: readonly DataColumn[];
  readonly listings: Three<Listing>;
  /** Tells the user what was guessed, if anything was. */
  readonly note?: string;
}

export interface IdentitySources {
  readonly tables: TableVersions;
  readonly givenKey: readonly string[] | undefined;
  /** The columns that all versions have, apart from generated keys. */
  readonly common: readonly DataColumn[];
  /** The common columns that refer to the row in which a row is nested. */
  readonly nesting: readonly DataColumn[];
  reader(version: Version, column: DataColumn): (row: number) => Value;
}

/** Chooses what tells a table's rows apart: the given key, its primary key, a column named as one, or nothing. */
export function identityOf(sources: IdentitySources): Identity {
  const { tables, givenKey, common, nesting } = sources;
  const { mine, theirs } = tables;
  const rows = eachVersion((version) => (tables[version] ? currentRows(tables[version]) : new Int32Array()));
  const cellsOf = (version: Version, columns: readonly DataColumn[], asKey: boolean): ((at: number) => string[]) => {
    const readers = columns.map((column) => sources.reader(version, column));
    return (at) => {
      pulse(columns.length);
      return readers.map((read, place) => cellKey(columns[place], read(rows[version][at]), asKey));
    };
  };
  const numbering = (columns: readonly DataColumn[], asKey: boolean): ((version: Version) => Int32Array) => {
    const texts = new Dictionary();
    return (version) => {
      const cellsAt = cellsOf(version, columns, asKey);
      return rows[version].map((_, at) => {
        const text = cellsAt(at).join();
        return text === '' ? 0 : texts.codeOf(text, 0, text.length, true);
      });
    };
  };
  const listingsBy = (key: readonly DataColumn[], columns: readonly DataColumn[]): Three<Listing> => {
    const identities = numbering(columns, key.length > 0);
    const firsts = numbering(columns.slice(0, 1), false);
    return eachVersion((version) => ({
      rows: rows[version],
      identities: identities(version),
      ...(key.length === 0 && { cellsAt: cellsOf(version, columns, false), firstCells: once(() => firsts(version)) }),
    }));
  };
  const repeatsIn = (listings: Three<Listing>): Version | undefined =>
    (['mine', 'theirs', 'base'] as const).find((version) => {
      const holders = soleHolders(listings[version].identities);
      return listings[version].identities.some((identity) => holders[identity] < 0);
    });

  if (givenKey) {
    const key = givenKey.map((name) => mine.columns.get(name));
    const listings = listingsBy(key, key);
    const faulty = repeatsIn(listings);
    if (!faulty) return { key, listings };
    throw new ArgumentError(
      `In ${OWNERS[faulty]}, two rows of ${quoted(mine.name)} have the same ${givenKey.join(', ')}, so rows cannot be matched by that.`,
    );
  }
  const declared = [...mine.constraints.uniques, ...(theirs?.constraints.uniques ?? [])]
    .filter(({ columns }) => !columns.some(isGeneratedKey))
    .sort((a, b) => Number(b.isPrimaryKey) - Number(a.isPrimaryKey))
    .map(({ columns }) => columns.map(({ name }) => common.find((column) => column === mine.columns.tryGet(name))))
    .filter((key): key is DataColumn[] => !key.includes(undefined));
  const values = common.filter((column) => !nesting.includes(column));
  const named = values.find(({ name }) => isNamedAsKey(name));
  for (const key of [...declared, ...(named ? [[...nesting, named]] : [])]) {
    const listings = listingsBy(key, key);
    if (repeatsIn(listings)) continue;
    const names = namesOf(key.filter((column) => !nesting.includes(column))).join(', ');
    const note = declared.includes(key) ? undefined : `${mine.name} has no key, so its rows were matched by ${names}.`;
    return { key, listings, note };
  }
  const note = `${mine.name} has no key, so its rows were matched by their values and their order.`;
  return { key: [], listings: listingsBy([], [...values, ...nesting]), note };
}

function cellKey(column: DataColumn, value: Value, asKey: boolean): string {
  if (value instanceof Misfit) return `?${JSON.stringify(value.text)}`;
  const isFolded = asKey && column.dataType === 'String' && value !== null;
  return exactKey([column], [isFolded ? column.table.store.collation.key(value as string) : value]);
}
