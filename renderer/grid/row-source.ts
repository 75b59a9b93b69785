import type { GridApi, IDatasource, IGetRowsParams } from 'ag-grid-community';
import type { RowData, View } from '../../shared/protocol/messages/view';
import { ask } from '../ipc/connection';
import { BLANK_ROW } from './cells';
import type { GridModel } from './grid-model';

interface Block {
  readonly startRow: number;
  readonly endRow: number;
}

const NO_ANSWER = { rows: [], count: 0 };

/** Gives the grid the rows in view, and no others. Failures are left to GridModel, whose own request fails too. */
export class RowSource implements IDatasource {
  constructor(
    private readonly grid: GridModel,
    private readonly onRows: (rows: readonly RowData[], total: number) => void,
  ) {}

  getRows({ api, startRow, endRow, successCallback }: IGetRowsParams): void {
    void this.fetch({ startRow, endRow }).then(({ rows, count }) => {
      successCallback(rows, count);
      // ag-grid would draw new rows empty, and fill them a frame later.
      if (startRow === 0 && !api.isDestroyed()) api.flushAllAnimationFrames();
    });
  }

  /** Lets the document make the view, and the columns see its first rows, while the grid is still being made. */
  prefetch(rowCount: number): void {
    void this.fetch({ startRow: 0, endRow: rowCount });
  }

  /**
   * Loads the cached rows again. ag-grid's own refresh would make every cell anew, and this redraws the changed ones.
   * @param isOnlyData The columns and formats are as before, so a row with unchanged data is not redrawn.
   */
  refill(api: GridApi<RowData>, isOnlyData = false): void {
    // getCacheBlockState is meant for debugging and free to change, which is why package.json pins ag-grid's version.
    const blocks = Object.values(api.getCacheBlockState() as Record<string, Block>);
    if (blocks.length === 0 || api.getDisplayedRowCount() === 0) return api.purgeInfiniteCache();
    const { view } = this.grid.setup;
    const distance = ({ startRow, endRow }: Block): number =>
      Math.abs((startRow + endRow) / 2 - api.getFirstDisplayedRowIndex());
    for (const block of blocks.sort((a, b) => distance(a) - distance(b))) {
      void this.fetch(block).then(async (answer) => {
        if (answer === NO_ANSWER && (await this.isAbandoned(view))) return;
        if (api.isDestroyed()) return;
        const { rows, count } = answer;
        if (count !== api.getDisplayedRowCount()) api.setRowCount(count, true);
        api.forEachNode((node) => {
          const row = rows[(node.rowIndex ?? -1) - block.startRow] as RowData | undefined;
          if (row && !(isOnlyData && JSON.stringify(row) === JSON.stringify(node.data))) node.updateData(row);
        });
      });
    }
  }

  /** Whether the pane is leaving this view, as after a cancelled sort. Its rows then stay until the next refill. */
  private async isAbandoned(view: View): Promise<boolean> {
    await this.grid.settled();
    return view !== this.grid.setup.view || this.grid.state.failure?.isByUser === true;
  }

  private async fetch({ startRow: start, endRow: end }: Block): Promise<{ rows: RowData[]; count: number }> {
    const { grid } = this;
    const answer = await ask('rows', { view: grid.setup.view, start, end }).catch(() => undefined);
    if (!answer) return NO_ANSWER;
    const { rows, total } = answer;
    const blank = grid.takesNewRows ? [BLANK_ROW] : [];
    if (start === 0 || rows.length > 0) this.onRows(rows, total);
    return { rows: [...rows, ...(total >= start && total < end ? blank : [])], count: total + blank.length };
  }
}
