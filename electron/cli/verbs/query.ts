import { Command as Verb, InvalidArgumentError, Option } from 'commander';
import { newFormulaType } from '../../../shared/protocol/commands/design/formulas';
import type { DataTable } from '../../../shared/model/data-table';
import { distinct } from '../../../shared/tools/distinct/distinct';
import { AGGREGATE_NAMES } from '../../../shared/operations/parts/aggregate-text';
import { columnsNamed, tableOfRows } from '../../../shared/operations/parts/result-table';
import { currentRows } from '../../../shared/operations/parts/rows';
import type { ToolInput, ToolName } from '../../../shared/tools/parts/calls';
import { asSet, runTool } from '../../../shared/tools/parts/running';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import { type Pair, readInput, repeated } from '../input';
import { chosenTable, nameList, printResult, type ResultFlags, withResultFlags } from '../results';

interface Flags extends ResultFlags {
  add?: Pair[];
  where?: string;
  limit?: number;
  sort?: string;
  columns?: string[];
  distinct?: boolean;
  distinctBy?: string[];
  keep: 'first' | 'last' | 'duplicates';
  matchBlanks?: boolean;
  groupBy?: string[];
  aggregate?: string[];
  pivot?: string;
  eachRow?: boolean;
  number?: 'numbers' | 'letters';
  prefix?: boolean;
  runningTotal?: string;
}

const verb = new Verb('query')
  .option('--add <name=expression>', 'add a column, which the other flags can use (repeatable)', formulas)
  .option('--where <expression>', 'only the rows for which this is true')
  .option('--sort <order>', 'such as "Country, Total DESC"')
  .option('--columns <a,b>', 'only these columns', nameList)
  .option('--limit <count>', 'at most so many rows of the result', count)
  .option('--distinct', 'leave out rows of the result that repeat')
  .option('--distinct-by <a,b>', 'one whole row for each value of these columns', nameList)
  .addOption(
    new Option('--keep <which>', 'for --distinct-by').choices(['first', 'last', 'duplicates']).default('first'),
  )
  .option('--match-blanks', 'for --distinct-by: let a blank match another; without this it matches nothing')
  .option('--group-by <a,b>', 'the groups to aggregate, or to number within', nameList)
  .option(
    '--aggregate <text>',
    `"Sum(Age)", "Count(*) AS People"; ${AGGREGATE_NAMES.join(', ')} (repeatable)`,
    repeated,
  )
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
  rowhouse query shop.xml --table Orders --add "Month=StartOf(Ordered, 'month')" --group-by Month --aggregate "Sum(Total)"
  rowhouse query jobs.csv --group-by JobId --number letters --prefix`,
  )
  .action(async (file: string, flags: Flags) => {
    const source = chosenTable((await readInput([file], flags)).dataSet, flags.table);
    for (const [name, expression] of flags.add ?? []) addFormula(source, name, expression);
    let table = reshaped(tableOfRows(source, currentRows(source, flags.where)), flags);
    table = tableOfRows(table, currentRows(table, '', flags.sort), flags.columns && columnsNamed(table, flags.columns));
    if (flags.distinct) table = distinct(table);
    await printResult(
      flags.limit === undefined ? table : tableOfRows(table, currentRows(table).subarray(0, flags.limit)),
      flags,
    );
  });

/** The name ends at the first `=` outside brackets, since the expression may have more. */
function formulas(text: string, earlier: Pair[] = []): Pair[] {
  const [, bracketed, bare, expression] = /^\s*(?:\[(.+?)\]|([^=]+?))\s*=(.*)$/s.exec(text) ?? [];
  if (!expression?.trim()) throw new InvalidArgumentError('It needs the form NAME=EXPRESSION.');
  return [...earlier, [bracketed ?? bare, expression]];
}

function addFormula(table: DataTable, name: string, expression: string): void {
  try {
    table.columns.add(table.columns.claim(name), newFormulaType(table, expression).name, expression);
  } catch (error) {
    throw error instanceof DataError ? new ArgumentError(`--add ${name}: ${error.message}`) : error;
  }
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It needs a whole number.');
  return Number(text);
}

/** Each stage is a tool, so that it does what its dialog does. */
function reshaped(given: DataTable, flags: Flags): DataTable {
  const {
    distinctBy,
    keep,
    groupBy: by = [],
    aggregate: aggregates = [],
    pivot,
    sort,
    number,
    prefix,
    runningTotal,
  } = flags;
  let table = given;
  const use = <Name extends ToolName>(name: Name, input: ToolInput<Name>): void => {
    const { result = table } = runTool({ set: table.dataSet ?? asSet(table) }, { name, table: table.name, input });
    table = result as DataTable;
  };
  const writesBack = flags.eachRow || number !== undefined || runningTotal !== undefined;
  if (distinctBy) use('distinct', { by: distinctBy, keep, matchBlanks: flags.matchBlanks });
  if (by.length + aggregates.length > 0 || pivot) use('group', { by, aggregates, pivot, writesBack });
  if (number) use('number', { by, sort, style: number, prefix });
  if (runningTotal !== undefined)
    use('number', { name: 'RunningTotal', by, sort, style: 'total', summed: runningTotal });
  return table;
}
