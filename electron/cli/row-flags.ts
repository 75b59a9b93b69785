import { type Command as Verb, InvalidArgumentError } from 'commander';
import { VIEW } from '../../shared/protocol/messages/view';
import type { DataTable } from '../../shared/model/data-table';
import { ChosenRows, currentRows } from '../../shared/operations/parts/rows';
import { narrowedRows, type Narrowing } from '../../shared/protocol/views/view-flags';

/** The flags that say which rows a verb works on, as the grid does for a dialog. */
export interface RowChoice {
  where?: string;
  sort?: string;
  view?: Narrowing;
  rows?: [start: number, end: number];
}

export function withRowFlags(verb: Verb): Verb {
  const hasWhere = verb.options.some(({ long }) => long === '--where');
  verb.optionsGroup('Rows to work on (all, unless given):');
  if (!hasWhere) verb.option('--where <expression>', 'only the rows for which this is true');
  return verb
    .option('--sort <order>', 'in this order, such as "Country, Total DESC"')
    .option('--view <json>', "a grid's search and column filters, as Copy Command Line writes them", viewFilters)
    .option('--rows <from-to>', 'only those at these places, from 1', rowRange);
}

/** The ids of the rows that the flags choose, or undefined for the whole table. */
export function chosenRows(table: () => DataTable, { where, sort, view, rows }: RowChoice): Int32Array | undefined {
  if (!where && !sort && !view && !rows) return undefined;
  const within = view ? new ChosenRows(table(), narrowedRows(table(), view)) : table();
  return currentRows(within, where, sort).subarray(...(rows ?? [0]));
}

function viewFilters(text: string): Narrowing {
  try {
    return VIEW.omit({ sort: true, table: true, parent: true, epoch: true }).partial().strict().parse(JSON.parse(text));
  } catch {
    throw new InvalidArgumentError('It needs JSON such as {"search":"Lyon"}.');
  }
}

function rowRange(text: string): [number, number] {
  const [, from, to = from] = /^([1-9]\d*)(?:-(\d+))?$/.exec(text) ?? [];
  if (!from) throw new InvalidArgumentError('It needs a form such as 4-6.');
  return [Number(from) - 1, Number(to)];
}
