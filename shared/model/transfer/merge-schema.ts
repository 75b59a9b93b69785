import { sameItems } from '../../storage/lists';
import type { DataColumn } from '../data-column';
import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { DataSet } from '../data-set';
import type { DataTable } from '../data-table';
import type { MissingSchemaAction } from '../arguments/options';
import type { ExtendedProperties } from '../schema/extended-properties';
import { Link } from '../schema/link';
import { addColumns, addExpressions, addForeignKey, addRelation, addUnique, buildTable, canBind } from './build';
import { type ColumnDescription, describeColumn, describeRelation, describeTable, namesOf } from './description';

/** Brings a target's schema up to a source's, as far as the missing-schema action allows. */
export class SchemaMerge {
  /** Added last, because they may use tables and relations that come later. */
  private readonly expressions: [DataTable, ColumnDescription][] = [];

  constructor(
    private readonly action: MissingSchemaAction,
    private readonly preserveChanges: boolean,
  ) {}

  /** The table that takes the source's rows, or null if it is missing and to be ignored. */
  targetIn(set: DataSet, source: DataTable): DataTable | null {
    // .NET matches columns in any case here, but tables only exactly.
    const existing = set.tables.tryGet(source.name);
    if (existing?.name === source.name) return this.table(existing, source);
    if (!this.shouldAdd(`${quoted(set.name)} has no table ${quoted(source.name)}`)) return null;
    const description = describeTable(source);
    const table = set.tables.add(buildTable(description));
    for (const column of description.columns) this.deferExpression(table, source, column);
    return table;
  }

  table(target: DataTable, source: DataTable): DataTable {
    const added: ColumnDescription[] = [];
    for (const from of source.columns) {
      const found = target.columns.tryGet(from.name);
      const to =
        found && (found.name === from.name || !source.columns.items.some(({ name }) => name === found.name))
          ? found
          : null;
      if (to && to.dataType !== from.dataType && this.action !== 'Ignore')
        this.conflict(target, `${to.path} is ${to.dataType} here, but ${from.dataType} in the source.`);
      if (to) this.properties(to, from);
      else if (this.shouldAdd(`${quoted(target.name)} has no column ${quoted(from.name)}`))
        added.push(describeColumn(from));
    }
    addColumns(target, added);
    for (const description of added) this.deferExpression(target, source, description);
    if (this.action !== 'Ignore') this.primaryKey(target, source);
    this.properties(target, source);
    return target;
  }

  /** The constraints and relations of a whole set, once its tables are there. */
  links(target: DataSet, source: DataSet): void {
    if (this.action === 'Ignore') return;
    const columns = (table: string, names: string[]): DataColumn[] =>
      names.map((name) => target.tables.get(table).columns.get(name));
    const described = source.tables.items.map(
      (table) => [target.tables.get(table.name), describeTable(table)] as const,
    );
    const freeName = ({ constraints }: DataTable, name: string): string => (constraints.contains(name) ? '' : name);
    for (const [table, { name, uniques }] of described) {
      for (const unique of uniques) {
        if (table.constraints.uniqueOn(columns(name, unique.columns))) continue;
        if (this.shouldAdd(`${quoted(name)} has no unique key on ${unique.columns.join(', ')}`)) {
          addUnique(table, { ...unique, name: freeName(table, unique.name), primary: false });
        }
      }
    }
    for (const [table, { name, foreignKeys }] of described) {
      for (const key of foreignKeys) {
        if (
          table.constraints.foreignKeyOn(
            new Link(columns(key.parentTable, key.parentColumns), columns(name, key.columns)),
          )
        )
          continue;
        if (this.shouldAdd(`${quoted(name)} has no foreign key ${quoted(key.name)}`))
          addForeignKey(table, { ...key, name: freeName(table, key.name) });
      }
    }
    for (const relation of source.relations.items.map(describeRelation)) {
      const link = new Link(
        columns(relation.parentTable, relation.parentColumns),
        columns(relation.childTable, relation.childColumns),
      );
      if (link.child.table.parentRelations.some((other) => other.link.equals(link))) continue;
      if (this.shouldAdd(`${quoted(target.name)} has no relation ${quoted(relation.name)}`))
        addRelation(target, relation);
    }
    this.properties(target, source);
  }

  /** An expression that cannot work in the target leaves its column with the source's values. */
  finish(): void {
    for (const [table, column] of this.expressions)
      if (canBind(table, column.expression ?? '')) addExpressions(table, [column]);
  }

  private deferExpression(table: DataTable, source: DataTable, column: ColumnDescription): void {
    if (source.columns.get(column.name).isComputed) this.expressions.push([table, column]);
  }

  private primaryKey(target: DataTable, source: DataTable): void {
    if (source.primaryKey.length === 0) return;
    const key = source.primaryKey.map(({ name }) => target.columns.get(name));
    if (target.primaryKey.length === 0) target.primaryKey = key;
    if (sameItems(target.primaryKey, key)) return;
    const mine = namesOf(target.primaryKey).join(', ');
    const theirs = namesOf(key).join(', ');
    this.conflict(target, `the primary key of ${quoted(target.name)} is ${mine} here, but ${theirs} in the source.`);
  }

  private conflict(table: DataTable, conflict: string): void {
    const listeners = table.dataSet?.listeners;
    if (this.action === 'Error' || !listeners?.has('mergeFailed')) throw new ArgumentError(`Cannot merge: ${conflict}`);
    listeners.emit('mergeFailed', { table, conflict });
  }

  private properties(
    target: { extendedProperties: ExtendedProperties },
    source: { extendedProperties: ExtendedProperties },
  ): void {
    if (this.action === 'Ignore' || source.extendedProperties.count === 0) return;
    const mine = [...target.extendedProperties];
    const theirs = [...source.extendedProperties];
    target.extendedProperties.load(this.preserveChanges ? [...mine, ...theirs, ...mine] : [...mine, ...theirs]);
  }

  private shouldAdd(lack: string): boolean {
    if (this.action === 'Error') throw new ArgumentError(`Cannot merge: ${lack}.`);
    return this.action !== 'Ignore';
  }
}
