import type { DataColumn } from '../../model/data-column';
import { nearTypeFor, nearTypeWarning } from '../../model/schema/column-spelling';
import type { NearType } from '../../values/reading/near-type';
import type { ReadResult } from '../reading';
import type { TableLayout } from './layout';
import { ColumnSurvey, loadAlike, planColumns, type TablePlan } from './plan';
import type { RowSource } from './row-source';
import type { TableLoader } from './table-loader';
import { isFooter, isTotal, type LoadedColumns, sumsIn, type Total, wrongTotalText } from './total-row';

/** The rows by which the columns are guessed. */
const GUESSED_ROWS = 2000;

/** A source, with the loader that its format needs. */
export interface LoadableSource<Loader extends TableLoader> extends RowSource {
  newLoader(plan: TablePlan, survey?: ColumnSurvey): Loader;
  /** Refuses a source that is surely too large, before the time is spent on loading it. */
  requireLikelyToFit?(plan: TablePlan, layout: TableLayout): Promise<void>;
}

export interface TableSettings {
  /** For a preview. */
  readonly mostRows?: number;
  readonly guessedRows?: number;
  /** Names the way to give an option, in the words of the library, the window or the command line. */
  readonly howTo?: (option: string) => string;
}

/** A set of one table, and how that was found in its source. */
export interface TableReading extends ReadResult {
  readonly layout: TableLayout;
  readonly plan: TablePlan;
  readonly columns: LoadedColumns;
  readonly total: Total | undefined;
  /** By field. */
  readonly nearTypes: readonly (NearType | undefined)[];
}

interface Loaded<Loader> {
  readonly source: RowSource;
  readonly loader: Loader;
  readonly plan: TablePlan;
}

/** A last row that calls itself a total is a footer if it adds up or is unlike the rows. Only a reading without it can show that. */
export async function readTable<Loader extends TableLoader>(
  source: LoadableSource<Loader>,
  settings: TableSettings = {},
): Promise<{ reading: TableReading; loader: Loader }> {
  const { options, layout } = source;
  const { totalRow = options.skipFooter === false ? false : undefined } = options;
  const { howTo = () => '' } = settings;
  const whole = await load(source, settings);
  const { lastLine, lastValues, table } = whole.loader;
  const mayEndInTotal = whole.plan.isWhole && table.rows.count > 1;
  if (!mayEndInTotal || !(totalRow ?? isTotal(lastValues)))
    return { reading: describe(whole, howTo), loader: whole.loader };

  const withoutLast = { ...source, layout: { ...layout, lastLine: lastLine - 1 } };
  const shorter = await load(withoutLast, settings);
  // Only numbers can show a total, so they are looked at even where all is to stay text.
  const typed =
    options.detectTypes === false
      ? await load({ ...withoutLast, options: { ...options, detectTypes: true } }, settings)
      : shorter;
  const sums = sumsIn(lastValues, typed.plan, typed.loader.columns);
  if (totalRow || isFooter(lastValues, sums, typed.loader.columns))
    return { reading: describe(shorter, howTo, typed), loader: shorter.loader };

  const reading = describe(whole, howTo);
  if (sums.length > 0)
    reading.warnings.push(
      `Line ${lastLine} is named as a total, but is not the sum of the rows, so it is a row.${howTo('totalRow')}`,
    );
  return { reading, loader: whole.loader };
}

/** Loads by a guess while it surveys the whole source, and loads again only if the guess proves wrong. */
async function load<Loader extends TableLoader>(
  source: LoadableSource<Loader>,
  { mostRows, guessedRows = GUESSED_ROWS }: TableSettings,
): Promise<Loaded<Loader>> {
  const guess = await planColumns(source, mostRows ?? guessedRows);
  const survey = guess.isWhole || mostRows !== undefined ? undefined : new ColumnSurvey(source);
  if (survey) await source.requireLikelyToFit?.(guess, source.layout);
  let loader = source.newLoader(guess, survey);
  await source.scan(loader, source.layout, mostRows);
  const plan = survey?.plan(true) ?? guess;
  if (survey && (loader.hasGivenUp || !loadAlike(guess, plan))) {
    loader = source.newLoader(plan);
    await source.scan(loader, source.layout);
  }
  loader.finish();
  return { source, loader, plan };
}

/** @param typed The same rows, with their numbers as numbers. */
function describe(
  loaded: Loaded<TableLoader>,
  howTo: (option: string) => string,
  typed = loaded,
): TableReading & { warnings: string[] } {
  const { source, loader, plan } = loaded;
  const { dataSet, columns, report } = loader;
  const { detectTypes = true, columns: asked = {} } = source.options;
  const total = totalOf(loaded, typed);
  if (total) report.total(total.line, howTo);
  const nearTypes = plan.columns.map(({ field, detectedName, question }) => {
    const column = columns[field];
    const isTypeGiven = Object.hasOwn(asked, detectedName) && asked[detectedName].type;
    return column && detectTypes && !question && !isTypeGiven ? nearTypeFor(column) : undefined;
  });
  const nearTypeWarnings = nearTypes.flatMap((near, at) =>
    near ? nearTypeWarning(columns[plan.columns[at].field] as DataColumn, near, howTo('columns')) : [],
  );
  const wrongSums = total?.sums.filter(({ isRight }) => !isRight) ?? [];
  const warnings = [
    ...report.messages(source, plan, dataSet, howTo),
    ...wrongSums.map((sum) => wrongTotalText({ sum, column: columns[sum.field] as DataColumn, actual: sum.found })),
    ...nearTypeWarnings,
  ];
  return { dataSet, warnings, layout: source.layout, plan, columns, total, nearTypes };
}

function totalOf(
  { source, loader: { footerStart } }: Loaded<TableLoader>,
  typed: Loaded<TableLoader>,
): Total | undefined {
  if (!footerStart) return undefined;
  const { line, text, fields } = footerStart;
  if (!source.options.totalRow && !isTotal(fields.values)) return undefined;
  const sums = sumsIn(fields.values, typed.plan, typed.loader.columns);
  return sums.length > 0 ? { line, text, sums } : undefined;
}
