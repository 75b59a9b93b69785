import type { DataColumn } from '../../../model/data-column';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { ExtendedProperties } from '../../../model/schema/extended-properties';
import { addForeignKey, addRelation, addUnique } from '../../../model/transfer/build';
import { type Described, describeRelation, describeTable } from '../../../model/transfer/description';
import type { Referee } from './conflicts';
import { eachVersion, type TableVersions, type Three } from './versions';

// The schema apart from tables and columns themselves: keys, relations, settings and properties.

const COLUMN_SETTINGS = [
  'expression',
  'allowNull',
  'maxLength',
  'defaultValue',
  'autoIncrementSeed',
  'autoIncrementStep',
  'autoIncrement',
  'caption',
  'columnMapping',
  'readOnly',
] as const;

/** What they changed, as what must go before the rows are merged and what must come after. */
export interface DesignChanges {
  readonly removals: (() => void)[];
  readonly additions: (() => void)[];
}

/** @param sets Without them, relations are left as they are. */
export function keyChanges(
  versions: readonly TableVersions[],
  sets: Three<DataSet> | undefined,
  referee: Referee,
): DesignChanges {
  const changes: DesignChanges = { removals: [], additions: [] };
  const follow = <T extends Described>(
    [table, noun]: [string, string],
    lists: Three<readonly T[]>,
    { remove, add }: { remove(item: T): void; add(item: T): void },
  ): void => {
    // A made-up name says nothing, so a key is known by its columns.
    const idOf = (item: T): string => (noun === 'relation' ? item.name : essenceOf(columnsOf(item)));
    const byId = eachVersion((version) => new Map(lists[version].map((item) => [idOf(item), item])));
    for (const id of new Set([...byId.base.keys(), ...byId.theirs.keys()])) {
      const items = eachVersion((version) => byId[version].get(id));
      const { mine, theirs } = items;
      const subject = `the ${noun} ${(theirs ?? items.base)?.name}`;
      if (
        !takesTheirs(
          eachVersion((one) => items[one] && { ...items[one], name: '' }),
          [table, subject],
          referee,
        )
      )
        continue;
      if (mine) changes.removals.unshift(() => remove(mine));
      if (theirs) changes.additions.push(() => add(theirs));
    }
  };
  const described = versions
    .filter(({ theirs }) => theirs)
    .map((tables) => ({ table: tables.mine, of: eachVersion((one) => tables[one] && describeTable(tables[one])) }));
  for (const { table, of } of described)
    follow(
      [table.name, 'key'],
      eachVersion((one) => of[one]?.uniques ?? []),
      {
        // One that a foreign key still needs stays, and is described anew if it is added again.
        remove: ({ name }) => table.constraints.canRemove(name) && table.constraints.remove(name),
        add: (key) => addUnique(table, { ...key, name: table.constraints.contains(key.name) ? '' : key.name }),
      },
    );
  if (!sets) return changes;
  const hasAll = (...names: string[]): boolean => names.every((name) => sets.mine.tables.contains(name));
  for (const { table, of } of described)
    follow(
      [table.name, 'foreign key'],
      eachVersion((one) => of[one]?.foreignKeys ?? []),
      {
        remove: ({ name }) => table.constraints.remove(name),
        add: (key) =>
          hasAll(key.parentTable) &&
          addForeignKey(table, { ...key, name: table.constraints.contains(key.name) ? '' : key.name }),
      },
    );
  follow(
    [sets.mine.name, 'relation'],
    eachVersion((one) => sets[one].relations.items.map(describeRelation)),
    {
      remove: ({ name }) => sets.mine.relations.remove(name),
      add: (relation) => hasAll(relation.parentTable, relation.childTable) && addRelation(sets.mine, relation),
    },
  );
  return changes;
}

/** @param added The columns that the merge has added. They lack only their expressions. */
export function mergeSettings(tables: TableVersions, added: (column: DataColumn) => boolean, referee: Referee): void {
  const { mine: table } = tables;
  for (const theirs of tables.theirs?.columns ?? []) {
    const mine = table.columns.tryGet(theirs.name);
    if (mine && added(mine)) mine.expression = theirs.expression;
    if (!mine || added(mine)) continue;
    // Where both added the column, neither has changed it.
    const columns = { base: tables.base?.columns.tryGet(theirs.name) ?? theirs, mine, theirs };
    for (const setting of COLUMN_SETTINGS) {
      const values = eachVersion((one) =>
        setting === 'caption' || setting === 'readOnly' ? columns[one].settings[setting] : columns[one][setting],
      );
      if (takesTheirs(values, [table.name, `the ${setting} of ${mine.name}`], referee))
        Object.assign(mine, { [setting]: theirs[setting] });
    }
    mergeProperties(columns, [table.name, mine.name], referee);
  }
  if (tables.base && tables.theirs) mergeProperties(tables as Three<DataTable>, [table.name, table.name], referee);
}

/** Those of a set or a table. */
export function mergeOwnSettings<Owner extends object>(
  owners: Three<Owner>,
  settings: readonly (keyof Owner & string)[],
  name: string,
  referee: Referee,
): void {
  for (const setting of settings) {
    const values = eachVersion((one) => owners[one][setting]);
    if (takesTheirs(values, [name, `the ${setting} of ${name}`], referee)) owners.mine[setting] = values.theirs;
  }
}

export function mergeProperties(
  owners: Three<{ extendedProperties: ExtendedProperties }>,
  [table, owner]: [string, string],
  referee: Referee,
): void {
  const { base, mine, theirs } = eachVersion((one) => owners[one].extendedProperties);
  for (const name of new Set([...base.entries.keys(), ...theirs.entries.keys()])) {
    const texts = eachVersion((one) => owners[one].extendedProperties.get(name));
    if (!takesTheirs(texts, [table, `the property ${name} of ${owner}`], referee)) continue;
    if (texts.theirs === undefined) mine.delete(name);
    else mine.set(name, texts.theirs);
  }
}

function takesTheirs(values: Three<unknown>, [table, subject]: [string, string], referee: Referee): boolean {
  const { base, mine, theirs } = eachVersion((one) => essenceOf(values[one]));
  if (theirs === base || theirs === mine) return false;
  return mine === base || referee.settleDesign(table, subject, 'Both changed it.') === 'theirs';
}

function columnsOf(key: Described): unknown[] {
  return ['columns', 'parentTable', 'parentColumns'].map((member) => key[member as keyof Described]);
}

/** Annotations say only how a file spelt a thing. */
function essenceOf(value: unknown): string {
  return JSON.stringify([value], (name, member: unknown) =>
    name === 'annotations' ? undefined : typeof member === 'bigint' ? String(member) : member,
  );
}
