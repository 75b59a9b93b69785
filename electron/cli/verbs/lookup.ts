import { Command as Verb, Option } from 'commander';
import { fillByLookup, lookup, LOOKUP_MODES, type LookupMode } from '../../../shared/operations/lookup';
import { currentRows, tableOfRows } from '../../../shared/operations/parts/result-table';
import { lookupValue } from '../../../shared/tools/lookup-tool';
import { ArgumentError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import { readInput } from '../input';
import { chosenTable, printResult, type ResultFlags, withResultFlags } from '../results';
import { EXIT, tell, warn } from '../terminal';

interface Flags extends ResultFlags {
  column: string;
  value?: string;
  mode: LookupMode;
  fill?: string;
  fillColumn?: string;
}

const verb = new Verb('lookup')
  .requiredOption('--column <name>', 'the number or date column to look in')
  .option('--value <value>', 'what to look for')
  .addOption(new Option('--mode <mode>', 'what to do between two rows').choices(LOOKUP_MODES).default('interpolate'))
  .option('--fill <file>', 'in place of --value: print this table with what is found for each of its rows')
  .option('--fill-column <name>', 'its column to look up, if that has another name');

export const lookupVerb = withResultFlags(verb)
  .description('print the row for a value, interpolated if it lies between two; exits with 1 if there is none')
  .argument('<file>', 'or - for standard input')
  .addHelpText(
    'after',
    '\nExamples:\n  rowhouse lookup growth.csv --column Length --value 46.8\n  rowhouse lookup growth.csv --column Length --fill babies.csv',
  )
  .action(async (file: string, flags: Flags) => {
    const { column, value, mode, fill } = flags;
    if ((value === undefined) === (fill === undefined)) throw new ArgumentError('Give either --value or --fill.');
    const table = chosenTable((await readInput([file], flags)).dataSet, flags.table);
    const key = table.columns.get(column);
    if (fill !== undefined) {
      const target = chosenTable((await readInput([fill], {})).dataSet, flags.table, 1);
      const take = table.columns.items.filter((one) => one !== key).map(({ name }) => name);
      const missed = fillByLookup(target, flags.fillColumn ?? column, { table, column, take, mode });
      if (missed > 0) warn(`${counted(missed, 'row')} had no answer.`);
      return printResult(tableOfRows(target, currentRows(target)), flags);
    }
    const { result, message } = lookup(table, column, lookupValue(key, value ?? ''), mode);
    tell(message);
    if (result) await printResult(result, flags);
    else process.exitCode = EXIT.negative;
  });
