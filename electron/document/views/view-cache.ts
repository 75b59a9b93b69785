import type { Span, View } from '../../../shared/protocol/messages/view';
import type { DataSet } from '../../../shared/model/data-set';
import type { Typing } from '../../../shared/values/reading/typing';
import { SteadyView } from './steady-view';
import { RESULT_TABLE } from '../../../shared/protocol/messages/query-result';
import type { DataTable } from '../../../shared/model/data-table';
import { DataError } from '../../../shared/values/errors';
import { asSet } from '../../../shared/tools/parts/running';
import { projectTable } from '../../../shared/model/transfer/project';

/** More than a window has grids at one time. */
const KEPT_VIEWS = 16;

/** The views that the window has asked for lately. */
export class ViewCache {
  private readonly views = new Map<string, SteadyView>();

  /** The result of the last query. */
  result: DataTable | undefined;

  constructor(
    private readonly set: DataSet,
    private readonly typing: () => Typing,
  ) {}

  tableNamed(name: string): DataTable {
    if (name !== RESULT_TABLE) return this.set.tables.get(name);
    if (!this.result) throw new DataError('The result is gone. Run the query again.');
    return this.result;
  }

  /** A copy of the view's rows. Without a view it is of all, and they have the same ids. */
  resultAsSet(name: string, view?: View): DataSet {
    const result = this.tableNamed(RESULT_TABLE);
    const table = view ? projectTable(result, this.get(view).rows, result.columns.items, false) : result.copy();
    table.acceptChanges();
    table.name = name;
    return asSet(table);
  }

  get(view: View): SteadyView {
    const typing = this.typing();
    const key = JSON.stringify([view, typing]);
    const known = this.views.get(key);
    // Entering it again makes it the newest, and a view that fails is not kept.
    this.views.delete(key);
    const table = this.tableNamed(view.table);
    const steady = known?.table === table && known.refresh() ? known : new SteadyView(this.set, view, table, typing);
    this.views.set(key, steady);
    if (this.views.size > KEPT_VIEWS) this.views.delete(this.views.keys().next().value as string);
    return steady;
  }

  /**
   * Returns the function to call if all that happens from now on is taken back. The window hears nothing of such
   * work, so a view must not be sorted afresh for it: positions on the screen would then mean other rows.
   */
  holdStill(): () => void {
    const current = [...this.views.values()].filter(({ isCurrent }) => isCurrent);
    return () => current.forEach((view) => view.passOverChanges());
  }

  noteInsertion(table: string, rows: readonly number[], before: number): void {
    for (const view of this.views.values())
      if (view.table.name === table) for (const row of rows) view.anchor(row, before);
  }

  rowsIn({ view, start, end }: Span): Int32Array {
    return this.get(view).rows.subarray(start, end);
  }
}
