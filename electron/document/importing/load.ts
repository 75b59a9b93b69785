import { withCode, codeOfWarning } from '../../../shared/model/warning-codes';
import type { CommandResult } from '../../../shared/protocol/commands/command';
import { unreadOfWorkbook, type WorkbookFeature } from '../../../shared/formats/sheets/unread';
import { applyConfirmed } from '../../../shared/protocol/commands/design/keys';
import { DataSet } from '../../../shared/model/data-set';
import { adoptTables } from '../../../shared/operations/adopt-tables';
import { importRows } from '../../../shared/operations/import-rows';
import { ArgumentError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import type { OpenedFile } from '../../files/file-format';
import { Job } from '../../files/job';
import { lossesOfImport } from '../../files/reading/open-files';
import type { ImportSource, ImportSpec } from '../../ipc/import-spec';
import { settleOptions } from './preview';
import { type SourceReading, readSource, readOptionsOf } from './sources';

/** Reads the sources. The function that it returns puts them into the set, and is quick and atomic. */
export async function prepareImport(
  { sources, choice }: ImportSpec,
  set: DataSet,
  job: Job,
  onRead?: (source: ImportSource, reading: SourceReading) => void,
): Promise<() => CommandResult> {
  const chosen = sources.map((source, at) => ({ source, own: choice.sources[at] })).filter(({ own }) => own?.include);
  if (chosen.length === 0) throw new ArgumentError('Choose at least one file or sheet.');
  const steps: (() => CommandResult)[] = [];
  for (const { source, own } of chosen) {
    const { options, mapping } = await settleOptions(source, own, set, job);
    const reading = await readSource(source, options, job);
    const { dataSet, warnings } = reading;
    const withLabel = (warning: string): string => (chosen.length > 1 ? `${source.label}: ${warning}` : warning);
    const placed = warnings.map((warning) => withCode(set, withLabel(warning), codeOfWarning(dataSet, warning)));
    onRead?.(source, reading);
    steps.push(() => {
      if (!own.into || !mapping) return { ...addTables(set, dataSet), warnings: placed };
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

/** Moves the tables of `source` into the set. */
export function addTables(set: DataSet, source: DataSet): CommandResult {
  const tables = adoptTables(set, source);
  const sizes = tables.map(({ name, rows }) => `${name}: ${counted(rows.count, 'row')}.`);
  return { table: tables[0]?.name, message: sizes.join(' ') };
}

/** Makes a document of the sources. A single file keeps its form, so that it can be saved over. */
export async function openSources(spec: ImportSpec, job: Job): Promise<OpenedFile> {
  const { sources, choice, title } = spec;
  if (sources.length === 1 && sources[0].kind !== 'sheet')
    return readSource(sources[0], readOptionsOf(choice.sources[0]), job);
  const dataSet = new DataSet(title.replace(/\.xls[xm]$/i, '') || undefined);
  const features: WorkbookFeature[] = [];
  const unread: string[] = [];
  const fill = await prepareImport(spec, dataSet, job, (source, reading) => {
    features.push(...(reading.features ?? []));
    unread.push(...lossesOfImport(reading).map((what) => `${what} (${source.label})`));
  });
  const { warnings = [] } = fill();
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
