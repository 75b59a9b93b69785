import { Command as Verb } from 'commander';
import { DataSet } from '../../../shared/model/data-set';
import { moveTable } from '../../../shared/model/transfer/move-table';
import { ArgumentError } from '../../../shared/values/errors';
import type { OpenedFile } from '../../files/file-format';
import { type InputFlags, readInput, withInputFlags } from '../input';
import { type OutputFlags, withOutputFlags, writeOutput } from '../output';

export const convert = withOutputFlags(
  withInputFlags(new Verb('convert').option('--table <name>', 'write only this table')),
)
  .description('write a file, several files or a folder in another format, chosen by the extension of OUT')
  .usage('[options] IN... OUT')
  .argument('<files...>')
  .addHelpText(
    'after',
    `
OUT ends in .xml, .xsd, .json, .jsonl, .csv, .tsv, .xlsx, .parquet or .sqlite. A folder gets a CSV file for each table.
IN or OUT may be a postgres:// URL, which gets new tables.

Examples:
  rowhouse convert shop.xml shop.json
  rowhouse convert reply.xml changes.xml --xml diffgram
  rowhouse convert shop.xml orders.csv --table Orders
  rowhouse convert exports/ shop.xml --link`,
  )
  .action(async (files: string[], flags: InputFlags & OutputFlags & { table?: string }) => {
    if (files.length < 2) throw new ArgumentError('convert needs a file to read and a file to write.');
    const opened = await readInput(files.slice(0, -1), flags);
    const written = flags.table === undefined ? opened : onlyTable(opened, flags.table);
    await writeOutput(written, files[files.length - 1], flags, {
      inputs: [opened],
      kind: written === opened ? 'copy' : 'result',
      hadChanges: opened.dataSet.hasChanges(),
    });
  });

function onlyTable(opened: OpenedFile, name: string): OpenedFile {
  const { dataSet } = opened;
  const table = dataSet.tables.get(name);
  if (dataSet.tables.count === 1) return opened;
  const alone = new DataSet(dataSet.name);
  Object.assign(alone, {
    namespace: dataSet.namespace,
    caseSensitive: dataSet.caseSensitive,
    enforceConstraints: dataSet.enforceConstraints,
  });
  moveTable(table.copy(), alone);
  return { ...opened, dataSet: alone, form: opened.form?.forOtherSet() };
}
