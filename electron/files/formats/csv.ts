import path from 'node:path';
import { openCsvFile } from '../../../shared/formats/csv/read/csv-file';
import { CsvFileForm } from '../../../shared/formats/csv/csv-file-form';
import type { CsvForm } from '../../../shared/formats/csv/csv-form';
import { csvLosses } from '../../../shared/formats/csv/write/csv-losses';
import { distinctNames } from '../../../shared/values/names';
import { readCsvFile } from '../../../shared/formats/csv/read/read-csv';
import { wrongTotalText } from '../../../shared/formats/tabular/total-row';
import { mayBecomeRow, type TotalUpdate, updateTotal } from '../../../shared/formats/csv/write/update-total';
import {
  countFormulas,
  type CsvWriting,
  keptForm,
  textFormFor,
  writeCsvFile,
} from '../../../shared/formats/csv/write/write-csv';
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
  choosesColumns: true,
  variants: () => [{ id: 'csv', label: 'CSV', description: 'The current values of one table.', isOneTable: true }],
  async read({ path: file, source, options, howTo }) {
    const { dataSet, warnings, form } = await readCsvFile(
      await openCsvFile(source, { name: path.parse(file).name, ...options }),
      { howTo },
    );
    return { dataSet, warnings, form: new CsvFileForm(form) };
  },
  restoreForm: CsvFileForm.restore,
  plan({ set, path: file, previous, isInPlace, options }) {
    const { csv, choices } = previous instanceof CsvFileForm ? previous : new CsvFileForm(undefined);
    const own = csv?.columns.find((column) => column?.table.dataSet === set)?.table;
    const table = options.table === undefined ? (own ?? mainTable(set)) : set.tables.get(options.table);
    if (!table) throw new FileFormatError('There is no table to write.');
    const opened = table === own ? csv : undefined;
    // A file keeps its separator, whatever its name implies.
    const implied = isInPlace && opened ? undefined : separatorFor(file);
    const earlier = isInPlace ? choices : undefined;
    const csvChoices = {
      separator: options.separator ?? earlier?.separator ?? implied,
      byteOrderMark: options.byteOrderMark ?? earlier?.byteOrderMark,
    };
    const plan = planTable(table, file, { ...options, ...csvChoices, omitsNestingKey: true }, opened);
    return {
      ...plan,
      form: new CsvFileForm(plan.form.csv, csvChoices),
      losses: [...tableLosses(set.tables.items.filter((other) => other !== table)), ...plan.losses],
    };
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
    guardsFormulas: plans.some((plan) => plan.guardsFormulas),
  };
}

function planTable(
  table: DataTable,
  file: string,
  options: SaveOptions & CsvWriting,
  opened: CsvForm | undefined,
): SavePlan & { form: CsvFileForm } {
  const update = opened && updateTotal(opened, options.replacesDoubtfulTotals);
  const form = update?.form;
  const writing = { ...options, form };
  const kept = keptForm(writing);
  const formulas = countFormulas(table, writing);
  const guarded = `${counted(formulas, 'text')} in ${table.name} would run as a formula in a spreadsheet, and ${formulas > 1 ? 'get' : 'gets'} an apostrophe in front.`;
  // A value that did not fit its column is only in the file's own line.
  const marked = form && !kept ? table.getErrors().length : 0;
  const unread = marked > 0 ? [{ kind: 'unread', what: `what did not fit in ${counted(marked, 'row')}` } as const] : [];
  const total = opened && update && kept ? planTotal(table, opened, update) : undefined;
  return {
    outputs: [{ path: file, chunks: (progress) => writeCsvFile(table, { ...writing, progress }) }],
    losses: [...unread, ...csvLosses([table], form)],
    ...total,
    notes: [...(formulas > 0 ? [guarded] : []), ...(total?.notes ?? [])],
    guardsFormulas: formulas > 0,
    form: new CsvFileForm(kept && { ...kept, text: textFormFor(writing) }),
  };
}

function separatorFor(file: string): string | undefined {
  const extension = path.extname(file).toLowerCase();
  return extension === '.tsv' || extension === '.tab' ? '\t' : extension === '.psv' ? '|' : undefined;
}

/** What there is to say and to ask about the total row, once its sums have been added up again. */
function planTotal(
  table: DataTable,
  opened: CsvForm,
  update: TotalUpdate,
): Pick<SavePlan, 'notes' | 'cautions' | 'doubtfulTotals'> {
  const { form: updated, doubtful, stale } = update;
  const cautions = stale.map((sum) => `${wrongTotalText(sum)} That number would stay.`);
  if (mayBecomeRow(update, table))
    cautions.push('When the file is next opened, its total would be read as an ordinary row.');
  return {
    notes:
      updated.total?.text === opened.total?.text ? [] : [`The total row is added up again: ${updated.total?.text}`],
    cautions,
    doubtfulTotals: doubtful.length > 0 ? doubtful.map(({ column }) => column.name) : undefined,
  };
}
