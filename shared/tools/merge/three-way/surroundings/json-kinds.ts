import type { FileForm } from '../../../../formats/file-form';
import { JsonFileForm } from '../../../../formats/json/json-file-form';
import { KEPT_JSON } from '../../../../formats/json/kept';
import { RowShapes, type SpeltCells } from '../../../../formats/json/row-shapes';
import type { DataColumn } from '../../../../model/data-column';
import { isNumeric } from '../../../../values/value-type';
import { NO_ROW } from '../../../../operations/parts/result-table';
import type { TableMerge } from '../table-merge';
import type { Three } from '../versions';

/**
 * In JSON without a schema, a column that has both numbers and texts is held as text, and the form remembers each cell's kind.
 * Returns my form, with the merged cells of the kind that they had in the version which they came from.
 * @param myNumbers My columns that were numeric before the merge.
 */
export function keepJsonKinds(
  { mine, theirs }: Three<FileForm>,
  merges: readonly TableMerge[],
  myNumbers: ReadonlySet<DataColumn>,
): FileForm {
  if (!(mine instanceof JsonFileForm)) return mine;
  // The other table may be one of my own file.
  const known = new Map([...mine.shapes, ...(theirs instanceof JsonFileForm ? theirs.shapes : [])]);
  const shapes = new Map(mine.shapes);
  for (const merge of merges) {
    const myShapes = mine.shapes.get(merge.table);
    const theirShapes = merge.tables.theirs && known.get(merge.tables.theirs);
    if (myShapes && theirShapes) shapes.set(merge.table, mergedShapes(merge, myShapes, theirShapes, myNumbers));
  }
  return new JsonFileForm(mine.layout, mine.spacing, shapes, mine.text);
}

function mergedShapes(
  merge: TableMerge,
  myShapes: RowShapes,
  theirShapes: RowShapes,
  myNumbers: ReadonlySet<DataColumn>,
): RowShapes {
  const { table, tables } = merge;
  const spelt = { ...myShapes.stored.spelt };
  for (const column of table.columns) {
    const theirs = tables.theirs?.columns.tryGet(column.name);
    if (!theirs || column.dataType !== 'String' || column.isComputed) continue;
    const hasNumbers = myNumbers.has(column) || isNumeric(theirs.valueType) || KEPT_JSON.mixed in theirs.annotations;
    if (!hasNumbers || KEPT_JSON.literal in column.annotations) continue;
    table.workspace.journal.assign(column, 'annotations', { ...column.annotations, [KEPT_JSON.mixed]: 'true' });
    // By row, the cells that were no strings in the file.
    const unquoted: SpeltCells = { ...spelt[pathKeyOf(column)] };
    const theirUnquoted = theirShapes.stored.spelt[pathKeyOf(theirs)] ?? {};
    for (const match of merge.matches) {
      const row = merge.rowOf(match);
      const text = row === NO_ROW ? null : (column.store.vector.get(row) as string | null);
      if (text === null) continue;
      const isMine = match.theirs === NO_ROW || merge.valueIn('mine', match, column) === text;
      if (isMine && !myNumbers.has(column)) continue;
      if (isMine || isNumeric(theirs.valueType) || match.theirs in theirUnquoted) unquoted[row] = text;
      else delete unquoted[row];
    }
    spelt[pathKeyOf(column)] = unquoted;
  }
  return new RowShapes({ ...myShapes.stored, spelt });
}

function pathKeyOf({ name, annotations }: DataColumn): string {
  return (annotations[KEPT_JSON.path] as string | undefined) ?? JSON.stringify([name]);
}
