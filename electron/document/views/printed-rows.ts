import type { PrintedRows } from '../../../shared/protocol/messages/printing';
import { rowSummary } from '../../../shared/protocol/messages/row-text';
import type { DataTable } from '../../../shared/model/data-table';
import { finished } from '../../../shared/pages/summaries/steps';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { pulse } from '../../../shared/storage/pace';
import { LimitError } from '../../../shared/values/errors';
import { LIMITS } from '../../../shared/values/limits';
import { counted } from '../../../shared/values/wording';
import { shownRows } from './shown-rows';
import { totalsOf } from './totals';

type Request = Parameters<DocumentApi['printedRows']>[0];

export function printedRows(table: DataTable, ids: Int32Array, { view, totals, details }: Request): PrintedRows {
  let count = 0;
  const part = (
    own: DataTable,
    rows: Int32Array,
    borrowed: readonly string[],
    wanted: Request['totals'],
  ): PrintedRows => {
    pulse(rows.length);
    count += rows.length;
    if (count > LIMITS.printedRows)
      throw new LimitError(
        `At most ${counted(LIMITS.printedRows, 'row')} can be printed. Filter or select fewer, or export them.`,
      );
    return {
      rows: shownRows(own, rows, borrowed, () => false),
      totals: finished(totalsOf(own, wanted, rows)),
    };
  };
  const master = part(table, ids, view.parentColumns ?? [], totals);
  const relation = table.childRelations.find(({ name }) => name === details?.relation);
  if (!details || !relation) return master;
  const { link, childTable } = relation;
  return {
    ...master,
    details: Array.from(ids, (id) => ({
      ...part(childTable, link.child.currentRowsWith(link.parent.at(id)), details.parentColumns, details.totals),
      heading: rowSummary(table, id),
    })),
  };
}
