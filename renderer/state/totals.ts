import type { TotalsRow } from '../../shared/pages/grids/totals';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { RESULT_TABLE } from '../../shared/protocol/messages/query-result';
import { ask } from '../ipc/connection';
import { useQuery } from './queries';

export async function changeTotals(table: TableInfo, totals: TotalsRow): Promise<void> {
  if (table.name !== RESULT_TABLE) {
    await ask('run', { name: 'setTotals', input: { table: table.name, totals } });
    return;
  }
  // A query's result is no part of the document, so its totals last only as long as it does.
  const { outcome } = useQuery.getState();
  if (!outcome?.result) return;
  useQuery.setState({ outcome: { ...outcome, result: { ...outcome.result, table: { ...table, totals } } } });
}
