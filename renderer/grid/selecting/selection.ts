export interface Cell {
  readonly row: number;
  readonly column: number;
}

/** The cell that typing goes to, and the opposite corner of the range around it. */
export interface Selection {
  readonly active: Cell;
  readonly corner: Cell;
}

/** A block of cells. All four bounds are inclusive. */
export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export function rangeOf({ active, corner }: Selection): Range {
  return {
    top: Math.min(active.row, corner.row),
    bottom: Math.max(active.row, corner.row),
    left: Math.min(active.column, corner.column),
    right: Math.max(active.column, corner.column),
  };
}

export function contains(range: Range, { row, column }: Cell): boolean {
  return row >= range.top && row <= range.bottom && column >= range.left && column <= range.right;
}

export function clamp({ row, column }: Cell, rows: number, columns: number): Cell {
  return { row: Math.max(0, Math.min(rows - 1, row)), column: Math.max(0, Math.min(columns - 1, column)) };
}

export interface Extent {
  /** The number of rows, without the blank row at the end. */
  readonly rows: number;
  readonly columns: number;
  readonly pageRows: number;
}

/** Where a navigation key leads, as in Excel. With Ctrl an arrow goes to the edge of the table. */
export function moved(
  { row, column }: Cell,
  key: string,
  toEdge: boolean,
  { rows, columns, pageRows }: Extent,
): Cell | undefined {
  const lastRow = Math.max(0, rows - 1);
  const lastColumn = columns - 1;
  const targets: Record<string, Cell | undefined> = {
    ArrowUp: { row: toEdge ? 0 : row - 1, column },
    ArrowDown: { row: toEdge ? Math.max(row, lastRow) : row + 1, column },
    ArrowLeft: { row, column: toEdge ? 0 : column - 1 },
    ArrowRight: { row, column: toEdge ? lastColumn : column + 1 },
    Home: { row: toEdge ? 0 : row, column: 0 },
    End: { row: toEdge ? lastRow : row, column: lastColumn },
    PageUp: { row: row - pageRows, column },
    PageDown: { row: row + pageRows, column },
  };
  return targets[key];
}

/** Tab goes along the row, and then on to the next. */
export function tabbed({ row, column }: Cell, step: number, columns: number): Cell {
  const position = Math.max(0, row * columns + column + step);
  return { row: Math.floor(position / columns), column: position % columns };
}

/** The cursor stays with its column when that moves. A range that has been torn apart shrinks to the cursor. */
export function followingColumns(selection: Selection, before: readonly number[], after: readonly number[]): Selection {
  const shift = after.indexOf(before[selection.active.column]) - selection.active.column;
  if (!after.includes(before[selection.active.column])) return selection;
  const { left, right } = rangeOf(selection);
  const isWhole = before.slice(left, right + 1).every((id, at) => after[left + at + shift] === id);
  if (isWhole && shift === 0) return selection;
  const active = { ...selection.active, column: selection.active.column + shift };
  return { active, corner: { ...selection.corner, column: isWhole ? selection.corner.column + shift : active.column } };
}
