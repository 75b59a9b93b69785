import { freeName } from '../formats/nesting-keys';
import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import type { Rule } from '../model/arguments/options';
import { DataError } from '../values/errors';
import type { Suggestions } from './suggest-keys';

/**
 * Adds suggested keys and relations. One that the data turns out not to allow is left out, and reported.
 * @param deleteRule Unless given, the relations refuse to delete a parent that has children.
 */
export function applySuggestions(set: DataSet, { keys, relations }: Suggestions, deleteRule: Rule = 'None'): string[] {
  const warnings: string[] = [];
  const attempt = (work: () => void): void => {
    try {
      set.transaction(work);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      warnings.push(error.message);
    }
  };
  const column = (table: string, name: string): DataColumn => set.tables.get(table).columns.get(name);
  // Types can change only while no relation ties the columns, and a widened parent may widen its other children.
  for (let pass = 0; pass < 2; pass++) {
    for (const { parentTable, parentColumn, childTable, childColumn } of relations) {
      attempt(() => unifyTypes(column(parentTable, parentColumn), column(childTable, childColumn)));
    }
  }
  for (const { table, columns } of keys) attempt(() => (set.tables.get(table).primaryKey = columns));
  for (const { parentTable, parentColumn, childTable, childColumn } of relations) {
    attempt(() => {
      const name = freeName(`${parentTable}_${childTable}`.replace(/\W+/gu, '_'), set.relations.items);
      const { link } = set.relations.add(
        name,
        column(parentTable, parentColumn),
        column(childTable, childColumn),
        false,
      );
      attempt(() =>
        link.child.table.constraints.addForeignKey(link.parentColumns, link.childColumns, { name, deleteRule }),
      );
    });
  }
  return [...new Set(warnings)].map((warning) =>
    warning.replace(
      /^Cannot add (the foreign key .*?)\. Row/,
      'The relation can be followed, but $1 was not added. Row',
    ),
  );
}

function unifyTypes(parent: DataColumn, child: DataColumn): void {
  if (parent.dataType === child.dataType) return;
  const type = parent.valueType.family === 'integer' && child.valueType.family === 'integer' ? 'Int64' : 'String';
  parent.dataType = type;
  child.dataType = type;
}
