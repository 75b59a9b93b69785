import type { GridModel } from '../grid-model';
import { moved, tabbed } from './selection';

/** Moves a grid's selection by the keyboard. */
export class KeyNavigation {
  /** The column in which a run of Tabs began. Enter returns to it, as in Excel. */
  private tabStart: number | undefined;

  constructor(private readonly grid: GridModel) {}

  /** Returns false if the key is not one that moves. */
  move(key: string, { toEdge = false, extend = false } = {}): boolean {
    const { grid } = this;
    const { selection } = grid.state;
    if (!selection) return false;
    const extent = { rows: grid.total, columns: grid.setup.columns.length, pageRows: grid.surface?.pageRows() ?? 1 };
    const target = moved(extend ? selection.corner : selection.active, key, toEdge, extent);
    if (!target) return false;
    this.endRunOfTabs();
    grid.select(extend ? selection.active : target, target);
    return true;
  }

  /** Goes on to the cell for the next entry. */
  advance(key: 'Enter' | 'Tab', backwards: boolean): void {
    const { grid } = this;
    const active = grid.state.selection?.active ?? { row: 0, column: 0 };
    const step = backwards ? -1 : 1;
    const startColumn = this.tabStart ?? active.column;
    const next =
      key === 'Tab' ? tabbed(active, step, grid.setup.columns.length) : { row: active.row + step, column: startColumn };
    this.tabStart = key === 'Tab' && next.row === active.row ? startColumn : undefined;
    grid.select(next);
  }

  endRunOfTabs(): void {
    this.tabStart = undefined;
  }
}
