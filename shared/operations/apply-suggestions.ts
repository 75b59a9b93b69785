import { freeName } from '../formats/nesting-keys';
import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import type { Rule } from '../model/arguments/options';
import { DataError } from '../values/errors';
import type { Suggestions } from './suggest-keys';
import { ViolationsError } from '../model/violations';
import { quoted } from '../values/wording';

/**
 * Adds suggested keys and relations. Any that the data does not allow is left out, and explained in a returned warning.
 * @param deleteRule By default the relations refuse to delete a parent that has children.
 */
export function applySuggestions(set: DataSet, { keys, relations }: Suggestions, deleteRule: Rule = 'None'): string[] {
  const warnings: string[] = [];
  const attempt = (work: () => void, describe = (error: DataError): string => error.message): void => {
    try {
      set.transaction(work);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      warnings.push(describe(error));
    }
  };
  const column = (table: string, name: string): DataColumn => set.tables.get(table).columns.get(name);
  // A type can change only while no relation uses the column. There are two passes, because widening a parent may widen
  // its other children.
  for (let pass = 0; pass < 2; pass++) {
    for (const { parentTable, parentColumn, childTable, childColumn } of relations) {
      attempt(() => unifyTypes(column(parentTable, parentColumn), column(childTable, childColumn)));
    }
  }
  for (const { table, columns } of keys) {
    attempt(() => {
      set.tables.get(table).primaryKey = columns;
    });
  }
  for (const { parentTable, parentColumn, childTable, childColumn } of relations) {
    attempt(() => {
      const name = freeName(`${parentTable}_${childTable}`.replace(/\W+/gu, '_'), set.relations.items);
      const { link } = set.relations.add(
        name,
        column(parentTable, parentColumn),
        column(childTable, childColumn),
        false,
      );
      const { table } = link.child;
      attempt(
        () => table.constraints.addForeignKey(link.parentColumns, link.childColumns, { name, deleteRule }),
        (error) =>
          error instanceof ViolationsError
            ? `The relation can be followed, but the foreign key ${quoted(name)} of ${table.name} was not added. ${error.details}`
            : error.message,
      );
    });
  }
  return [...new Set(warnings)];
}

function unifyTypes(parent: DataColumn, child: DataColumn): void {
  if (parent.dataType === child.dataType) return;
  const type = parent.valueType.family === 'integer' && child.valueType.family === 'integer' ? 'Int64' : 'String';
  parent.dataType = type;
  child.dataType = type;
}
