import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { counted, quoted } from '../../values/wording';
import type { DataSet } from '../data-set';
import { DataTable } from '../data-table';
import { requireValid } from '../violations';
import { foreignKeysTo } from '../schema/constraints';
import { NamedCollection } from './named-collection';
import type { AnyTables, KnownName, OtherRef } from '../typed-rows';

export class TableCollection<Tables = AnyTables> extends NamedCollection<DataTable> {
  /** @internal */
  protected readonly noun = 'table';
  /** @internal */
  protected readonly owner: DataSet;
  private readonly broughtAlong = new WeakSet<DataTable>();

  /** @internal */
  constructor(owner: DataSet) {
    super();
    this.owner = owner;
  }

  /** By name or position. Throws if there is none; `tryGet` does not. */
  override get<K extends KnownName<Tables>>(name: K): DataTable<Tables[K]>;
  override get(which: OtherRef<Tables, DataTable>): DataTable;
  override get(which: string | number | DataTable): unknown {
    return super.get(which);
  }

  /**
   * Adds a new table, or one that belongs to no set. An unnamed one becomes `Table1`, `Table2` and so on.
   * Tables that foreign keys tie to it come along, and adding those afterwards changes nothing.
   * @example set.tables.add('Orders')
   */
  add(nameOrTable?: string | DataTable): DataTable;
  add<Row>(table: DataTable<Row>): DataTable<Row>;
  add(nameOrTable?: string | DataTable): DataTable {
    const table = nameOrTable instanceof DataTable ? nameOrTable : new DataTable(nameOrTable);
    if (table.dataSet === this.owner && this.broughtAlong.delete(table)) return table;
    if (table.dataSet) throw new ArgumentError(`${quoted(table.name)} already belongs to a data set. Add a copy.`);
    const others = [...table.workspace.tables()].filter((other) => other !== table);
    return this.owner.workspace.atomically(() => {
      const tables = [table, ...others];
      const wereCaseSensitive = tables.map(({ caseSensitive }) => caseSensitive);
      for (const one of tables) this.admit(one);
      tables.forEach((one, at) => {
        one.followCaseSetting();
        if (one.caseSensitive !== wereCaseSensitive[at]) requireValid([one], `Cannot add ${quoted(one.name)}`);
      });
      for (const one of tables) this.announce('Add', one);
      for (const other of others) this.broughtAlong.add(other);
      return table;
    });
  }

  /** As in .NET, the relations and foreign keys go too. */
  override clear(): void {
    this.owner.workspace.atomically(() => {
      this.owner.relations.clear();
      for (const { constraints } of this) for (const key of constraints.foreignKeys) constraints.remove(key);
      super.clear();
    });
  }

  private admit(table: DataTable): void {
    if (this.count === LIMITS.tablesPerSet) {
      throw new LimitError(`A data set holds at most ${counted(LIMITS.tablesPerSet, 'table')}.`);
    }
    const name = this.nameFor(table.name, 'Table');
    table.moveTo(this.owner);
    this.owner.workspace.assign(table.settings, 'name', name);
    this.append(table);
  }

  /** @internal */
  dependentsOf(table: DataTable): string[] {
    const relations = this.owner.relations.among(table.relationsMet);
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
    const { journal, notedColumns, tablesWithSettings } = this.owner.workspace;
    journal.exclude(tablesWithSettings, table);
    for (const column of table.columns) journal.exclude(notedColumns, column);
  }
}
