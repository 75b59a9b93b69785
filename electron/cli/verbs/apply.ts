import { Command as Verb } from 'commander';
import { CHANGED } from '../../../shared/storage/row-state';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import { ConcurrencyError } from '../../database';
import { describeRow, describeStatement, roundingNotes } from '../../database/errors';
import { columnsNamed } from '../../../shared/operations/parts/result-table';
import { withDatabase } from '../../files/databases';
import { nameList } from '../results';
import { type Pair, pairs, readInput } from '../input';
import { EXIT, print, progressJob, tell, warn } from '../terminal';
import { isServerUrl } from '../../../shared/messages/server-url';

export const apply = new Verb('apply')
  .description(
    "write the pending changes of a DiffGram or of Rowhouse's JSON to a database; exits with 1 at a conflict",
  )
  .argument('<changes>')
  .argument('<database>', 'a SQLite file, or a postgres:// URL')
  .option('--schema <file>', 'read XML by this XSD')
  .option('--key <table=a,b>', 'the columns that tell rows apart, where a table or view has no key (repeatable)', pairs)
  .option('--dry-run', 'print the SQL, and write nothing')
  .addHelpText('after', '\nExample:\n  rowhouse apply changes.json shop.sqlite')
  .action(
    async (
      file: string,
      database: string,
      { schema, dryRun, key = [] }: { schema?: string; dryRun?: boolean; key?: Pair[] },
    ) => {
      if (isServerUrl(file)) throw new ArgumentError('Give the file with the changes first, and then the database.');
      const { dataSet } = await readInput([file], { schema });
      for (const [name, columns] of key) {
        const table = dataSet.tables.get(name);
        table.primaryKey = columnsNamed(table, nameList(columns));
      }
      await progressJob('Writing', (job) =>
        withDatabase(database, { readOnly: !!dryRun }, job, async (adapter) => {
          const {
            statements,
            rowCount,
            localEdits,
            roundings = [],
          } = await adapter.preview(dataSet, dryRun ? Infinity : 0);
          [...localEdits, ...roundingNotes(roundings)].forEach(warn);
          adapter.allowsRounding = true;
          const strays = dataSet.tables.items.reduce((sum, { store }) => sum + store.count(CHANGED), 0) - rowCount;
          if (strays > 0)
            throw new DataError(`The database has no table for ${counted(strays, 'change')}. Nothing was written.`);
          if (dryRun)
            return statements
              .map(describeStatement)
              .forEach(({ sql, parameters }) => print(`${sql}; -- ${parameters.replaceAll('\n', ' ')}`));
          try {
            const addsRows = dataSet.hasChanges('Added');
            tell(`${counted(await adapter.update(dataSet), 'change')} written.`);
            if (addsRows) warn(`${file} still has them as pending. Applied again, it would add its new rows again.`);
          } catch (error) {
            if (!(error instanceof ConcurrencyError)) throw error;
            for (const { row, theirs } of error.conflicts)
              print(`${describeRow(row)}: ${theirs ? 'changed' : 'deleted'} by someone else`);
            tell(error.message);
            process.exitCode = EXIT.negative;
          }
        }),
      );
    },
  );
