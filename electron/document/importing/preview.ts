import type { CsvReadOptions } from '../../../shared/formats/csv/options';
import { codeOfWarning } from '../../../shared/model/warning-codes';
import type {
  ImportChoice,
  PreviewColumn,
  SourceChoice,
  SourcePreview,
} from '../../../shared/protocol/messages/importing';
import { rowData } from '../../../shared/protocol/messages/row-text';
import { DataSet } from '../../../shared/model/data-set';
import { formatOf, nearTypeText, spellingFor } from '../../../shared/model/schema/column-spelling';
import { namesOf } from '../../../shared/model/transfer/description';
import { adoptTables } from '../../../shared/operations/adopt-tables';
import { matchingColumns, optionsForTarget } from '../../../shared/operations/import-rows';
import { type Suggestions, suggestFromSamples } from '../../../shared/operations/suggest-keys';
import { IN_TABLE } from '../../../shared/storage/row-state';
import { counted } from '../../../shared/values/wording';
import type { Job } from '../../files/job';
import type { ImportSource } from '../../ipc/import-spec';
import { readOptionsOf, readSource, weightOf } from './sources';
import type { DataTable } from '../../../shared/model/data-table';
import type { ParquetReading } from '../../sql/parquet';

const SHOWN_ROWS = 50;
/** A file up to this size is previewed whole, so the types shown are the ones that it will get. */
const WHOLE_BYTES = 2 * 1024 * 1024;
const PREVIEW_ROWS = 5000;
const SUGGESTION_ROWS = 200_000;
/** Past so many, the columns and a filter are offered before a Parquet file is read. */
const MANY_CELLS = 20_000_000;

/** The options to read a source with, and when it goes into a table, the column of that table for each of its own. */
export async function settleOptions(
  source: ImportSource,
  choice: SourceChoice,
  set: DataSet | undefined,
  job: Job,
): Promise<{ options: CsvReadOptions; mapping?: Map<string, string> }> {
  const options = readOptionsOf(choice);
  if (!choice.into || !set) return { options };
  const target = set.tables.get(choice.into.table);
  const allColumns = { ...options, columns: {} };
  const names = async (): Promise<string[]> =>
    namesOf(
      (await readSource(source, allColumns, job, { mostRows: PREVIEW_ROWS })).dataSet.tables.tryGet(0)?.columns.items ??
        [],
    );
  const mapping = choice.into.mapping ? new Map(choice.into.mapping) : matchingColumns(await names(), target);
  return { options: optionsForTarget(allColumns, mapping, target), mapping };
}

export async function previewSource(
  source: ImportSource,
  choice: SourceChoice,
  set: DataSet | undefined,
  job: Job,
): Promise<SourcePreview> {
  const { options, mapping } = await settleOptions(source, choice, set, job);
  const { dataSet, warnings, form, details, parquet } = await readSource(source, options, job, {
    // Parquet may hold any number of rows in a few bytes.
    mostRows: weightOf(source) > WHOLE_BYTES || source.kind === 'columns' ? PREVIEW_ROWS : undefined,
  });
  const table = dataSet.tables.tryGet(0);
  const typed =
    table?.columns.items.map(({ name, dataType }) => ({ detectedName: name, name, type: dataType, include: true })) ??
    [];
  const columns: PreviewColumn[] =
    details?.plan.columns.map(({ detectedName, name, spelling, include, question, unit, field }) => ({
      unit,
      notation: details.columns[field] && spellingFor(details.columns[field]).notation,
      format: details.columns[field] && formatOf(details.columns[field]),
      near: details.nearTypes[field] && {
        type: details.nearTypes[field].type.name,
        text: nearTypeText(name, details.nearTypes[field]),
      },
      detectedName,
      name,
      type: spelling.type.name,
      include,
      question,
    })) ?? (parquet ? parquetColumns(parquet, options) : typed);
  const others =
    dataSet.tables.count > 1 ? [`This file has ${counted(dataSet.tables.count, 'table')}. The first is shown.`] : [];
  return {
    name: table?.name ?? source.label,
    detected: details && {
      ...details.layout,
      encoding: form?.text?.encoding,
      totalRow: !!details.total,
    },
    columns: columns.map((column) => ({ ...column, target: mapping?.get(column.detectedName) })),
    rows: table ? Array.from(table.store.rowsIn(IN_TABLE).subarray(0, SHOWN_ROWS), (id) => rowData(table, id)) : [],
    rowCount: table?.rows.count ?? 0,
    isWhole: details?.plan.isWhole ?? (!parquet || parquet.table.rows.count < PREVIEW_ROWS),
    warnings: [...others, ...sizeNotes(parquet), ...warnings],
    doubts: warnings.filter((warning) => codeOfWarning(dataSet, warning)?.kind === 'columnInDoubt'),
  };
}

function parquetColumns({ columns, table }: ParquetReading, options: CsvReadOptions): PreviewColumn[] {
  const chosen = new Map(Object.entries(options.columns ?? {}));
  const read = [...table.columns];
  return columns.map(({ name, type }) => {
    const column = chosen.get(name)?.include === false ? undefined : read.shift();
    return { detectedName: name, name: column?.name ?? name, type: column?.dataType ?? type, include: !!column };
  });
}

function sizeNotes(parquet: ParquetReading | undefined): string[] {
  if (!parquet || parquet.rowsInFile * parquet.columns.length <= MANY_CELLS) return [];
  const size = `${counted(parquet.rowsInFile, 'row')} of ${counted(parquet.columns.length, 'column')}`;
  return [`This file has ${size}. Untick columns or give a filter, and only the rest is read.`];
}

/** Keys and relations among the sources that are to become new tables. */
export async function suggestForImport(
  sources: readonly ImportSource[],
  choice: ImportChoice,
  set: DataSet | undefined,
  job: Job,
): Promise<Suggestions> {
  // Stand-ins for the document's tables make the new ones get the names that they will have there.
  const together = new DataSet();
  for (const { name } of set?.tables ?? []) together.tables.add(name);
  const samples = new Set<DataTable>();
  for (const [at, source] of sources.entries()) {
    const own = choice.sources[at];
    if (!own.include || own.into) continue;
    const { dataSet, details, parquet } = await readSource(source, readOptionsOf(own), job, {
      mostRows: SUGGESTION_ROWS,
    });
    const tables = adoptTables(together, dataSet);
    if (details ? !details.plan.isWhole : parquet && parquet.rowsInFile > SUGGESTION_ROWS) samples.add(tables[0]);
  }
  return suggestFromSamples(together.tables.items.slice(set?.tables.count ?? 0), samples);
}
