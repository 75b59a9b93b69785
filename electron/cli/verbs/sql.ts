import { Command as Verb } from 'commander';
import { queriesOf } from '../../../shared/operations/kept-queries';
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
    const { dataSet } = await readInput(files, flags);
    const sql = queriesOf(dataSet).find(({ name }) => name === query)?.sql ?? query;
    const session = new SqlSession(dataSet);
    const { table, notes } = await progressJob('Querying', (job) =>
      session.query(sql, (done) => job.step(done)),
    ).finally(() => session.close());
    notes.forEach(warn);
    await printResult(table, flags);
  });
