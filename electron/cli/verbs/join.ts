import { Command as Verb, Option } from 'commander';
import { append } from '../../../shared/operations/append';
import { join, JOIN_KINDS, type JoinKind } from '../../../shared/operations/join';
import { readInput } from '../input';
import { chosenTable, nameList, printResult, type ResultFlags, withResultFlags } from '../results';

const verb = new Verb('join')
  .requiredOption('--on <a,b>', 'the columns to match; write left=right where their names differ', nameList)
  .addOption(
    new Option('--kind <kind>', 'anti gives the rows of A that have no match').choices(JOIN_KINDS).default('inner'),
  );

export const joinVerb = withResultFlags(verb)
  .description('join a table of A with one of B')
  .argument('<a>')
  .argument('<b>')
  .addHelpText(
    'after',
    '\nExamples:\n  rowhouse join orders.csv customers.csv --on CustomerID=Id --kind left\n  rowhouse join shop.xml shop.xml --table Orders --table Customers --on CustomerID',
  )
  .action(async (a: string, b: string, flags: ResultFlags & { on: string[]; kind: JoinKind }) => {
    const left = chosenTable((await readInput([a], flags)).dataSet, flags.table);
    const right = chosenTable((await readInput([b], flags)).dataSet, flags.table, 1);
    const on = flags.on.map((key) =>
      left.columns.contains(key) || !key.includes('=') ? key : (key.split('=', 2) as [string, string]),
    );
    await printResult(join(left, right, on, flags.kind), flags);
  });

export const appendVerb = withResultFlags(new Verb('append'))
  .description("print several files' rows as one table, matching columns by name")
  .argument('<files...>')
  .addHelpText('after', '\nExample:\n  rowhouse append january.csv february.xlsx --format csv')
  .action(async (files: string[], flags: ResultFlags) => {
    const tables = [];
    for (const [at, file] of files.entries())
      tables.push(chosenTable((await readInput([file], flags)).dataSet, flags.table, at));
    await printResult(append(tables), flags);
  });
