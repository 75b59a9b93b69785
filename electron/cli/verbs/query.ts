import { Command as Verb, Option } from 'commander';
import type { DataTable } from '../../../shared/model/data-table';
import { distinct, duplicates } from '../../../shared/operations/distinct';
import { addGroupTotals, group } from '../../../shared/operations/group';
import { addRunningTotal, numberRows } from '../../../shared/operations/number-rows';
import { SUMMARY_NAMES } from '../../../shared/operations/parts/aggregate-text';
import { columnsNamed, currentRows, tableOfRows } from '../../../shared/operations/parts/result-table';
import { ArgumentError } from '../../../shared/values/errors';
import { readInput, repeated } from '../input';
import { chosenTable, nameList, printResult, type ResultFlags, withResultFlags } from '../results';

interface Flags extends ResultFlags {
  where?: string;
  sort?: string;
  columns?: string[];
  distinct?: boolean;
  distinctBy?: string[];
  keep: 'first' | 'last' | 'duplicates';
  groupBy?: string[];
  aggregate?: string[];
  pivot?: string;
  eachRow?: boolean;
  number?: 'numbers' | 'letters';
  prefix?: boolean;
  runningTotal?: string;
}

const verb = new Verb('query')
  .option('--where <expression>', 'only the rows for which this is true')
  .option('--sort <order>', 'such as "Country, Total DESC"')
  .option('--columns <a,b>', 'only these columns', nameList)
  .option('--distinct', 'leave out rows of the result that repeat')
  .option('--distinct-by <a,b>', 'one whole row for each value of these columns', nameList)
  .addOption(
    new Option('--keep <which>', 'for --distinct-by').choices(['first', 'last', 'duplicates']).default('first'),
  )
  .option('--group-by <a,b>', 'the groups to aggregate, or to number within', nameList)
  .option('--aggregate <text>', `"Sum(Age)", "Count(*) AS People"; ${SUMMARY_NAMES.join(', ')} (repeatable)`, repeated)
  .option('--pivot <column>', 'a column of aggregates for each value of this one')
  .option('--each-row', "write each group's aggregates onto its rows")
  .addOption(
    new Option('--number <style>', 'add a column Number that counts within each group').choices(['numbers', 'letters']),
  )
  .option('--prefix', "put the group's values before that number, as in 7A")
  .option('--running-total <column>', 'add a column RunningTotal that adds this one up within each group');

export const query = withResultFlags(verb)
  .description('filter, group, number and sort a table')
  .argument('<file>', 'or - for standard input')
  .addHelpText(
    'after',
    `
Examples:
  rowhouse query shop.xml --table Orders --where "Total > 500" --sort "Total DESC" --columns OrderID,Total
  rowhouse query people.csv --group-by Last,First --aggregate "Sum(Age)" --format json
  rowhouse query jobs.csv --group-by JobId --number letters --prefix`,
  )
  .action(async (file: string, flags: Flags) => {
    const source = chosenTable((await readInput([file], flags)).dataSet, flags.table);
    let table = reshaped(tableOfRows(source, currentRows(source, flags.where)), flags);
    table = tableOfRows(table, currentRows(table, '', flags.sort), flags.columns && columnsNamed(table, flags.columns));
    await printResult(flags.distinct ? distinct(table) : table, flags);
  });

function reshaped(given: DataTable, flags: Flags): DataTable {
  const { distinctBy, keep, groupBy: by = [], aggregate = [], pivot, sort, number, runningTotal } = flags;
  const table = !distinctBy
    ? given
    : keep === 'duplicates'
      ? duplicates(given, distinctBy)
      : distinct(given, distinctBy, keep);
  const keepsRows = flags.eachRow || number !== undefined || runningTotal !== undefined;
  if (pivot !== undefined && (keepsRows || aggregate.length === 0))
    throw new ArgumentError('--pivot needs --aggregate, and gives a row for each group.');
  if (!keepsRows) return by.length + aggregate.length > 0 ? group(table, by, aggregate, { pivot }) : table;
  addGroupTotals(table, by, aggregate);
  if (number) numberRows(table, 'Number', { by, sort, style: number, prefix: flags.prefix });
  if (runningTotal !== undefined) addRunningTotal(table, 'RunningTotal', runningTotal, { by, sort });
  return table;
}
