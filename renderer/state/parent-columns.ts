import { parentColumnName } from '../../shared/expression/syntax/quoting';
import type { ColumnInfo, SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';

/** A column of a parent table, which a grid can show among its own. */
export interface ParentColumn extends ColumnInfo {
  readonly owner: { readonly table: string; readonly column: string; readonly relation: string };
}

/** Far above the columns of a document. */
const ID_SPACE = 2 ** 24;

/** The columns that a table's grid can show: its own, and then its parents'. */
export function showableColumns(table: TableInfo, schema: SchemaInfo): ColumnInfo[] {
  return [...table.columns, ...parentColumnsOf(table, schema)];
}

export function parentColumnsOf(table: TableInfo, { relations, tables }: SchemaInfo): ParentColumn[] {
  return relations
    .filter(({ childTable }) => childTable === table.name)
    .flatMap(({ name: relation, parentTable, parentColumns, childColumns }) => {
      const key = table.columns.find(({ name }) => name === childColumns[0]) as ColumnInfo;
      const columns = tables.find(({ name }) => name === parentTable)?.columns ?? [];
      return columns
        .filter(({ name }) => !parentColumns.includes(name))
        .map((column) => ({
          ...column,
          // Made of other ids, so that it stays the same through renames.
          id: -(key.id * ID_SPACE + column.id),
          name: parentColumnName(relation, column.name),
          caption: `${parentTable} › ${column.caption || column.name}`,
          owner: { table: parentTable, column: column.name, relation },
          readOnly: true,
          expression: '',
          isKey: false,
          unique: false,
          autoIncrement: false,
          allowNull: true,
          hasNames: false,
          defaultValue: null,
          allowedValues: [],
        }));
    });
}
