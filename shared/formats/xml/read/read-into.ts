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

/** Where `readXmlInto` takes tables from, as in .NET's `XmlReadMode`. */
export type XmlReadMode = (typeof MODES)[number];

/**
 * Reads XML into a set that may have tables and rows already, as `DataSet.ReadXml` does. A DiffGram is merged, and
 * other rows are Added. A failure changes nothing. Returns warnings, which name any data that the set had no place for.
 */
export async function readXmlInto(set: DataSet, source: Source, mode: XmlReadMode = 'Auto'): Promise<string[]> {
  const isEmpty = requireInstance(set, DataSet, 'DataSet').tables.count === 0;
  oneOf(MODES, mode, 'The read mode');
  const standalone = await readXmlFile(source, { ignoresSchema: mode === 'InferSchema' || mode === 'IgnoreSchema' });
  const { rows, schema } = standalone.form;
  if (mode === 'DiffGram' && rows !== 'diffgram') throw new FileFormatError('It holds no DiffGram.');
  const givesTables = schema === 'inline' || mode === 'InferSchema' || (mode === 'Auto' && isEmpty);
  if (isEmpty && !givesTables)
    throw new ArgumentError(`The data set has no tables, and the mode ${mode} takes none from this file.`);

  const widen = (target: DataSet): void => {
    if (givesTables) takeSchema(target, standalone.dataSet, mode === 'InferSchema');
  };
  const { dataSet, warnings } = isEmpty ? standalone : await readXmlFile(source, { schema: schemaOf(set, widen) });
  set.transaction(() => {
    widen(set);
    if (rows === 'diffgram') return set.merge(dataSet, false, 'Ignore');
    const filled = dataSet.tables.items.map((table) => appended(table, set.tables.get(table.name)));
    requireValid(withChildTables(filled), 'Cannot read the XML into the data set');
  });
  return [...warnings];
}

/** The set's schema to read by. Its auto-increment columns go on from the set's counters, so that new keys are free. */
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

/** Adds the found tables to the set. A table that the set has already keeps its design, apart from inferred columns. */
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
    const existing = target.tables.tryGet(table.name);
    if (!existing) continue;
    for (const column of table.columns)
      if (addsColumns && !existing.columns.tryGet(column.name) && column.columnMapping !== 'Hidden')
        addColumn(existing, describeColumn(column));
    table.reset();
    design.tables.remove(table);
  }
  target.merge(design);
}

function appended(from: DataTable, to: DataTable): DataTable {
  appendRows(to, ADDED, () => allocateCopies(from.store.rowsIn(HAS_CURRENT), to, pairColumns(from, to)));
  return to;
}
