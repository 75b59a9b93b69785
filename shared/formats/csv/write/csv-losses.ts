import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { HAS_CURRENT } from '../../../storage/row-state';
import { counted } from '../../../values/wording';
import { listed, lookalikeLosses, type Loss, rowHistoryLosses, schemaLosses } from '../../losses';
import { AS_TEXT, ColumnEvidence } from '../../../values/reading/column-evidence';
import { applyNameHints } from '../../../values/reading/name-hints';
import type { CsvForm } from '../csv-form';

const DETECTED_TYPES = ['String', 'Boolean', 'Int32', 'Int64', 'Decimal', 'Double', 'DateTime', 'TimeSpan', 'Guid'];

/** @param form The file that the table was read from. Its marks on bad lines come back when it is read again. */
export function csvLosses(tables: readonly DataTable[], form: CsvForm | undefined): Loss[] {
  const excluded = form?.plan.columns.filter(({ include }) => !include).map(({ detectedName }) => detectedName) ?? [];
  const blank = tables.reduce((sum, table) => sum + blankRows(table), 0);
  const losses: Loss[] = [];
  if (excluded.length > 0)
    losses.push({ kind: 'unread', what: `what was not imported of the file: ${listed(excluded)}` });
  if (blank > 0)
    losses.push({ kind: 'data', what: `${counted(blank, 'row')} with no values, which will be read as blank lines` });
  const lookalikes = tables.flatMap(({ columns }) => columns.items).filter((column) => looksTyped(column, !form));
  losses.push(...lookalikeLosses(lookalikes));
  const history = rowHistoryLosses(tables).filter(({ kind }) => !form || kind === 'changes');
  const keepsType = (column: DataColumn): boolean => DETECTED_TYPES.includes(column.dataType);
  return [...losses, ...history, ...schemaLosses(tables, keepsType)];
}

/**
 * What an opened file has beside its table, and a save would not.
 * @param next The form of that save, if it keeps the file's lines.
 */
export function unkeptCsv(previous: CsvForm, next: CsvForm | undefined): string[] {
  if (next) return [];
  const count = linesAround(previous);
  return count > 0 ? [`${counted(count, 'line')} around the table, such as a title, a note or a total`] : [];
}

/** How many lines above, between and below the rows have any text. */
function linesAround({ preamble, gaps, footer, separator }: CsvForm): number {
  const lines = [preamble, ...gaps.values(), footer].flatMap((part) => part.split(/[\r\n]/));
  return lines.filter((line) => line.replaceAll(separator, '').trim() !== '').length;
}

/** @param mayBeSettled Other columns may settle what this one leaves in doubt. */
function looksTyped({ table, store, valueType, dataType, name }: DataColumn, mayBeSettled: boolean): boolean {
  if (valueType.family !== 'text' && dataType !== 'Byte[]') return false;
  const evidence = new ColumnEvidence();
  for (let row = 0; row < table.store.idCount && !evidence.isText; row++) {
    const value = table.store.stateOf(row) & HAS_CURRENT ? store.vector.get(row) : null;
    const text = value === null ? '' : valueType.format(value).trim();
    if (text) evidence.see(text);
  }
  const { spelling, question } = applyNameHints(name, evidence.verdict({}, mayBeSettled ? '.' : undefined));
  return spelling.type !== AS_TEXT.type || (mayBeSettled && question !== undefined);
}

function blankRows({ store, columns }: DataTable): number {
  return store.rowsIn(HAS_CURRENT).filter((row) => columns.items.every((column) => column.store.vector.isNull(row)))
    .length;
}
