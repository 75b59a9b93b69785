import type { DataColumn } from '../../../model/data-column';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { ExtendedProperties } from '../../../model/schema/extended-properties';
import { addForeignKey, addRelation, addUnique } from '../../../model/transfer/build';
import { type Described, describeRelation, describeTable } from '../../../model/transfer/description';
import type { Referee } from './conflicts';
import { eachVersion, type TableVersions, type Three } from './versions';

// Merges the schema apart from the tables and columns themselves: keys, relations, settings and properties.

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

/** Their changes to keys and relations: removals to make before the rows are merged, and additions to make after. */
export interface KeyChanges {
  readonly removals: (() => void)[];
  readonly additions: (() => void)[];
}

/** @param sets Without the sets, foreign keys and relations are left as they are. */
export function keyChanges(
  versions: readonly TableVersions[],
  sets: Three<DataSet> | undefined,
  referee: Referee,
): KeyChanges {
  const changes: KeyChanges = { removals: [], additions: [] };
  const follow = <T extends Described>(
    [table, noun]: [string, string],
    lists: Three<readonly T[]>,
    { remove, add }: { remove(item: T): void; add(item: T): void },
  ): void => {
    // A generated name means nothing, so a key is identified by its columns.
    const idOf = (item: T): string => (noun === 'relation' ? item.name : comparableText(columnsOf(item)));
    const byId = eachVersion((version) => new Map(lists[version].map((item) => [idOf(item), item])));
    for (const id of new Set([...byId.base.keys(), ...byId.theirs.keys()])) {
      const items = eachVersion((version) => byId[version].get(id));
      const { mine, theirs } = items;
      const subject = `the ${noun} ${(theirs ?? items.base)?.name}`;
      const unnamed = eachVersion((version) => items[version] && { ...items[version], name: '' });
      if (!takesTheirSetting(unnamed, [table, subject], referee)) continue;
      if (mine) changes.removals.unshift(() => remove(mine));
      if (theirs) changes.additions.push(() => add(theirs));
    }
  };
  const described = versions
    .filter(({ theirs }) => theirs)
    .map((tables) => ({
      table: tables.mine,
      of: eachVersion((version) => tables[version] && describeTable(tables[version])),
    }));
  for (const { table, of } of described)
    follow(
      [table.name, 'key'],
      eachVersion((version) => of[version]?.uniques ?? []),
      {
        // A key that a foreign key still needs stays, and is described anew if it is added again.
        remove({ name }) {
          if (table.constraints.canRemove(name)) table.constraints.remove(name);
        },
        add: (key) => addUnique(table, { ...key, name: table.constraints.contains(key.name) ? '' : key.name }),
      },
    );
  if (!sets) return changes;
  const hasAll = (...names: string[]): boolean => names.every((name) => sets.mine.tables.contains(name));
  for (const { table, of } of described)
    follow(
      [table.name, 'foreign key'],
      eachVersion((version) => of[version]?.foreignKeys ?? []),
      {
        remove: ({ name }) => table.constraints.remove(name),
        add(key) {
          if (!hasAll(key.parentTable)) return;
          addForeignKey(table, { ...key, name: table.constraints.contains(key.name) ? '' : key.name });
        },
      },
    );
  follow(
    [sets.mine.name, 'relation'],
    eachVersion((version) => sets[version].relations.items.map(describeRelation)),
    {
      remove: ({ name }) => sets.mine.relations.remove(name),
      add(relation) {
        if (hasAll(relation.parentTable, relation.childTable)) addRelation(sets.mine, relation);
      },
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
      const values = eachVersion((version) =>
        setting === 'caption' || setting === 'readOnly'
          ? columns[version].settings[setting]
          : columns[version][setting],
      );
      if (takesTheirSetting(values, [table.name, `the ${setting} of ${mine.name}`], referee))
        Object.assign(mine, { [setting]: theirs[setting] });
    }
    mergeProperties(columns, [table.name, mine.name], referee);
  }
  if (tables.base && tables.theirs) mergeProperties(tables as Three<DataTable>, [table.name, table.name], referee);
}

/** Merges the named settings of a set or a table. */
export function mergeOwnSettings<Owner extends object>(
  owners: Three<Owner>,
  settings: readonly (keyof Owner & string)[],
  name: string,
  referee: Referee,
): void {
  for (const setting of settings) {
    const values = eachVersion((version) => owners[version][setting]);
    if (takesTheirSetting(values, [name, `the ${setting} of ${name}`], referee)) owners.mine[setting] = values.theirs;
  }
}

export function mergeProperties(
  owners: Three<{ extendedProperties: ExtendedProperties }>,
  [table, owner]: [string, string],
  referee: Referee,
): void {
  const { base, mine, theirs } = eachVersion((version) => owners[version].extendedProperties);
  for (const name of new Set([...base.entries.keys(), ...theirs.entries.keys()])) {
    const texts = eachVersion((version) => owners[version].extendedProperties.get(name));
    if (!takesTheirSetting(texts, [table, `the property ${name} of ${owner}`], referee)) continue;
    if (texts.theirs === undefined) mine.delete(name);
    else mine.set(name, texts.theirs);
  }
}

function takesTheirSetting(values: Three<unknown>, [table, subject]: [string, string], referee: Referee): boolean {
  const { base, mine, theirs } = eachVersion((version) => comparableText(values[version]));
  if (theirs === base || theirs === mine) return false;
  return mine === base || referee.settleSchema(table, subject, 'Both changed it.') === 'theirs';
}

function columnsOf(key: Described): unknown[] {
  return ['columns', 'parentTable', 'parentColumns'].map((member) => key[member as keyof Described]);
}

/** A text by which to compare settings. It leaves out annotations, which say only how a file spelt something. */
function comparableText(value: unknown): string {
  return JSON.stringify([value], (name, member: unknown) => {
    if (name === 'annotations') return undefined;
    return typeof member === 'bigint' ? String(member) : member;
  });
}
