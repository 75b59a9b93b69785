import type { CommandResult } from '../../../shared/protocol/commands/command';
import { unreadOfWorkbook, type WorkbookFeature } from '../../../shared/formats/sheets/unread';
import { applyConfirmed } from '../../../shared/protocol/commands/design/keys';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import { DataSet } from '../../../shared/model/data-set';
import { adoptTables } from '../../../shared/operations/adopt-tables';
import { importRows } from '../../../shared/operations/import-rows';
import { ArgumentError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import type { OpenedFile } from '../../files/file-format';
import { lossesOfImport } from '../../files/reading/open-files';
import type { ImportSource, ImportSpec } from '../../ipc/import-spec';
import type { SourceReading } from './sources';

/**
 * Reads one source, now or as a recovery log says that it was read. For an import into a table of `set`,
 * `mapping` has that table's column for each of the source's.
 */
export type SourceReader = (
  source: ImportSource,
  choice: SourceChoice,
  set: DataSet | undefined,
) => Promise<Omit<SourceReading, 'details'> & { readonly mapping?: ReadonlyMap<string, string> }>;

/** Reads the sources. The function that it returns puts them into the set, and is quick and atomic. */
export async function prepareImport(
  { sources, choice }: ImportSpec,
  set: DataSet,
  read: SourceReader,
): Promise<() => CommandResult> {
  const chosen = sources.map((source, at) => ({ source, own: choice.sources[at] })).filter(({ own }) => own?.include);
  if (chosen.length === 0) throw new ArgumentError('Choose at least one file or sheet.');
  const steps: (() => CommandResult)[] = [];
  for (const { source, own } of chosen) {
    const { dataSet, warnings, mapping } = await read(source, own, set);
    const placed = warnings.map((warning) => (chosen.length > 1 ? `${source.label}: ${warning}` : warning));
    steps.push(() => {
      if (!own.into || !mapping) {
        const tables = adoptTables(set, dataSet);
        return {
          table: tables[0]?.name,
          warnings: placed,
          message: tables.map(({ name, rows }) => `${name}: ${counted(rows.count, 'row')}.`).join(' '),
        };
      }
      const { table, mode } = own.into;
      const result = importRows(set.tables.get(table), dataSet.tables.get(0), mapping, mode);
      return {
        table,
        warnings: [...placed, ...result.warnings],
        message: `${table}: ${counted(result.added, 'row')} added, ${result.updated} updated.`,
      };
    });
  }
  return () =>
    set.transaction(() => {
      const results = steps.map((step) => step());
      const refusals = choice.links ? applyConfirmed(set, choice.links) : [];
      const message =
        results.length > 3
          ? `Imported ${counted(results.length, 'table')}.`
          : results.map((result) => result.message).join(' ');
      return {
        table: results[0].table,
        message,
        warnings: [...results.flatMap(({ warnings = [] }) => warnings), ...refusals],
      };
    });
}

/** Makes a document of the sources. A single file keeps its form, so that it can be saved over. */
export async function openSources(spec: ImportSpec, read: SourceReader): Promise<OpenedFile> {
  const { sources, choice, title } = spec;
  if (sources.length === 1 && sources[0].kind !== 'sheet') return read(sources[0], choice.sources[0], undefined);
  const dataSet = new DataSet(title.replace(/\.xls[xm]$/i, '') || undefined);
  const features: WorkbookFeature[] = [];
  const unread: string[] = [];
  const readAndNote: SourceReader = async (source, ...rest) => {
    const reading = await read(source, ...rest);
    features.push(...(reading.features ?? []));
    unread.push(...lossesOfImport(reading).map((what) => `${what} (${source.label})`));
    return reading;
  };
  const { warnings = [] } = (await prepareImport(spec, dataSet, readAndNote))();
  const skipped = sources.filter(({ kind }, at) => kind === 'sheet' && !choice.sources[at]?.include);
  return {
    dataSet,
    warnings,
    unread: [
      ...unreadOfWorkbook(
        features,
        skipped.map(({ label }) => label),
      ),
      ...unread,
    ],
  };
}
