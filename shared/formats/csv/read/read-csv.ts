import type { DataColumn } from '../../../model/data-column';
import { nearTypeFor, nearTypeText } from '../../../model/schema/column-spelling';
import type { NearType } from '../../../values/reading/near-type';
import { isFooter, isTotal, sumsIn, wrongTotalText } from '../total';
import type { ReadResult } from '../../reading';
import type { Source } from '../../source';
import { type CsvFile, openCsvFile, scan } from './csv-file';
import type { CsvForm } from '../csv-form';
import { requireLikelyToFit } from './forecast';
import { Loader } from './loader';
import type { CsvReadOptions } from '../options';
import { ColumnSurvey, loadAlike, planColumns } from './plan';
import { type CsvResolution, restoredPlan } from '../stored-csv';
import { checkArguments } from '../../../model/arguments/check-arguments';

/** The rows by which the columns are guessed. */
const GUESSED_ROWS = 2000;

/** @internal */
export interface CsvReading extends ReadResult {
  readonly file: CsvFile;
  readonly form: CsvForm;
  readonly lastLine: number;
  /** By field. */
  readonly nearTypes: readonly (NearType | undefined)[];
}

/** @internal */
export interface CsvReadingSettings {
  /** For a preview. */
  readonly mostRows?: number;
  readonly guessedRows?: number;
  /** What an earlier reading found, in place of all detection. The file must be opened with it too. */
  readonly resolution?: CsvResolution;
  readonly howTo?: (option: string) => string;
}

/**
 * Reads CSV as people really have it into a set of one table. What was guessed, skipped or left in doubt is in the warnings.
 * @example const { dataSet, warnings } = await readCsv('Preis;Datum\n1.234,50;31.01.2024');
 */
export async function readCsv(source: Source, options: CsvReadOptions = {}): Promise<ReadResult> {
  checkArguments({ options }, 'object');
  const { dataSet, warnings } = await readCsvFile(await openCsvFile(source, options), {
    howTo: (option) => ` The option ${option} settles this.`,
  });
  return { dataSet, warnings };
}

/** @internal A last row that calls itself a total is a footer if it adds up or is unlike the rows, which only a reading without it can show. */
export async function readCsvFile(file: CsvFile, settings: CsvReadingSettings = {}): Promise<CsvReading> {
  const { totalRow = file.options.skipFooter === false ? false : undefined } = file.options;
  const { resolution, howTo = () => '' } = settings;
  const whole = await load(resolution ? { ...file, layout: resolution.layout } : file, settings);
  const { lastLine, lastRow } = whole.loader;
  const mayEndInTotal = whole.form.plan.isWhole && !resolution && whole.loader.dataSet.tables.get(0).rows.count > 1;
  if (!mayEndInTotal || !(totalRow ?? isTotal(lastRow))) return described(whole, howTo);
  const shorter = await load({ ...file, layout: { ...file.layout, lastLine: lastLine - 1 } }, settings);
  // Only numbers can show it, so they are looked at even where all is to stay text.
  const options = { ...file.options, detectTypes: true };
  const { form } = file.options.detectTypes === false ? await load({ ...shorter.file, options }, settings) : shorter;
  const sums = sumsIn(lastRow, form);
  if (totalRow || isFooter(lastRow, sums, form)) return described(shorter, howTo, form);
  const reading = described(whole, howTo);
  if (sums.length > 0)
    reading.warnings.push(
      `Line ${lastLine} is named as a total, but is not the sum of the rows, so it is a row.${howTo('totalRow')}`,
    );
  return reading;
}

interface Loaded {
  readonly file: CsvFile;
  readonly loader: Loader;
  readonly form: CsvForm;
}

/** Loads by a guess while it surveys the whole file, and loads again only if the guess proves wrong. */
async function load(
  file: CsvFile,
  { mostRows, resolution, guessedRows = GUESSED_ROWS }: CsvReadingSettings,
): Promise<Loaded> {
  let plan = resolution ? restoredPlan(resolution.plan) : await planColumns(file, mostRows ?? guessedRows);
  const survey = plan.isWhole || mostRows !== undefined ? undefined : new ColumnSurvey(file);
  if (survey) await requireLikelyToFit(file, plan);
  let loader = new Loader(plan, file, survey);
  await scan(file, loader, mostRows);
  if (survey) {
    const guess = plan;
    plan = survey.plan(true);
    if (loader.hasGivenUp || !loadAlike(guess, plan)) await scan(file, (loader = new Loader(plan, file)));
  }
  return { file, loader, form: { ...loader.finish(), plan } };
}

/** @param typed The same rows, with their numbers as numbers. */
function described(
  { file, loader, form }: Loaded,
  howTo: (option: string) => string,
  typed = form,
): CsvReading & { warnings: string[] } {
  const { dataSet, lastLine, footerStart, report } = loader;
  const { detectTypes = true, totalRow, columns: asked = {} } = file.options;
  const sums =
    footerStart && (totalRow || isTotal(footerStart.fields.values)) ? sumsIn(footerStart.fields.values, typed) : [];
  const total =
    footerStart && sums.length > 0
      ? {
          line: footerStart.line,
          text: footerStart.text,
          values: footerStart.fields.values,
          sums,
        }
      : undefined;
  if (total) report.total(total.line, howTo);
  const nearTypes = form.plan.columns.map(({ field, detectedName, question }) => {
    const column = form.columns[field];
    return column && detectTypes && !question && !(Object.hasOwn(asked, detectedName) && asked[detectedName].type)
      ? nearTypeFor(column)
      : undefined;
  });
  const warnings = [
    ...report.messages(file, form.plan, howTo),
    ...sums.flatMap((sum) => (sum.isRight ? [] : wrongTotalText(form.columns[sum.field] as DataColumn, sum))),
    ...nearTypes.flatMap((near, at) => (near ? nearTypeText(form.plan.columns[at].name, near) + howTo('columns') : [])),
  ];
  return { dataSet, file, form: { ...form, total }, lastLine, nearTypes, warnings };
}
