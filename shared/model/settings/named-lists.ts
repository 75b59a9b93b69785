import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { decodeSetting, encodeSetting, type SettingOwner, writeSetting } from './setting';

const PREFIX = 'Rowhouse_';

interface Named {
  readonly name: string;
}

/** Whether a property holds a NamedList. */
export function isNamedList(property: string, text: string): boolean {
  const member = property.slice(PREFIX.length).toLowerCase();
  return property.startsWith(PREFIX) && Array.isArray(decodeSetting(text)?.[member]);
}

/** A setting that lists things by name. The list `queries` is the property `Rowhouse_Queries`, with `{"version":1,"queries":[…]}`. */
export class NamedList<Item extends Named> {
  readonly property: string;

  constructor(
    readonly plural: string,
    readonly singular: string,
    readonly schema: { safeParse(value: unknown): { data?: Item } },
  ) {
    this.property = PREFIX + plural[0].toUpperCase() + plural.slice(1);
  }

  /** Items that do not fit the schema are passed over. */
  itemsOf(owner: SettingOwner): Item[] {
    return (this.stored(owner) ?? []).flatMap((item) => this.schema.safeParse(item).data ?? []);
  }

  /** Replaces the item of that name or adds one, or without `item` deletes it. Items that cannot be read stay as they are. */
  replace(owner: SettingOwner, name: string, item: Item | undefined): void {
    const stored = this.stored(owner);
    if (!stored)
      throw new ArgumentError(`This file has ${this.plural} of a later Rowhouse, so none can be changed here.`);
    const indexOf = (wanted: string): number => stored.findIndex((other) => (other as Named | null)?.name === wanted);
    if (item && item.name !== name && indexOf(item.name) >= 0)
      throw new ArgumentError(`There is already a ${this.singular} named ${quoted(item.name)}.`);
    const index = indexOf(name) < 0 ? stored.length : indexOf(name);
    const items = item ? stored.toSpliced(index, 1, item) : stored.toSpliced(index, 1);
    writeSetting(owner, this.property, items.length > 0 ? encodeSetting({ [this.plural]: items }) : '');
  }

  /** Undefined if the property holds no list of this version. */
  private stored({ extendedProperties }: SettingOwner): unknown[] | undefined {
    const text = extendedProperties.get(this.property);
    const items = text ? decodeSetting(text)?.[this.plural] : [];
    return Array.isArray(items) ? items : undefined;
  }
}
