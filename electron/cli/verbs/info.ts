import { Command as Verb } from 'commander';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRelation } from '../../../shared/model/data-relation';
import type { DataTable } from '../../../shared/model/data-table';
import { namesOf } from '../../../shared/model/transfer/description';
import { ADDED, DELETED, HAS_CURRENT, MODIFIED } from '../../../shared/storage/row-state';
import { describeValue } from '../../../shared/values/type-list';
import { counted } from '../../../shared/values/wording';
import { type InputFlags, readInput, withInputFlags } from '../input';
import { print } from '../terminal';

export const info = withInputFlags(new Verb('info'))
  .description('list the tables, columns, keys and relations of a file or a folder')
  .argument('<file...>')
  .addHelpText('after', '\nExamples:\n  rowhouse info shop.xml\n  rowhouse info exports/ --link')
  .action(async (files: string[], flags: InputFlags) => {
    const { dataSet } = await readInput(files, flags);
    print(
      `${dataSet.name}: ${counted(dataSet.tables.count, 'table')}, ${counted(dataSet.relations.count, 'relation')}`,
    );
    for (const table of dataSet.tables) {
      print(`\n${table.name}: ${describeSize(table)}`);
      const width = Math.max(0, ...namesOf(table.columns.items).map((name) => name.length));
      for (const column of table.columns)
        print(`  ${column.name.padEnd(width)}  ${column.dataType.padEnd(8)}  ${describeColumn(column)}`.trimEnd());
    }
    if (dataSet.relations.count > 0) print('\nRelations:');
    for (const relation of dataSet.relations) print(`  ${relation.name}: ${describeRelation(relation)}`);
  });

function describeSize(table: DataTable): string {
  const counts = {
    added: table.store.count(ADDED),
    modified: table.store.count(MODIFIED),
    deleted: table.store.count(DELETED),
    'with errors': table.getErrors().length,
  };
  const pending = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
  return `${counted(table.store.count(HAS_CURRENT), 'row')}, ${counted(table.columns.count, 'column')}${pending.length > 0 ? ` (${pending.join(', ')})` : ''}`;
}

function describeColumn(column: DataColumn): string {
  const isKey = column.table.primaryKey.includes(column);
  const list = [
    isKey ? 'key' : column.unique && 'unique',
    !isKey && !column.allowNull && 'required',
    column.autoIncrement && 'auto-increment',
    column.maxLength >= 0 && `at most ${column.maxLength}`,
    column.defaultValue !== null && `default ${describeValue(column.defaultValue, column.valueType)}`,
    column.columnMapping === 'Hidden' && 'hidden',
    column.expression && `= ${column.expression}`,
  ];
  return list.filter(Boolean).join(', ');
}

function describeRelation({ parentTable, parentColumns, childTable, childColumns }: DataRelation): string {
  return `${parentTable.name} (${namesOf(parentColumns).join(', ')}) -> ${childTable.name} (${namesOf(childColumns).join(', ')})`;
}
