import type { AcceptRejectRule, Annotations, MappingType, Rule } from '../model/arguments/options';
import type { DataColumn } from '../model/data-column';
import type { DataRelation } from '../model/data-relation';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { perSchema } from '../model/per-schema';
import { type Constraint, UniqueConstraint } from '../model/schema/constraints';
import type { ExtendedProperties } from '../model/schema/extended-properties';
import type { TypeName } from '../values/value-type';
import { storedText } from './cells';

// A schema as JSON, for effects. Unlike the descriptions that files are read into, it refers by id and spells out every member.

export interface Design {
  readonly set: SetDesign;
  readonly tables: readonly WholeTableDesign[];
  readonly relations: readonly RelationDesign[];
}

export interface WholeTableDesign {
  readonly table: TableDesign;
  readonly columns: readonly ColumnDesign[];
  readonly constraints: readonly ConstraintDesign[];
}

export interface Annotated {
  readonly properties: readonly (readonly [name: string, text: string])[];
  readonly annotations: Annotations;
}

export interface SetDesign extends Annotated {
  readonly name: string;
  readonly namespace: string;
  readonly caseSensitive: boolean;
  readonly enforceConstraints: boolean;
}

export interface TableDesign extends Annotated {
  readonly id: number;
  readonly name: string;
  /** Null follows the set. */
  readonly caseSensitive: boolean | null;
}

export interface ColumnDesign extends Annotated {
  readonly id: number;
  readonly name: string;
  readonly type: TypeName;
  readonly allowNull: boolean;
  readonly readOnly: boolean;
  readonly maxLength: number;
  readonly defaultValue: string | null;
  readonly autoIncrement: boolean;
  readonly seed: string;
  readonly step: string;
  readonly caption: string | null;
  readonly mapping: MappingType;
  readonly expression: string;
}

export interface KeyDesign {
  readonly table: number;
  readonly columns: readonly number[];
}

export type ConstraintDesign = UniqueDesign | ForeignKeyDesign;

export interface UniqueDesign extends Annotated {
  readonly name: string;
  readonly key: KeyDesign;
  readonly isPrimary: boolean;
}

export interface ForeignKeyDesign extends Annotated {
  readonly name: string;
  readonly parent: KeyDesign;
  readonly child: KeyDesign;
  readonly deleteRule: Rule;
  readonly updateRule: Rule;
  readonly acceptRejectRule: AcceptRejectRule;
}

export interface RelationDesign extends Annotated {
  readonly name: string;
  readonly parent: KeyDesign;
  readonly child: KeyDesign;
  readonly nested: boolean;
}

export interface AnnotatedItem {
  readonly extendedProperties: ExtendedProperties;
  annotations: Annotations;
}

/** The same object for as long as the schema stays as it is. */
export const designOf = perSchema((set: DataSet): Design => ({
  set: {
    name: set.name,
    namespace: set.namespace,
    caseSensitive: set.caseSensitive,
    enforceConstraints: set.enforceConstraints,
    ...annotated(set),
  },
  tables: set.tables.items.map(tableDesign),
  relations: set.relations.items.map(relationDesign),
}));

/** Whether a column's cells mean the same under two designs. */
export function keepsCells(before: Pick<ColumnDesign, 'type' | 'expression'>, after: typeof before): boolean {
  return before.type === after.type && (before.expression === '') === (after.expression === '');
}

function tableDesign(table: DataTable): WholeTableDesign {
  return {
    table: { id: table.id, name: table.name, caseSensitive: table.settings.caseSensitive, ...annotated(table) },
    columns: table.columns.items.map(columnDesign),
    constraints: table.constraints.items.map(constraintDesign),
  };
}

function columnDesign(column: DataColumn): ColumnDesign {
  const { name, type, allowNull, readOnly, maxLength, defaultValue, autoIncrement, caption, mapping, expression } =
    column.settings;
  return {
    id: column.id,
    name,
    type: type.name,
    allowNull,
    readOnly,
    maxLength,
    defaultValue: defaultValue === null ? null : storedText(defaultValue, type),
    autoIncrement,
    seed: String(column.counter.seed),
    step: String(column.counter.step),
    caption,
    mapping,
    expression,
    ...annotated(column),
  };
}

function constraintDesign(constraint: Constraint): ConstraintDesign {
  const { name } = constraint;
  const key = keyDesign(constraint.columns);
  if (constraint instanceof UniqueConstraint)
    return { name, key, isPrimary: constraint.isPrimaryKey, ...annotated(constraint) };
  const { relatedColumns, deleteRule, updateRule, acceptRejectRule } = constraint;
  const parent = keyDesign(relatedColumns);
  return { name, parent, child: key, deleteRule, updateRule, acceptRejectRule, ...annotated(constraint) };
}

function relationDesign(relation: DataRelation): RelationDesign {
  const { name, parentColumns, childColumns, nested } = relation;
  return { name, parent: keyDesign(parentColumns), child: keyDesign(childColumns), nested, ...annotated(relation) };
}

function keyDesign(columns: readonly DataColumn[]): KeyDesign {
  return { table: columns[0].table.id, columns: columns.map(({ id }) => id) };
}

function annotated({ extendedProperties, annotations }: AnnotatedItem): Annotated {
  return { properties: [...extendedProperties], annotations };
}
