import { Command as Verb } from 'commander';
import { CHANGED } from '../../../shared/storage/row-state';
import { DataError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import { ConcurrencyError } from '../../database';
import { describeRow, describeStatement } from '../../database/errors';
import { withDatabase } from '../../files/formats/sqlite';
import { readInput } from '../input';
import { EXIT, print, progressJob, tell, warn } from '../terminal';

export const apply = new Verb('apply')
  .description(
    "write the pending changes of a DiffGram or of Rowhouse's JSON to a database; exits with 1 at a conflict",
  )
  .argument('<changes>')
  .argument('<database>')
  .option('--schema <file>', 'read XML by this XSD')
  .option('--dry-run', 'print the SQL, and write nothing')
  .addHelpText('after', '\nExample:\n  rowhouse apply changes.json shop.sqlite')
  .action(async (file: string, database: string, { schema, dryRun }: { schema?: string; dryRun?: boolean }) => {
    const { dataSet } = await readInput([file], { schema });
    await progressJob('Writing', (job) =>
      withDatabase(
        database,
        !!dryRun,
        (fraction) => job.step(fraction),
        async (adapter) => {
          const { statements, rowCount, localEdits } = await adapter.preview(dataSet, dryRun ? Infinity : 0);
          localEdits.forEach(warn);
          const strays = dataSet.tables.items.reduce((sum, { store }) => sum + store.count(CHANGED), 0) - rowCount;
          if (strays > 0)
            throw new DataError(`The database has no table for ${counted(strays, 'change')}. Nothing was written.`);
          if (dryRun)
            return statements
              .map(describeStatement)
              .forEach(({ sql, parameters }) => print(`${sql}; -- ${parameters.replaceAll('\n', ' ')}`));
          try {
            tell(`${counted(await adapter.update(dataSet), 'change')} written.`);
          } catch (error) {
            if (!(error instanceof ConcurrencyError)) throw error;
            for (const { row, theirs } of error.conflicts)
              print(`${describeRow(row)}: ${theirs ? 'changed' : 'deleted'} by someone else`);
            tell(error.message);
            process.exitCode = EXIT.negative;
          }
        },
      ),
    );
  });
