import { FORMAT_PROPERTY } from '../../values/reading/typing';
import type { DataSet } from '../data-set';
import { COLOURS_PROPERTY, LABEL_PROPERTY } from './column-display';
import { isNamedList } from './named-lists';
import { type SettingOwner, writeSetting } from './setting';

export const TOTALS_PROPERTY = 'Rowhouse_Totals';

/** The settings other than named lists. */
const PROPERTIES = [FORMAT_PROPERTY, LABEL_PROPERTY, COLOURS_PROPERTY, TOTALS_PROPERTY];

export function isSetting(property: string, text: string): boolean {
  return PROPERTIES.includes(property) || isNamedList(property, text);
}

/** The properties of one column, table or set that are settings, with their texts. */
export function ownSettings({ extendedProperties }: SettingOwner): [property: string, text: string][] {
  return [...extendedProperties].filter(([property, text]) => isSetting(property, text));
}

/** A setting apart from its set. Without `column` it belongs to the table, and without `table` to the set. */
export interface Setting {
  readonly table?: string;
  readonly column?: string;
  readonly property: string;
  /** Empty for a setting that is to be removed. */
  readonly text: string;
}

export function settingsOfSet(set: DataSet): Setting[] {
  const settingsOf = (owner: SettingOwner, place: Pick<Setting, 'table' | 'column'>): Setting[] =>
    ownSettings(owner).map(([property, text]) => ({ ...place, property, text }));
  return [
    ...settingsOf(set, {}),
    ...set.tables.items.flatMap((table) => [
      ...settingsOf(table, { table: table.name }),
      ...table.columns.items.flatMap((column) => settingsOf(column, { table: table.name, column: column.name })),
    ]),
  ];
}

/** Settings of tables and columns that the set does not have are passed over. */
export function applySettings(set: DataSet, settings: readonly Setting[]): void {
  for (const setting of settings) {
    const owner = ownerOf(set, setting);
    if (owner) writeSetting(owner, setting.property, setting.text);
  }
}

/** The settings that, when applied, turn `before` into `after`. */
export function changedSettings(before: readonly Setting[], after: readonly Setting[]): Setting[] {
  const texts = new Map(before.map((setting) => [keyOf(setting), setting.text]));
  const removals = before.map((setting) => ({ ...setting, text: '' }));
  return overlaySettings(removals, after).filter((setting) => setting.text !== texts.get(keyOf(setting)));
}

/** Where both lists have a setting, the later list wins. */
export function overlaySettings(earlier: readonly Setting[], later: readonly Setting[]): Setting[] {
  return [...new Map([...earlier, ...later].map((setting) => [keyOf(setting), setting])).values()];
}

function keyOf({ table, column, property }: Setting): string {
  return JSON.stringify([table, column, property]);
}

export function ownerOf(set: DataSet, { table, column }: Setting): SettingOwner | null | undefined {
  if (table === undefined) return set;
  const found = set.tables.tryGet(table);
  return column === undefined ? found : found?.columns.tryGet(column);
}
