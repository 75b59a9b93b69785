import { Command as Verb } from 'commander';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import { compare, type Comparison } from '../../../shared/operations/compare';
import { differenceList } from '../../../shared/operations/difference-list';
import { ArgumentError } from '../../../shared/values/errors';
import { quoted } from '../../../shared/values/wording';
import { readInput } from '../input';
import { chosenTable, nameList, printResult, type ResultFlags, withResultFlags } from '../results';
import { EXIT, tell, warn } from '../terminal';

/** The chosen table of each set, or their lone tables, or else all tables by name, with null where one lacks it. */
export function pairedTables(
  a: DataSet,
  b: DataSet,
  names: readonly string[] | undefined,
): [DataTable | null, DataTable | null][] {
  if (names || (a.tables.count === 1 && b.tables.count === 1))
    return [[chosenTable(a, names), chosenTable(b, names, 1)]];
  const extra = b.tables.items.filter(({ name }) => !a.tables.contains(name));
  return [
    ...a.tables.items.map((table): [DataTable, DataTable | null] => [table, b.tables.tryGet(table.name)]),
    ...extra.map((table): [null, DataTable] => [null, table]),
  ];
}

const verb = new Verb('diff')
  .option('--key <a,b>', 'the columns to match rows by, if not the primary key', nameList)
  .option('--ignore <c,d>', 'columns that do not count', nameList);

export const diff = withResultFlags(verb)
  .description('list how B differs from A; exits with 1 if it does')
  .argument('<a>')
  .argument('<b>')
  .addHelpText('after', '\nExample:\n  rowhouse diff yesterday.csv today.csv --key Id --ignore UpdatedAt')
  .action(async (a: string, b: string, flags: ResultFlags & { key?: string[]; ignore?: string[] }) => {
    const pairs = pairedTables(
      (await readInput([a], flags)).dataSet,
      (await readInput([b], flags)).dataSet,
      flags.table,
    );
    const has = (pair: (DataTable | null)[], name: string): boolean =>
      pair.some((table) => table?.columns.contains(name));
    const unknown = [...(flags.key ?? []), ...(flags.ignore ?? [])].find(
      (name) => !pairs.some((pair) => has(pair, name)),
    );
    if (unknown !== undefined) throw new ArgumentError(`No table has a column ${quoted(unknown)}.`);

    const comparisons = pairs.map(([first, second]): [string, Comparison] => {
      const { name } = (first ?? second) as DataTable;
      if (!first || !second)
        return [
          name,
          {
            key: [],
            differences: [],
            warnings: [],
            schemaDifferences: [`The table is only in the ${first ? 'first' : 'second'} file.`],
          },
        ];
      // Among several tables, a key or an ignored column applies to those that have it.
      const key = pairs.length === 1 || flags.key?.every((one) => has([first], one)) ? flags.key : undefined;
      return [name, compare(first, second, { key, ignore: flags.ignore?.filter((one) => has([first, second], one)) })];
    });
    for (const [, { warnings, differences, key }] of comparisons) {
      if (differences.length > 0)
        for (const warning of warnings) warn(key.length > 0 ? warning : `${warning} Give one with --key.`);
    }
    const list = differenceList(comparisons);
    if (list.rows.count > 0) process.exitCode = EXIT.negative;
    else tell('No differences.');
    if (list.rows.count > 0 || (flags.format ?? 'table') !== 'table') await printResult(list, flags);
  });
