import { Command } from 'commander';
import { errorsAt } from '../../../shared/model/rows/row-errors';
import { counted } from '../../../shared/values/wording';
import { type InputFlags, readInput, withInputFlags } from '../input';
import { EXIT, print } from '../terminal';

export const validate = withInputFlags(new Command('validate'))
  .description('list the rows that break a constraint or a rule, or carry an error; exits with 1 if there are any')
  .argument('<file...>')
  .addHelpText('after', '\nExample:\n  rowhouse validate reply.xml')
  .action(async (files: string[], flags: InputFlags) => {
    const { dataSet } = await readInput(files, flags);
    let count = 0;
    for (const table of dataSet.tables) {
      const errors = table.getErrors().flatMap((row) =>
        Array.from(errorsAt(table, row.id), ([column, text]) => ({
          row,
          message: column ? `${column.name}: ${text}` : text,
        })),
      );
      for (const { row, message } of [...table.getViolations(), ...errors]) {
        print(`${table.name} row ${table.rows.indexOf(row) + 1}: ${message}`);
        count++;
      }
    }
    print(count === 0 ? 'No problems.' : `${counted(count, 'problem')}.`);
    if (count > 0) process.exitCode = EXIT.negative;
  });
