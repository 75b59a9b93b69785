import { Command as Verb } from 'commander';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import type { DataSet } from '../../../shared/model/data-set';
import { columnsNamed } from '../../../shared/operations/parts/result-table';
import { CHANGED } from '../../../shared/storage/row-state';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';
import { ConcurrencyError, type DataAdapter } from '../../database';
import { describeRow, describeStatement } from '../../database/adapter/errors';
import { localEdits } from '../../database/adapter/reading/local-edits';
import { mapTables } from '../../database/adapter/mapping';
import type { Provider } from '../../database/adapter/provider';
import { ConsentError, planWrite, writeReviewed } from '../../database/adapter/writing/reviewed-write';
import { AppliedChanges } from '../../files/applied-changes';
import { withDatabase } from '../../files/databases';
import { type Pair, pairs, readInput } from '../input';
import { nameList } from '../results';
import { EXIT, print, progressJob, tell, warn } from '../terminal';

interface Flags {
  schema?: string;
  key?: Pair[];
  dryRun?: boolean;
  force?: boolean;
}

const WRITTEN_BEFORE = 'These changes have been written to this database before. Their new rows would be there twice.';

export const apply = new Verb('apply')
  .description(
    "write the pending changes of a DiffGram or of Rowhouse's JSON to a database; exits with 1 at a conflict",
  )
  .argument('<changes>')
  .argument('<database>', 'a SQLite file, or a postgres:// URL')
  .option('--schema <file>', 'read XML by this XSD')
  .option('--key <table=a,b>', 'the columns that tell rows apart, where a table or view has no key (repeatable)', pairs)
  .option('--dry-run', 'print the SQL, and write nothing')
  .option('--force', 'write even if values are rounded, other rows deleted, or new rows added a second time')
  .addHelpText('after', '\nExample:\n  rowhouse apply changes.json shop.sqlite')
  .action(async (file: string, database: string, { schema, key = [], dryRun = false, force = false }: Flags) => {
    if (isServerUrl(file)) throw new ArgumentError('Give the file with the changes first, and then the database.');
    const { dataSet } = await readInput([file], { schema });
    if (!dataSet.hasChanges())
      warn(`${file} has no pending changes. A command that edits a file records them with --keep-changes.`);
    for (const [name, columns] of key) {
      const table = dataSet.tables.get(name);
      table.primaryKey = columnsNamed(table, nameList(columns));
    }
    await progressJob('Writing', (job) =>
      withDatabase(database, { readOnly: dryRun }, job, async (adapter) => {
        await checkTables(adapter.provider, dataSet);
        const applied = new AppliedChanges(adapter.provider, dataSet, database);
        const onProgress = (): void => job.step(0);
        if (dryRun) await printPlan(adapter.provider, dataSet, applied, onProgress);
        else await write(adapter, dataSet, applied, { force, onProgress });
      }),
    );
  });

/** Lists the edits that are not written, and refuses changes that have no table to go to. */
async function checkTables(provider: Provider, set: DataSet): Promise<void> {
  const mappings = await mapTables(set, provider);
  localEdits(set, mappings).forEach(warn);
  const strays = set.tables.items
    .filter((table) => !mappings.some((mapping) => mapping.table === table))
    .reduce((sum, { store }) => sum + store.count(CHANGED), 0);
  if (strays > 0)
    throw new DataError(`The database has no table for ${counted(strays, 'change')}. Nothing was written.`);
}

async function printPlan(
  provider: Provider,
  set: DataSet,
  applied: AppliedChanges,
  onProgress: () => void,
): Promise<void> {
  const { statements, consequences } = await planWrite(provider, set, Infinity, { isFromFile: true, onProgress });
  if (await applied.wereWritten()) consequences.unshift(WRITTEN_BEFORE);
  consequences.forEach(warn);
  if (consequences.length > 0) tell('Writing this needs --force.');
  for (const { sql, parameters } of statements.map(describeStatement))
    print(`${sql}; -- ${parameters.replaceAll('\n', ' ')}`);
}

async function write(
  adapter: DataAdapter,
  set: DataSet,
  applied: AppliedChanges,
  { force, onProgress }: { force: boolean; onProgress: () => void },
): Promise<void> {
  const accepts = (consequence: string): boolean => {
    if (force) warn(consequence);
    return force;
  };
  try {
    const known = (await applied.wereWritten()) ? [WRITTEN_BEFORE] : [];
    const written = await writeReviewed(adapter, set, { isFromFile: known.length === 0, known, accepts, onProgress });
    await applied.remember();
    tell(`${counted(written, 'change')} written.`);
  } catch (error) {
    if (error instanceof ConsentError)
      throw new DataError(
        `${error.consequences.join('\n')}\nNothing was written. To write it all the same, add --force.`,
      );
    if (!(error instanceof ConcurrencyError)) throw error;
    for (const { row, theirs } of error.conflicts)
      print(`${describeRow(row)}: ${theirs ? 'changed' : 'deleted'} by someone else`);
    tell(`${error.message} If this file was applied before, read the rows from the database again, and edit those.`);
    process.exitCode = EXIT.negative;
  }
}
