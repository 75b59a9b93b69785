import type { ObjectComparer } from '../../values/types/object';
import type { TypeName, Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataSet } from '../data-set';
import type { DataTable } from '../data-table';
import type { AcceptRejectRule, Annotations, MappingType, Rule } from '../arguments/options';
import type { Constraint } from '../schema/constraints';
import type { ExtendedProperties } from '../schema/extended-properties';

// A schema as plain data, with members at their default left out. Copies and file readers both build from it.

export interface Described {
  name: string;
  properties?: [name: string, text: string][];
  annotations?: Annotations;
}

export interface ColumnDescription extends Described {
  type: TypeName;
  allowNull?: boolean;
  readOnly?: boolean;
  maxLength?: number;
  defaultValue?: Value;
  autoIncrement?: boolean;
  seed?: number | bigint;
  step?: number | bigint;
  caption?: string;
  mapping?: MappingType;
  expression?: string;
  comparer?: ObjectComparer;
}

export interface UniqueDescription extends Described {
  columns: string[];
  primary?: boolean;
}

export interface ForeignKeyDescription extends Described {
  columns: string[];
  parentTable: string;
  parentColumns: string[];
  deleteRule?: Rule;
  updateRule?: Rule;
  acceptRejectRule?: AcceptRejectRule;
}

export interface TableDescription extends Described {
  caseSensitive?: boolean;
  columns: ColumnDescription[];
  uniques: UniqueDescription[];
  foreignKeys: ForeignKeyDescription[];
}

export interface RelationDescription extends Described {
  parentTable: string;
  parentColumns: string[];
  childTable: string;
  childColumns: string[];
  nested?: boolean;
}

export interface SetDescription extends Described {
  namespace?: string;
  caseSensitive?: boolean;
  enforceConstraints?: boolean;
  tables: TableDescription[];
  relations: RelationDescription[];
}

export function describeSet(set: DataSet): SetDescription {
  return {
    ...described(set),
    namespace: unless('', set.namespace),
    caseSensitive: unless(false, set.caseSensitive),
    enforceConstraints: unless(true, set.enforceConstraints),
    tables: set.tables.items.map(describeTable),
    relations: set.relations.items.map(describeRelation),
  };
}

export function describeTable(table: DataTable): TableDescription {
  return {
    ...described(table),
    caseSensitive: table.settings.caseSensitive ?? undefined,
    columns: table.columns.items.map(describeColumn),
    uniques: table.constraints.uniques.map((unique) => ({
      ...describeKey(unique),
      primary: unless(false, unique.isPrimaryKey),
    })),
    foreignKeys: table.constraints.foreignKeys.map((key) => ({
      ...describeKey(key),
      parentTable: key.relatedTable.name,
      parentColumns: namesOf(key.relatedColumns),
      deleteRule: unless('Cascade', key.deleteRule),
      updateRule: unless('Cascade', key.updateRule),
      acceptRejectRule: unless('None', key.acceptRejectRule),
    })),
  };
}

export function describeColumn(column: DataColumn): ColumnDescription {
  return {
    ...described(column),
    type: column.dataType,
    allowNull: unless(true, column.allowNull),
    readOnly: unless(false, column.settings.readOnly),
    maxLength: unless(-1, column.maxLength),
    defaultValue: unless(null, column.defaultValue),
    autoIncrement: unless(false, column.autoIncrement),
    seed: unless(0, column.autoIncrementSeed),
    step: unless(1, column.autoIncrementStep),
    caption: column.settings.caption ?? undefined,
    mapping: unless('Element', column.columnMapping),
    expression: unless('', column.expression),
    comparer: column.comparer ?? undefined,
  };
}

export function describeRelation(relation: DataRelation): RelationDescription {
  return {
    ...described(relation),
    parentTable: relation.parentTable.name,
    parentColumns: namesOf(relation.parentColumns),
    childTable: relation.childTable.name,
    childColumns: namesOf(relation.childColumns),
    nested: unless(false, relation.nested),
  };
}

export function namesOf(items: readonly { name: string }[]): string[] {
  return items.map(({ name }) => name);
}

function describeKey(constraint: Constraint): Described & { columns: string[] } {
  return { ...described(constraint), columns: namesOf(constraint.columns) };
}

function described(owner: {
  name: string;
  extendedProperties: ExtendedProperties;
  annotations: Annotations;
}): Described {
  return {
    name: owner.name,
    properties: owner.extendedProperties.count > 0 ? [...owner.extendedProperties] : undefined,
    annotations: Object.keys(owner.annotations).length > 0 ? owner.annotations : undefined,
  };
}

function unless<T>(usual: NoInfer<T>, value: T): T | undefined {
  return value === usual ? undefined : value;
}
