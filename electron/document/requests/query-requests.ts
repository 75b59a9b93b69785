import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { RESULT_TABLE } from '../../../shared/protocol/messages/query-result';
import type { DataSet } from '../../../shared/model/data-set';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { SqlSession } from '../../sql/sql-session';
import { addTables } from '../importing/load';
import type { DatabaseHost } from './database-requests';
import { tableInfo } from '../state/describe';

export type QueryRequest = 'runQuery' | 'keepQueryResult';

export function queryRequests(inTurn: DatabaseHost['inTurn']): Handlers<Pick<DocumentApi, QueryRequest>> {
  let last: { set: DataSet; session: SqlSession } | undefined;
  const sessionFor = (set: DataSet): SqlSession => {
    if (last?.set === set) return last.session;
    last?.session.close();
    last = { set, session: new SqlSession(set) };
    return last.session;
  };
  return {
    runQuery: ({ sql }) =>
      inTurn('Querying', async ({ set, views, typing }, job) => {
        const start = performance.now();
        const { table, notes } = await sessionFor(set).query(sql, (fraction) => job.step(fraction));
        table.name = RESULT_TABLE;
        views.result = table;
        return {
          table: tableInfo(table, typing),
          rowCount: table.rows.count,
          notes,
          milliseconds: performance.now() - start,
        };
      }),
    keepQueryResult: ({ name, view }) =>
      inTurn('Importing', async (document) => {
        const result = document.views.resultAsSet(name, view);
        return document.step('Import', () => addTables(document.set, result));
      }),
  };
}
