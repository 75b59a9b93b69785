import { Command as Verb, Option } from 'commander';
import { importRows, matchingColumns, optionsForTarget } from '../../../shared/operations/import-rows';
import type { DataRow } from '../../../shared/model/data-row';
import { errorsAt } from '../../../shared/model/rows/row-errors';
import { namesOf } from '../../../shared/model/transfer/description';
import { ArgumentError } from '../../../shared/values/errors';
import { counted, quoted } from '../../../shared/values/wording';
import { Job } from '../../files/job';
import { openFile } from '../../files/reading/open-files';
import { type InputFlags, openOptionsOf, type Pair, pairs, readInput, withInputFlags } from '../input';
import { type OutputFlags, withOutputFlags, writeOutput } from '../output';
import { print, warn } from '../terminal';

interface Flags extends InputFlags, OutputFlags {
  table?: string;
  mode: 'append' | 'merge';
  map?: Pair[];
}

const verb = new Verb('import')
  .option('--table <name>', 'the table of INTO that takes the rows, if it has several')
  .addOption(
    new Option('--mode <mode>', 'merge updates the rows whose primary key is there already')
      .choices(['append', 'merge'])
      .default('append'),
  )
  .option('--map <from=to>', 'take a column into one of another name (repeatable)', pairs);

export const importVerb = withOutputFlags(withInputFlags(verb))
  .description('add the rows of FILE to a table of INTO, and write the result to OUT')
  .argument('<file>')
  .argument('<into>')
  .argument('<out>')
  .addHelpText(
    'after',
    '\nExample:\n  rowhouse import prices.csv shop.xml shop.xml --table Products --mode merge --map Cost=Price',
  )
  .action(async (file: string, into: string, out: string, flags: Flags) => {
    const opened = await readInput([into], { table: flags.table });
    const { tables } = opened.dataSet;
    const hadChanges = opened.dataSet.hasChanges();
    if (flags.table === undefined && tables.count !== 1)
      throw new ArgumentError(`Choose a table with --table: ${namesOf(tables.items).join(', ')}.`);
    const target = tables.get(flags.table ?? 0);

    const options = {
      ...openOptionsOf(flags),
      columns: Object.fromEntries((flags.exclude ?? []).map((name) => [name, { include: false }])),
    };
    const names = namesOf((await openFile(file, options, new Job())).dataSet.tables.get(0).columns.items);
    const given = new Map(
      [...(flags.rename ?? []), ...(flags.map ?? [])].map(([from, to]) => [from, target.columns.get(to).name]),
    );
    const matched = [...matchingColumns(names, target)].filter(([, to]) => ![...given.values()].includes(to));
    const mapping = new Map([...matched, ...given]);
    for (const name of names)
      if (!mapping.has(name))
        warn(`${quoted(name)} has no column in ${target.name}, and is left out. Map it with --map.`);

    const source = await readInput([file], flags, optionsForTarget(options, mapping, target));
    const markedBefore = new Set(target.getErrors());
    const { added, updated, warnings } = importRows(target, source.dataSet.tables.get(0), mapping, flags.mode);
    const cautions = unfitValues(target.getErrors().filter((row) => !markedBefore.has(row)));
    warnings.forEach(warn);
    await writeOutput(opened, out, flags, {
      inputs: [opened, source],
      kind: 'edit',
      hadChanges,
      table: target.name,
      cautions,
    });
    print(`${target.name}: ${counted(added, 'row')} added, ${updated} updated.`);
  });

/** Names the values that did not fit their columns. In the window such cells are marked and can be mended. In a file they would just be empty. */
function unfitValues(rows: readonly DataRow[]): string[] {
  const reasons = rows.flatMap(({ table, id }) =>
    [...errorsAt(table, id)].flatMap(([column, text]) => (column ? text : [])),
  );
  return reasons.length > 0 ? [`${counted(reasons.length, 'value')} would be left out. The first: ${reasons[0]}`] : [];
}
