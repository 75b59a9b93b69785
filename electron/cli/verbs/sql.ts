import { Command as Verb } from 'commander';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import { DataSet } from '../../../shared/model/data-set';
import { QUERIES } from '../../../shared/pages/queries/stored-queries';
import { withDatabase } from '../../files/databases';
import { tablesNamedIn } from '../../sql/named-tables';
import { SqlSession } from '../../sql/sql-session';
import { readInput } from '../input';
import { printResult, type ResultFlags, withResultFlags } from '../results';
import { progressJob, warn } from '../terminal';

export const sqlVerb = withResultFlags(new Verb('sql'))
  .description("answer a query in DuckDB's SQL on a file, several files or a folder")
  .argument('<query>', 'a SELECT, or the name of a query that the file keeps')
  .argument('<files...>')
  .addHelpText(
    'after',
    '\nExample:\n  rowhouse sql "SELECT Country, count(*) FROM Customers GROUP BY ALL" shop.xml --format csv',
  )
  .action(async (query: string, files: string[], flags: ResultFlags) => {
    const isWholeServer = files.length === 1 && isServerUrl(files[0]) && !flags.table;
    const dataSet = isWholeServer
      ? await readNamedTables(files[0], query, flags)
      : (await readInput(files, flags)).dataSet;
    const sql = QUERIES.itemsOf(dataSet).find(({ name }) => name === query)?.sql ?? query;
    const session = new SqlSession(dataSet);
    const { table, notes } = await progressJob('Querying', (job) =>
      session.query(sql, (done) => job.step(done)),
    ).finally(() => session.close());
    notes.forEach(warn);
    await printResult(table, flags);
  });

/** A server's other tables may be huge, or fail. A query that names none, such as SHOW TABLES, gets them all without rows. */
async function readNamedTables(url: string, sql: string, flags: ResultFlags): Promise<DataSet> {
  const designs = new DataSet();
  const table = await progressJob('Reading', (job) =>
    withDatabase(url, { readOnly: true }, job, async (adapter) => {
      const named = await tablesNamedIn(sql, await adapter.provider.tableNames());
      if (named.length === 0) await adapter.fillSchema(designs);
      return named;
    }),
  );
  return table.length > 0 ? (await readInput([url], { ...flags, table })).dataSet : designs;
}
