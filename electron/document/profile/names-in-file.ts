import { randomUUID } from 'node:crypto';
import { DataColumn } from '../../../shared/model/data-column';
import type { DataSet } from '../../../shared/model/data-set';
import { DataTable } from '../../../shared/model/data-table';
import { ownerOf, type Setting } from '../../../shared/model/settings/setting-list';
import { unlessRefused } from '../../../shared/values/errors';

interface Named {
  name: string;
}

/**
 * What a document's tables, columns and relations are called in its file or database. The profile must use those names,
 * since a rename may never be saved.
 */
export class NamesInFile {
  private names = new WeakMap<Named, string>();

  constructor(private readonly set: DataSet) {
    this.noteNew();
  }

  /** After a save. */
  noteAll(): void {
    this.names = new WeakMap();
    this.noteNew();
  }

  /** After a fill from a database. */
  noteNew(): void {
    for (const item of this.items()) if (!this.names.has(item)) this.names.set(item, item.name);
  }

  /** Some settings as they would be without the renames. Undefined if something new has taken an old name. */
  translate(settings: readonly Setting[]): readonly Setting[] | undefined {
    const { set, names } = this;
    const renamed = this.items().filter((item) => (names.get(item) ?? item.name) !== item.name);
    if (renamed.length === 0) return settings;
    const owners = settings.map((setting) => ownerOf(set, setting));
    const settingAt = ({ property }: Setting, at: number): Setting => {
      const owner = owners[at];
      const text = owner?.extendedProperties.get(property) ?? '';
      if (owner instanceof DataColumn) return { table: owner.table.name, column: owner.name, property, text };
      return { table: owner instanceof DataTable ? owner.name : undefined, property, text };
    };
    return unlessRefused(() =>
      set.workspace.tentatively(() => {
        // Two of them may have swapped names.
        for (const item of renamed) item.name = `_${randomUUID().replaceAll('-', '')}`;
        for (const item of renamed) item.name = names.get(item) as string;
        return settings.map(settingAt);
      }),
    );
  }

  private items(): Named[] {
    const { tables, relations } = this.set;
    return [...tables.items.flatMap((table) => [table, ...table.columns]), ...relations];
  }
}
