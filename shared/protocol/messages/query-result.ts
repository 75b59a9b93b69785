import type { TableInfo } from './document-state';

/** What a grid calls the result of the last query. No table of a set can have this name. */
export const RESULT_TABLE = '';
export const RESULT_IS_FIXED = 'A result cannot be changed. Keep it as a table first.';

export interface QueryResult {
  readonly table: TableInfo;
  readonly rowCount: number;
  readonly notes: readonly string[];
  readonly milliseconds: number;
}
