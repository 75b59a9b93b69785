import type { CsvReadOptions } from '../../../shared/formats/csv/options';
import { listed, paths } from '../../../shared/formats/losses';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataSet } from '../../../shared/model/data-set';
import { namesOf } from '../../../shared/model/transfer/description';
import { ArgumentError } from '../../../shared/values/errors';
import { quoted, suggestion } from '../../../shared/values/wording';

/**
 * Leaves out and renames columns, in every table that has them, after a reader that gives all of its file.
 * Returns what was left out, as a phrase.
 */
export function applyColumnChoices(set: DataSet, choices: CsvReadOptions['columns'] = {}): string[] {
  const all = set.tables.items.flatMap((table) => table.columns.items);
  const excluded: DataColumn[] = [];
  for (const [name, choice] of Object.entries(choices)) {
    if (choice.include !== false && choice.name === undefined) continue;
    const columns = all.filter((column) => column.name === name);
    if (columns.length === 0)
      throw new ArgumentError(`It has no column ${quoted(name)}.${suggestion(name, namesOf(all))}`);
    if (choice.include === false) excluded.push(...columns);
    else for (const column of columns) column.name = choice.name ?? name;
  }
  const unread = excluded.length > 0 ? [`what was not imported of the file: ${listed(paths(excluded))}`] : [];
  for (const column of excluded) {
    const { constraints, columns } = column.table;
    // A unique key that nothing refers to has no meaning without its column.
    for (const key of constraints.uniques.filter(
      (one) => one.columns.includes(column) && constraints.canRemove(one.name),
    ))
      constraints.remove(key);
    columns.remove(column);
  }
  return unread;
}
