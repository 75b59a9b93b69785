import { Command as Verb } from 'commander';
import { summariesOf } from '../../../shared/pages/summaries/stored-summaries';
import { summarize } from '../../../shared/pages/summaries/summarize';
import { ArgumentError } from '../../../shared/values/errors';
import { readInput } from '../input';
import { printResult, printText, type ResultFlags, withResultFlags } from '../results';

export const summaryVerb = withResultFlags(new Verb('summary'))
  .description('print a summary that is kept in a file, or without a name list them')
  .argument('<file>', "XML with its schema, or Rowhouse's JSON")
  .argument('[name]', 'the summary')
  .addHelpText('after', '\nExample:\n  rowhouse summary shop.xml "Sales by month" --format csv')
  .action(async (file: string, name: string | undefined, flags: ResultFlags) => {
    const { dataSet } = await readInput([file], flags);
    const names = summariesOf(dataSet).map((one) => `${one.name}\n`);
    if (names.length === 0)
      throw new ArgumentError(
        `${file} keeps no summary. Make one in the window, and save as XML with a schema or as Rowhouse's JSON.`,
      );
    await (name === undefined ? printText(names.join('')) : printResult(summarize(dataSet, name), flags));
  });
