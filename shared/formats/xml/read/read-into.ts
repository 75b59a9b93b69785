import { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { oneOf } from '../../../model/arguments/options';
import { appendRows, withChildTables } from '../../../model/rows/bulk-load';
import { addColumn } from '../../../model/transfer/build';
import { allocateCopies, pairColumns } from '../../../model/transfer/copy';
import { describeColumn } from '../../../model/transfer/description';
import { requireValid } from '../../../model/violations';
import { ADDED, HAS_CURRENT } from '../../../storage/row-state';
import { requireInstance } from '../../../values/arguments';
import { ArgumentError, FileFormatError } from '../../../values/errors';
import { joinBytes, type Source } from '../../source';
import { writeXmlSchema } from '../write/write-xml';
import { readXmlFile } from './read-xml';

const MODES = ['Auto', 'ReadSchema', 'IgnoreSchema', 'InferSchema', 'DiffGram'] as const;

export type XmlReadMode = (typeof MODES)[number];

/**
 * Reads XML into a set that may have tables and rows already, as `DataSet.ReadXml` does. Plain rows are Added, and a
 * DiffGram is merged. A failure changes nothing. Returns warnings, among them what the set had no place for.
 */
export async function readXmlInto(set: DataSet, source: Source, mode: XmlReadMode = 'Auto'): Promise<string[]> {
  const isEmpty = requireInstance(set, DataSet, 'DataSet').tables.count === 0;
  oneOf(MODES, mode, 'The read mode');
  const own = await readXmlFile(source, { ignoresSchema: mode === 'InferSchema' || mode === 'IgnoreSchema' });
  const { rows, schema } = own.form;
  if (mode === 'DiffGram' && rows !== 'diffgram') throw new FileFormatError('It holds no DiffGram.');
  const givesTables = schema === 'inline' || mode === 'InferSchema' || (mode === 'Auto' && isEmpty);
  if (isEmpty && !givesTables)
    throw new ArgumentError(`The data set has no tables, and the mode ${mode} takes none from this file.`);

  const widen = (target: DataSet): void => {
    if (givesTables) takeSchema(target, own.dataSet, mode === 'InferSchema');
  };
  const { dataSet, warnings } = isEmpty ? own : await readXmlFile(source, { schema: schemaOf(set, widen) });
  set.transaction(() => {
    widen(set);
    if (rows === 'diffgram') return set.merge(dataSet, false, 'Ignore');
    const filled = dataSet.tables.items.map((table) => appended(table, set.tables.get(table.name)));
    requireValid(withChildTables(filled), 'Cannot read the XML into the data set');
  });
  return [...warnings];
}

/** Numbers that the reader hands out, as for nested rows, go on from the set's own. */
function schemaOf(set: DataSet, widen: (target: DataSet) => void): Uint8Array {
  const model = set.clone();
  model.enforceConstraints = false;
  for (const table of set.tables) {
    for (const { name, counter } of table.columns.items.filter(({ autoIncrement }) => autoIncrement))
      model.tables.get(table.name).columns.get(name).autoIncrementSeed = counter.next;
  }
  widen(model);
  return joinBytes(writeXmlSchema(model));
}

/** A table that the set has keeps its design, but for the columns that inference adds. */
function takeSchema(target: DataSet, found: DataSet, addsColumns: boolean): void {
  if (target.tables.count === 0) {
    const { name, namespace, prefix, caseSensitive, enforceConstraints } = found;
    Object.assign(target, { name, namespace, prefix, caseSensitive });
    target.enforceConstraints &&= enforceConstraints;
  }
  if (!addsColumns) {
    target.namespace ||= found.namespace;
    if (target.name === 'NewDataSet') target.name = found.name;
  }
  const design = found.clone();
  for (const table of design.tables.items) {
    const known = target.tables.tryGet(table.name);
    if (!known) continue;
    for (const column of table.columns)
      if (addsColumns && !known.columns.tryGet(column.name) && column.columnMapping !== 'Hidden')
        addColumn(known, describeColumn(column));
    table.reset();
    design.tables.remove(table);
  }
  target.merge(design);
}

function appended(from: DataTable, to: DataTable): DataTable {
  appendRows(to, ADDED, () => allocateCopies(from.store.rowsIn(HAS_CURRENT), to, pairColumns(from, to)));
  return to;
}
