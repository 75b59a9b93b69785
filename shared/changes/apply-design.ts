import { assignExpression } from '../model/computed/formulas';
import { DataColumn } from '../model/data-column';
import { DataRelation } from '../model/data-relation';
import { DataTable } from '../model/data-table';
import { ForeignKeyConstraint, UniqueConstraint } from '../model/schema/constraints';
import { restoreId } from '../model/schema/ids';
import type { Workspace } from '../model/workspace';
import { createVector } from '../storage/vectors/create-vector';
import { Collation } from '../values/collation';
import { typeNamed } from '../values/type-list';
import { storedValue } from './cells';
import {
  type Annotated,
  type AnnotatedItem,
  type ColumnDesign,
  type ConstraintDesign,
  keepsCells,
  type RelationDesign,
  type SetDesign,
  type TableDesign,
} from './design';
import type { Directory } from './directory';
import type { DesignEffect, Settings } from './effects';
import type { StaleFormulas } from './stale-formulas';

// These functions write to the model's settings directly. Its setters would check, convert and rewrite, all of which is in the effects already.

export function applyDesignEffect(effect: DesignEffect, directory: Directory, stale: StaleFormulas): void {
  const { set } = directory;
  const { workspace } = set;
  switch (effect.kind) {
    case 'dataSetUpdated':
      return updateSet(effect.after, directory, stale);
    case 'tableAdded':
      return addTable(effect.design, effect.position, directory, stale);
    case 'tableRemoved':
      return set.tables.discard(directory.table(effect.design.id));
    case 'tableRenamed':
      workspace.assign(directory.table(effect.table).settings, 'name', effect.after);
      return set.tables.reindex();
    case 'tableUpdated':
      return updateTable(directory.table(effect.table), effect.after, stale);
    case 'tablesReordered':
      return set.tables.replace(effect.after.map((id) => directory.table(id)));
    case 'columnAdded':
      return addColumn(directory.table(effect.table), effect.design, effect.position, directory, stale);
    case 'columnRemoved':
      return directory.table(effect.table).columns.discard(directory.column({ ...effect, column: effect.design.id }));
    case 'columnRenamed':
      workspace.assign(directory.column(effect).settings, 'name', effect.after);
      return directory.table(effect.table).columns.reindex();
    case 'columnUpdated':
      return updateColumn(directory.column(effect), effect.after, stale);
    case 'columnsReordered':
      return directory.table(effect.table).columns.replace(directory.key({ ...effect, columns: effect.after }));
    case 'constraintAdded':
      return addConstraint(directory.table(effect.table), effect.design, effect.position, directory);
    case 'constraintRemoved': {
      const { constraints } = directory.table(effect.table);
      return constraints.discard(constraints.get(effect.position));
    }
    case 'relationAdded':
      return addRelation(effect.design, effect.position, directory, stale);
    case 'relationRemoved':
      return set.relations.discard(set.relations.get(effect.position));
  }
}

function updateSet(design: SetDesign, { set }: Directory, stale: StaleFormulas): void {
  const { workspace } = set;
  workspace.assign(set.settings, 'name', design.name);
  workspace.assign(set.settings, 'namespace', design.namespace);
  workspace.assign(set.settings, 'caseSensitive', design.caseSensitive);
  workspace.assign(workspace, 'enforceConstraints', design.enforceConstraints);
  annotate(set, design, workspace);
  for (const table of set.tables) followCaseSetting(table, stale);
}

function addTable(design: TableDesign, position: number, directory: Directory, stale: StaleFormulas): void {
  const table = new DataTable(design.name);
  restoreId(table, design.id);
  table.moveTo(directory.set);
  directory.set.tables.insert(table, position);
  directory.addTable(table);
  updateTable(table, design, stale);
}

function updateTable(table: DataTable, design: Settings<TableDesign>, stale: StaleFormulas): void {
  table.workspace.assign(table.settings, 'caseSensitive', design.caseSensitive);
  annotate(table, design, table.workspace);
  followCaseSetting(table, stale);
}

function followCaseSetting(table: DataTable, stale: StaleFormulas): void {
  const collation = Collation.of(table.caseSensitive);
  if (collation === table.store.collation) return;
  table.store.setCollation(collation);
  stale.tableChanged(table);
}

function addColumn(
  table: DataTable,
  design: ColumnDesign,
  position: number,
  directory: Directory,
  stale: StaleFormulas,
): void {
  const column = new DataColumn(design.name, typeNamed(design.type), table);
  restoreId(column, design.id);
  table.columns.insert(column, position);
  table.store.addColumn(column.store);
  directory.addColumn(column);
  updateColumn(column, design, stale);
}

function updateColumn(column: DataColumn, design: Settings<ColumnDesign>, stale: StaleFormulas): void {
  const { workspace, settings, counter, table } = column;
  const type = typeNamed(design.type);
  if (!keepsCells({ type: column.dataType, expression: column.expression }, design)) {
    workspace.assign(settings, 'type', type);
    table.store.replaceValues(column.store, createVector(type, table.store.capacity), new Map());
    stale.columnChanged(column);
  }
  if (design.expression !== column.expression) {
    assignExpression(column, design.expression);
    stale.columnChanged(column);
  }
  for (const key of ['allowNull', 'readOnly', 'maxLength', 'autoIncrement', 'caption', 'mapping'] as const)
    workspace.assign(settings, key, design[key]);
  const { defaultValue } = design;
  workspace.assign(settings, 'defaultValue', defaultValue === null ? null : storedValue(defaultValue, type));
  workspace.assign(counter, 'seed', BigInt(design.seed));
  workspace.assign(counter, 'step', BigInt(design.step));
  annotate(column, design, workspace);
}

function addConstraint(table: DataTable, design: ConstraintDesign, position: number, directory: Directory): void {
  const { constraints, workspace } = table;
  if ('key' in design) {
    const unique = new UniqueConstraint(design.name, directory.key(design.key));
    annotate(unique, design, workspace);
    constraints.insert(unique, position);
    if (design.isPrimary) workspace.assign(constraints, 'primary', unique);
    return;
  }
  const { name, parent, child, deleteRule, updateRule, acceptRejectRule } = design;
  const foreignKey = new ForeignKeyConstraint(name, directory.key(parent), directory.key(child));
  Object.assign(foreignKey.settings, { deleteRule, updateRule, acceptRejectRule });
  annotate(foreignKey, design, workspace);
  foreignKey.relatedTable.referrers.add(table);
  constraints.insert(foreignKey, position);
}

function addRelation(design: RelationDesign, position: number, directory: Directory, stale: StaleFormulas): void {
  const relation = new DataRelation(design.name, directory.key(design.parent), directory.key(design.child), false);
  relation.settings.nested = design.nested;
  annotate(relation, design, relation.workspace);
  directory.set.relations.insert(relation, position);
  for (const table of [relation.parentTable, relation.childTable]) {
    table.relationsMet.add(relation);
    stale.tableChanged(table);
  }
}

function annotate(item: AnnotatedItem, { properties, annotations }: Annotated, workspace: Workspace): void {
  item.extendedProperties.load(properties);
  workspace.assign(item, 'annotations', annotations);
}
