import path from 'node:path';
import { openCsvFile } from '../../../shared/formats/csv/csv-file';
import type { CsvForm } from '../../../shared/formats/csv/csv-form';
import { csvLosses } from '../../../shared/formats/csv/csv-losses';
import { distinctNames } from '../../../shared/values/names';
import { readCsvFile } from '../../../shared/formats/csv/read-csv';
import { staleSums, staleTotals } from '../../../shared/formats/csv/total';
import { mayBecomeRow, withTotalUpdated } from '../../../shared/formats/csv/update-total';
import { countFormulas, type CsvWriting, writeCsvFile } from '../../../shared/formats/csv/write-csv';
import { listed, tableLosses } from '../../../shared/formats/losses';
import { mainTable } from '../../../shared/formats/main-table';
import type { DataTable } from '../../../shared/model/data-table';
import { FileFormatError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import type { FileFormat, SaveOptions, SavePlan, SaveRequest } from '../file-format';
import { portableName } from '../file-names';

export const CSV_FORMAT: FileFormat = {
  label: 'CSV and text',
  extensions: ['csv', 'tsv', 'txt', 'tab', 'psv'],
  completeHead: (head) => head.slice(0, head.lastIndexOf('\n') + 1),
  isImported: true,
  variants: () => [{ id: 'csv', label: 'CSV', description: 'The current values of one table.', isOneTable: true }],
  async read({ path: file, source, options, howTo }) {
    const { dataSet, warnings, form } = await readCsvFile(
      await openCsvFile(source, { name: path.parse(file).name, ...options }),
      { howTo },
    );
    return { dataSet, warnings, form: { csv: form } };
  },
  plan({ set, path: file, previous, options }) {
    const own = previous.csv?.columns.find((column) => column?.table.dataSet === set)?.table;
    const table = options.table === undefined ? (own ?? mainTable(set)) : set.tables.get(options.table);
    if (!table) throw new FileFormatError('There is no table to write.');
    const plan = planTable(
      table,
      file,
      { ...options, omitsNestingKey: true },
      table === own ? previous.csv : undefined,
    );
    return { ...plan, losses: [...tableLosses(set.tables.items.filter((other) => other !== table)), ...plan.losses] };
  },
};

/** A CSV file for each table, in a folder. */
export function planCsvFolder({ set, path: folder, options }: SaveRequest): SavePlan {
  const tables = set.tables.items;
  const names = distinctNames(tables.map(({ name }) => portableName(name)));
  const plans = tables.map((table, at) => planTable(table, path.join(folder, `${names[at]}.csv`), options, undefined));
  const renamed = names.filter((name, at) => name !== tables[at].name).map((name) => `${name}.csv`);
  const renaming = renamed.length > 0 ? [`Not every name can be a file's, so some become ${listed(renamed)}.`] : [];
  return {
    outputs: plans.flatMap(({ outputs }) => outputs),
    losses: csvLosses(tables, undefined),
    notes: [...renaming, ...plans.flatMap(({ notes }) => notes)],
  };
}

function planTable(
  table: DataTable,
  file: string,
  options: SaveOptions & CsvWriting,
  opened: CsvForm | undefined,
): SavePlan {
  const form = opened && options.updatesTotal ? withTotalUpdated(opened, options.updatesTotal === 'all') : opened;
  const extension = path.extname(file).toLowerCase();
  const implied = extension === '.tsv' || extension === '.tab' ? '\t' : extension === '.psv' ? '|' : undefined;
  const writing = { ...options, separator: options.separator ?? implied, form };
  const formulas = countFormulas(table, writing);
  const stale = opened ? staleSums(opened) : [];
  const guarded = `${counted(formulas, 'text')} in ${table.name} would run as a formula in a spreadsheet, and ${formulas > 1 ? 'get' : 'gets'} an apostrophe in front.`;
  return {
    outputs: [{ path: file, chunks: (progress) => writeCsvFile(table, { ...writing, progress }) }],
    losses: csvLosses([table], form),
    notes: [...(formulas > 0 ? [guarded] : []), ...(form && stale.length > 0 ? totalNotes(form, form !== opened) : [])],
    needsConsent: stale.length > 0,
    staleTotal:
      stale.length > 0 ? { doubtful: stale.flatMap(([{ isRight }, { name }]) => (isRight ? [] : name)) } : undefined,
    form: { csv: form },
  };
}

function totalNotes(form: CsvForm, isUpdated: boolean): string[] {
  const stale = staleTotals(form).map((text) => `${text} That number is saved as it was.`);
  return [
    ...(isUpdated ? [`The total row will be: ${form.total?.text}`] : []),
    ...stale,
    ...(stale.length > 0 && mayBecomeRow(form)
      ? ['When the file is next opened, the total may be read as an ordinary row.']
      : []),
  ];
}
