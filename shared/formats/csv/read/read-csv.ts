import { checkArguments } from '../../../model/arguments/check-arguments';
import { ArgumentError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import type { ReadResult } from '../../reading';
import type { Source } from '../../source';
import { type LoadableSource, readTable, type TableReading, type TableSettings } from '../../tabular/read-table';
import { strayWarnings } from '../../text/altered-text';
import { whereToCheck } from '../../text/detect-encoding';
import type { CsvForm } from '../csv-form';
import type { CsvReadOptions } from '../options';
import { type CsvFile, openCsvFile } from './csv-file';
import { requireLikelyToFit } from './forecast';
import { CsvLoader } from './loader';

/** One line that ends like the name of a file would otherwise be a header without rows. */
const FILE_PATH = /^[^\r\n,;\t]+\.(csv|tsv|txt)$/i;

/** @internal */
export interface CsvReading extends TableReading {
  readonly form: CsvForm;
}

/**
 * Reads CSV as people really have it into a set of one table. What was guessed, skipped or left in doubt is in the warnings.
 * @example const { dataSet, warnings } = await readCsv('Preis;Datum\n1.234,50;31.01.2024');
 */
export async function readCsv(source: Source, options: CsvReadOptions = {}): Promise<ReadResult> {
  checkArguments({ options }, 'object');
  if (typeof source === 'string' && FILE_PATH.test(source))
    throw new ArgumentError(
      `readCsv takes a file's text or bytes, and ${quoted(source)} is its name. Read the file first.`,
    );
  const { dataSet, warnings } = await readCsvFile(await openCsvFile(source, options), {
    howTo: (option) => ` The option ${option} settles this.`,
  });
  return { dataSet, warnings };
}

/** @internal */
export async function readCsvFile(file: CsvFile, settings: TableSettings = {}): Promise<CsvReading> {
  const source: LoadableSource<CsvLoader> = {
    ...file,
    newLoader: (plan, survey) => new CsvLoader(plan, file, survey),
    // A reading that stops before the last line follows one of the whole file, which has fitted.
    requireLikelyToFit: async (plan, { lastLine }) =>
      lastLine === undefined ? requireLikelyToFit(file, plan) : undefined,
  };
  const { reading, loader } = await readTable(source, settings);
  const { text } = file;
  const { plan, columns, total } = reading;
  const { separator, quote, escape, hasTrailingCommas } = file.layout;
  const dialect = { separator, quote, escape, hasTrailingCommas };
  const form = { text, ...dialect, ...loader.writtenLines, endMark: file.ending.mark, plan, columns, total };
  const guess = `The file is not UTF-8. It was read as ${text.encoding}, which is a guess.${whereToCheck(text)}${settings.howTo?.('encoding') ?? ''}`;
  return {
    ...reading,
    form,
    warnings: [...(text.guessed ? [guess] : []), ...strayWarnings(text), ...reading.warnings],
  };
}
