import { Command as Verb } from 'commander';
import type { DataTable } from '../../../shared/model/data-table';
import { parentsFirst } from '../../../shared/operations/parts/table-order';
import { mergeByKey } from '../../../shared/operations/merge-by-key';
import { mergeSummary } from '../../../shared/tools/changing-tools';
import { ArgumentError } from '../../../shared/values/errors';
import { type InputFlags, readInput, repeated, withInputFlags } from '../input';
import { type OutputFlags, withOutputFlags, writeOutput } from '../output';
import { nameList } from '../results';
import { tell } from '../terminal';
import { pairedTables } from './diff';

interface Flags extends InputFlags, OutputFlags {
  table?: string[];
  key?: string[];
  preserveChanges?: boolean;
}

const verb = new Verb('merge')
  .option('--table <name>', 'merge only this table', repeated)
  .option('--key <a,b>', 'the columns to match rows by, if not the primary key', nameList)
  .option('--preserve-changes', "keep A's pending changes where B disagrees with them");

export const merge = withOutputFlags(withInputFlags(verb))
  .description("bring B's rows, columns and tables into A by key, and write the result to OUT")
  .argument('<a>')
  .argument('<b>')
  .argument('<out>')
  .addHelpText('after', '\nExample:\n  rowhouse merge prices.csv update.csv merged.csv --key Code')
  .action(async (a: string, b: string, out: string, flags: Flags) => {
    const opened = await readInput([a], flags);
    const { dataSet } = opened;
    const pairs = pairedTables(dataSet, (await readInput([b], flags)).dataSet, flags.table);
    const order = parentsFirst(dataSet.tables.items);
    const inOrder = pairs.toSorted(([x], [y]) => order.indexOf(x as DataTable) - order.indexOf(y as DataTable));
    const lines = inOrder.flatMap(([target, source]) => {
      if (!source) return [];
      if (!target) return `${dataSet.tables.add(source.copy()).name}: a new table.`;
      const key =
        pairs.length === 1 || flags.key?.every((name) => target.columns.contains(name)) ? flags.key : undefined;
      if (!key && target.primaryKey.length + source.primaryKey.length === 0)
        throw new ArgumentError(`${target.name} has no primary key. Say how to match its rows with --key.`);
      return `${target.name}: ${mergeSummary(mergeByKey(target, source, { key, preserveChanges: flags.preserveChanges }))}`;
    });
    await writeOutput(opened, out, flags, { file: a });
    lines.forEach(tell);
  });
