import { LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { typeNamed } from '../../values/type-list';
import type { TypeName, Value } from '../../values/value-type';
import { IN_TABLE } from '../../storage/row-state';
import { counted } from '../../values/wording';
import { formulaType } from '../computed/column-formulas';
import { formulasUsing, changeNames } from '../computed/references';
import { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import type { MappingType } from '../arguments/options';
import type { ColumnRules } from '../schema/column-rules';
import { foreignKeysTo } from '../schema/constraints';
import { NamedCollection } from './named-collection';
import type { ObjectComparer } from '../../values/types/object';
import { optionsOf, requireText } from '../../values/arguments';

/** The properties of DataColumn that can be given when it is added. */
export interface ColumnOptions {
  comparer?: ObjectComparer | null;
  autoIncrementSeed?: number | bigint;
  autoIncrementStep?: number | bigint;
  autoIncrement?: boolean;
  defaultValue?: Value;
  expression?: string;
  allowNull?: boolean;
  unique?: boolean;
  readOnly?: boolean;
  maxLength?: number;
  caption?: string;
  columnMapping?: MappingType;
  rules?: ColumnRules;
}

export class ColumnCollection extends NamedCollection<DataColumn> {
  /** @internal */
  protected readonly noun = 'column';
  /** @internal */
  protected readonly owner: DataTable;

  /** @internal */
  constructor(owner: DataTable) {
    super();
    this.owner = owner;
  }

  /**
   * Adds a column, a String one unless a type is given. Rows already there get its default or its next numbers.
   * @example table.columns.add('Total', 'Decimal', 'Price * Qty')
   * @example table.columns.add('Id', 'Int32', { autoIncrement: true, autoIncrementSeed: 1 })
   */
  add(name?: string | null, type?: TypeName, expressionOrOptions?: string | ColumnOptions): DataColumn;
  /** Adds one that was made with `new DataColumn`. */
  add(column: DataColumn): DataColumn;
  add(given?: string | null | DataColumn, type: TypeName = 'String', more: string | ColumnOptions = {}): DataColumn {
    if (this.count === LIMITS.columnsPerTable) {
      throw new LimitError(`A table holds at most ${counted(LIMITS.columnsPerTable, 'column')}.`);
    }
    const { owner } = this;
    return owner.workspace.atomically(() => {
      const isMade = given instanceof DataColumn;
      const name = this.nameFor(isMade ? given.name : given, 'Column');
      const column = isMade ? given : new DataColumn(name, typeNamed(type), owner);
      const options = isMade
        ? given.moveInto(owner, name)
        : typeof more === 'string'
          ? { expression: more }
          : optionsOf(more);
      const apply = (...keys: (keyof ColumnOptions)[]): void => {
        for (const key of keys) if (options[key] !== undefined) Object.assign(column, { [key]: options[key] });
      };
      // A formula that has this name for another column, in another case, must go on meaning that one.
      const rivals = this.alike(name);
      if (rivals.length > 0) changeNames(owner.workspace, rivals, () => this.append(column));
      else this.append(column);
      owner.workspace.derivations.rebind([column]);
      owner.store.addColumn(column.store);
      apply('comparer', 'autoIncrementSeed', 'autoIncrementStep', 'autoIncrement', 'defaultValue');
      if (column.autoIncrement || column.defaultValue !== null) {
        for (const row of owner.store.rowsIn(IN_TABLE)) column.store.vector.set(row, column.takeInitialValue());
      }
      apply('expression');
      // As in .NET, the rows that are there may stay without a value for now.
      owner.workspace.withoutRowChecks(() => apply('allowNull'));
      apply('unique', 'readOnly', 'maxLength', 'caption', 'columnMapping', 'rules');
      return this.announce('Add', column);
    });
  }

  /**
   * Adds a computed column of the type that its expression gives.
   * @example people.columns.addComputed('Age', "DateDiff(Born, Today(), 'year')")
   */
  addComputed(name: string | null, expression: string): DataColumn {
    return this.add(name, formulaType(this.owner, requireText(expression, 'An expression')).name, expression);
  }

  /** @internal */
  override replace(columns: readonly DataColumn[]): void {
    this.owner.workspace.atomically(() => {
      const before = this.items;
      super.replace(columns);
      this.owner.workspace.derivations.rebind([...before, ...columns]);
      this.owner.store.setColumns(columns.map((column) => column.store));
    });
  }

  /** @internal */
  override discard(column: DataColumn): void {
    const { journal, notedColumns, derivations } = column.workspace;
    derivations.rebind([column]);
    journal.exclude(notedColumns, column);
    this.owner.store.removeColumn(column.store);
    super.discard(column);
  }

  /** @internal */
  dependentsOf(column: DataColumn): string[] {
    const constraints = this.owner.constraints.items.filter((constraint) => constraint.columns.includes(column));
    return [
      ...new Set([...constraints, ...this.linksUsing(column)].map((dependent) => dependent.describe())),
      ...formulasUsing(column),
    ];
  }

  /** @internal The foreign keys and relations that tie a column to another. */
  linksUsing(column: DataColumn): { describe(): string }[] {
    const { owner } = this;
    const links = [
      ...foreignKeysTo(owner),
      ...owner.constraints.foreignKeys,
      ...(owner.dataSet?.relations.among(owner.relationsMet) ?? []),
    ];
    return links.filter(({ link }) => link.parentColumns.includes(column) || link.childColumns.includes(column));
  }
}
