import { settingsOf } from '../../shared/protocol/commands/design/columns';
import { relationSettingsOf } from '../../shared/protocol/commands/design/keys';
import type { KeyInfo, SchemaInfo, TableCounts, TableInfo } from '../../shared/protocol/messages/document-state';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import { formatOf, spellingFor } from '../../shared/model/schema/column-spelling';
import { colouringOf } from '../../shared/model/schema/column-look';
import { labelColumns } from '../../shared/model/showing/labels';
import { namingRelation } from '../../shared/model/showing/parent-columns';
import { namesOf } from '../../shared/model/transfer/description';
import { summariesOf } from '../../shared/pages/summaries/keeping';
import { ADDED, DELETED, HAS_CURRENT, MODIFIED } from '../../shared/storage/row-state';
import { queriesOf } from '../../shared/pages/queries/kept-queries';

export function schemaInfo(set: DataSet): SchemaInfo {
  return {
    name: set.name,
    tables: set.tables.items.map(tableInfo),
    relations: set.relations.items.map(relationSettingsOf),
    summaries: summariesOf(set),
    queries: queriesOf(set),
  };
}

export function tableInfo(table: DataTable): TableInfo {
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
    ...settingsOf(column),
    id: column.id,
    numberFormat: formatOf(column),
    manner: spellingFor(column).format === formatOf(column) ? spellingFor(column).manner : '',
    spelledFormat: spellingFor(column).format,
    isLabel: labelColumns(table).includes(column),
    hasNames: namingRelation(column) !== undefined,
    colouring: colouringOf(column),
    family: column.valueType.family,
    isKey: table.primaryKey.includes(column),
  }));
  return { id: table.id, name: table.name, columns, keys };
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
