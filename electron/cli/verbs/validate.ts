import { Command as Verb } from 'commander';
import { DataTable } from '../../../shared/model/data-table';
import { errorsAt } from '../../../shared/model/rows/row-errors';
import { counted } from '../../../shared/values/wording';
import { readInput } from '../input';
import { printResult, type ResultFlags, withResultFlags } from '../results';
import { EXIT, tell } from '../terminal';

export const validate = withResultFlags(new Verb('validate'))
  .description('list the rows that break a constraint or a rule, or carry an error; exits with 1 if there are any')
  .argument('<file...>')
  .addHelpText('after', '\nExample:\n  rowhouse validate reply.xml')
  .action(async (files: string[], flags: ResultFlags) => {
    const { tables } = (await readInput(files, flags)).dataSet;
    const problems = new DataTable('Problems');
    for (const name of ['Table', 'Row', 'Problem']) problems.columns.add(name, name === 'Row' ? 'Int32' : 'String');
    for (const table of flags.table?.map((name) => tables.get(name)) ?? tables) {
      const errors = table.getErrors().flatMap((row) =>
        Array.from(errorsAt(table, row.id), ([column, text]) => ({
          row,
          message: column ? `${column.name}: ${text}` : text,
        })),
      );
      problems.load(
        [...table.getViolations(), ...errors].map(({ row, message }) => [
          table.name,
          table.rows.indexOf(row) + 1,
          message,
        ]),
      );
    }
    const { count } = problems.rows;
    if (count > 0) process.exitCode = EXIT.negative;
    if (count > 0 || (flags.format ?? 'table') !== 'table') await printResult(problems, flags);
    tell(count === 0 ? 'No problems.' : `${counted(count, 'problem')}.`);
  });
