import { Command as Verb } from 'commander';
import { cellText } from '../../../shared/protocol/messages/row-text';
import { DataTable } from '../../../shared/model/data-table';
import { profile } from '../../../shared/operations/profile';
import { readInput } from '../input';
import { chosenTable, printResult, type ResultFlags, withResultFlags } from '../results';

const COLUMNS = {
  Column: 'String',
  Type: 'String',
  Nulls: 'Int32',
  Distinct: 'Int32',
  Minimum: 'String',
  Maximum: 'String',
} as const;

export const profileVerb = withResultFlags(new Verb('profile'))
  .description("count each column's nulls and distinct values, and give its range")
  .argument('<file>', 'or - for standard input')
  .addHelpText('after', '\nExample:\n  rowhouse profile shop.xml --table Orders')
  .action(async (file: string, flags: ResultFlags) => {
    const result = new DataTable('Profile');
    for (const [name, type] of Object.entries(COLUMNS)) result.columns.add(name, type);
    for (const column of chosenTable((await readInput([file], flags)).dataSet, flags.table).columns) {
      const { nulls, distinct, minimum, maximum } = profile(column);
      result.rows.add([
        column.name,
        column.dataType,
        nulls,
        distinct,
        cellText(column, minimum),
        cellText(column, maximum),
      ]);
    }
    await printResult(result, flags);
  });
