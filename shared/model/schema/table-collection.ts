import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { counted, quoted } from '../../values/wording';
import type { DataSet } from '../data-set';
import { DataTable } from '../data-table';
import { requireValid } from '../violations';
import { foreignKeysTo } from './constraints';
import { NamedCollection } from './named-collection';

export class TableCollection extends NamedCollection<DataTable> {
  /** @internal */
  protected readonly noun = 'table';
  /** @internal */
  protected readonly owner: DataSet;

  /** @internal */
  constructor(owner: DataSet) {
    super();
    this.owner = owner;
  }

  /**
   * Adds a new table, or one that belongs to no set. An unnamed one becomes `Table1`, `Table2` and so on.
   * @example set.tables.add('Orders')
   */
  add(nameOrTable?: string | DataTable): DataTable {
    const table = nameOrTable instanceof DataTable ? nameOrTable : new DataTable(nameOrTable);
    if (table.dataSet) throw new ArgumentError(`${quoted(table.name)} already belongs to a data set. Add a copy.`);
    if (this.count === LIMITS.tablesPerSet) {
      throw new LimitError(`A data set holds at most ${counted(LIMITS.tablesPerSet, 'table')}.`);
    }
    const name = this.nameFor(table.name, 'Table');
    const { workspace } = this.owner;
    return workspace.atomically(() => {
      const wasCaseSensitive = table.caseSensitive;
      table.moveTo(this.owner);
      workspace.assign(table.settings, 'name', name);
      this.replace([...this.items, table]);
      table.followCaseSetting();
      if (table.caseSensitive !== wasCaseSensitive) requireValid([table], `Cannot add ${quoted(name)}`);
      return table;
    });
  }

  /** @internal */
  dependentsOf(table: DataTable): string[] {
    const relations = this.owner.relations.items.filter((relation) =>
      [relation.parentTable, relation.childTable].includes(table),
    );
    const keys = [...foreignKeysTo(table), ...table.constraints.foreignKeys].filter(
      (key) => key.table !== key.relatedTable && !relations.some((relation) => relation.childKeyConstraint === key),
    );
    return [...relations, ...keys].map((dependent) => dependent.describe());
  }

  /** @internal */
  override discard(table: DataTable): void {
    super.discard(table);
    this.owner.workspace.journal.holds(table.store.bytes);
    this.owner.workspace.assign(table.settings, 'caseSensitive', table.caseSensitive);
    table.moveTo(null);
  }
}
