import type { ReadResult } from '../reading';
import type { Source } from '../source';
import { type CsvFile, openCsvFile, scan } from './csv-file';
import type { CsvForm } from './csv-form';
import { Loader } from './loader';
import type { CsvReadOptions } from './options';
import { ColumnSurvey, loadAlike, planColumns } from './plan';
import { type CsvResolution, restoredPlan } from './stored-csv';

/** The rows by which the columns are guessed. */
const GUESSED_ROWS = 2000;

/** @internal */
export interface CsvReading extends ReadResult {
  readonly file: CsvFile;
  readonly form: CsvForm;
  readonly lastLine: number;
}

/** @internal */
export interface CsvReadingSettings {
  /** For a preview. */
  readonly mostRows?: number;
  readonly guessedRows?: number;
  /** What an earlier reading found, in place of all detection. The file must be opened with its encoding and separator. */
  readonly resolution?: CsvResolution;
  readonly howTo?: (option: string) => string;
}

/**
 * Reads CSV as people really have it into a set of one table. What was guessed, skipped or left in doubt is in the warnings.
 * @example const { dataSet, warnings } = await readCsv('Preis;Datum\n1.234,50;31.01.2024');
 */
export async function readCsv(source: Source, options: CsvReadOptions = {}): Promise<ReadResult> {
  const { dataSet, warnings } = await readCsvFile(await openCsvFile(source, options), {
    howTo: (option) => ` The option ${option} settles this.`,
  });
  return { dataSet, warnings };
}

/** @internal Loads by a guess while it surveys the whole file, and loads again only if the guess proves wrong. */
export async function readCsvFile(opened: CsvFile, settings: CsvReadingSettings = {}): Promise<CsvReading> {
  const { mostRows, resolution, guessedRows = GUESSED_ROWS, howTo = () => '' } = settings;
  const file = resolution ? { ...opened, layout: resolution.layout } : opened;
  let plan = resolution ? restoredPlan(resolution.plan) : await planColumns(file, mostRows ?? guessedRows);
  const survey = plan.isWhole || mostRows !== undefined ? undefined : new ColumnSurvey(file);
  let loader = new Loader(plan, file, survey);
  await scan(file, loader, mostRows);
  if (survey) {
    const guess = plan;
    plan = survey.plan(true);
    if (loader.hasGivenUp || !loadAlike(guess, plan)) await scan(file, (loader = new Loader(plan, file)));
  }
  const form = { ...loader.finish(), plan, twins: mostRows === undefined ? await file.twinCodes?.() : undefined };
  return {
    dataSet: loader.dataSet,
    file,
    form,
    lastLine: loader.lastLine,
    warnings: loader.report.messages(file, plan, howTo),
  };
}
