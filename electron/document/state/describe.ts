import { settingsOf } from '../../../shared/protocol/commands/design/columns';
import { relationSettingsOf } from '../../../shared/protocol/commands/design/keys';
import type { KeyInfo, SchemaInfo, TableCounts, TableInfo } from '../../../shared/protocol/messages/document-state';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import { formatOf, spellingFor } from '../../../shared/model/schema/column-spelling';
import { colouringOf } from '../../../shared/model/settings/column-display';
import { labelColumns } from '../../../shared/model/showing/labels';
import { namingRelation } from '../../../shared/model/showing/parent-columns';
import { namesOf } from '../../../shared/model/transfer/description';
import { NAMED_VIEWS } from '../../../shared/pages/grids/named-views';
import { totalsRowOf } from '../../../shared/pages/grids/totals';
import { pagesOf } from '../../../shared/pages/page-list';
import { ADDED, DELETED, HAS_CURRENT, MODIFIED } from '../../../shared/storage/row-state';
import type { Typing } from '../../../shared/values/reading/typing';

export function schemaInfo(set: DataSet, typing: Typing): SchemaInfo {
  return {
    name: set.name,
    tables: set.tables.items.map((table) => tableInfo(table, typing)),
    relations: set.relations.items.map(relationSettingsOf),
    ...pagesOf(set),
  };
}

export function tableInfo(table: DataTable, typing: Typing): TableInfo {
  const { uniques, foreignKeys } = table.constraints;
  const shownAsRelations = table.parentRelations.map((relation) => relation.childKeyConstraint);
  const keys: KeyInfo[] = [
    ...uniques.map(({ name, columns, isPrimaryKey }): KeyInfo => ({
      name,
      columns: namesOf(columns),
      kind: isPrimaryKey ? 'primary' : 'unique',
    })),
    ...foreignKeys
      .filter((key) => !shownAsRelations.includes(key))
      .map(({ name, columns, relatedTable }): KeyInfo => ({
        name,
        columns: namesOf(columns),
        kind: 'foreign',
        parentTable: relatedTable.name,
      })),
  ];
  const columns = table.columns.items.map((column) => ({
    ...settingsOf(column, typing),
    id: column.id,
    numberFormat: formatOf(column),
    notation: spellingFor(column).format === formatOf(column) ? spellingFor(column).notation : '',
    spelledFormat: spellingFor(column).format,
    isLabel: labelColumns(table).includes(column),
    hasNames: namingRelation(column) !== undefined,
    colouring: colouringOf(column),
    family: column.valueType.family,
    isKey: table.primaryKey.includes(column),
  }));
  return {
    id: table.id,
    name: table.name,
    columns,
    keys,
    totals: totalsRowOf(table),
    views: NAMED_VIEWS.itemsOf(table),
  };
}

export function tableCounts({ store }: DataTable, isUnsaved: boolean): TableCounts {
  return {
    isUnsaved,
    rows: store.count(HAS_CURRENT),
    added: store.count(ADDED),
    modified: store.count(MODIFIED),
    deleted: store.count(DELETED),
  };
}
