import { Command as Verb } from 'commander';
import type { DataTable } from '../../../shared/model/data-table';
import { deleteWhere, updateRows } from '../../../shared/operations/change-where';
import { counted } from '../../../shared/values/wording';
import { type InputFlags, readInput, repeated, withInputFlags } from '../input';
import { type OutputFlags, withOutputFlags, writeOutput } from '../output';
import { chosenTable } from '../results';
import { tell, warn } from '../terminal';

interface Flags extends InputFlags, OutputFlags {
  table?: string[];
  where: string;
  column: string;
  to: string;
}

function changing(verb: Verb, done: string, change: (table: DataTable, flags: Flags) => number): Verb {
  verb
    .option('--table <name>', 'the table, if the file has several', repeated)
    .requiredOption('--where <expression>', 'which rows; "true" for all');
  return withOutputFlags(withInputFlags(verb))
    .argument('<file>')
    .argument('[out]', 'without it, the rows are only counted')
    .action(async (file: string, out: string | undefined, flags: Flags) => {
      const opened = await readInput([file], flags);
      const count = change(chosenTable(opened.dataSet, flags.table), flags);
      if (out !== undefined) await writeOutput(opened, out, flags, { file });
      tell(`${counted(count, 'row')} ${out === undefined ? 'would be ' : ''}${done}.`);
    });
}

export const update = changing(
  new Verb('update')
    .description('set a column in the rows that pass a filter, and write the result to OUT')
    .requiredOption('--column <name>', 'the column to set')
    .requiredOption('--to <expression>', 'its new value')
    .addHelpText(
      'after',
      '\nExample:\n  rowhouse update prices.csv new.csv --where "Price < 10" --column Price --to "Price * 2"',
    ),
  'updated',
  (table, { where, column, to }) => {
    const { count, notes } = updateRows(table, where, column, to);
    notes.forEach((note) => warn(note));
    return count;
  },
);

export const deleteVerb = changing(
  new Verb('delete')
    .description('delete the rows that pass a filter, and write the result to OUT')
    .addHelpText('after', '\nExample:\n  rowhouse delete shop.xml open.xml --table Orders --where "Paid"'),
  'deleted',
  (table, { where }) => deleteWhere(table, where),
);
