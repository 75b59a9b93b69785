/** Every limit of size and nesting. `docs/formats.md` lists them for users. */
export const LIMITS = {
  /** Below the 2^24 entries of a Map, which holds a column's original values. */
  rowsPerTable: 16_000_000,
  columnsPerTable: 16_384,
  tablesPerSet: 10_000,
  /** The cells of a file's tables, where nearly all are empty and the file does not spell those out. */
  sparseCells: 50_000_000,
  /** The cells that a workbook or a page fills by repeating or merging others. */
  repeatedCells: 20_000_000,
  /** A file may exceed `sparseCells` and `repeatedCells` if it spells out at least one cell in this many. */
  cellsPerValue: 100,
  /** Brackets and function calls inside one another. */
  expressionDepth: 200,
  /** Operators applied one to the result of another. Runs of AND and OR count once. */
  expressionHeight: 1000,
  fileDepth: 256,
  /** The different values of one field of a summary. */
  summaryGroups: 250_000,
  summaryColumns: 1000,
  printedRows: 20_000,
  /** What the undo history may keep alive. */
  undoBytes: 512 * 2 ** 20,
  /** One value, tag or line of a file. */
  tokenCharacters: 256 * 1024 * 1024,
} as const;
