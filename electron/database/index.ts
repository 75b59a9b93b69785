export { DataAdapter, type UpdatePreview } from './adapter/data-adapter';
export { DataCommand, type DataParameter } from './adapter/data-command';
export type { TableChoice } from './adapter/reading/read-tables';
export { ConcurrencyError, type Conflict, UpdateError } from './adapter/errors';
export type { Provider, QueryParameters, Statement, Stored } from './adapter/provider';
export { exportSqlite } from './dialects/sqlite/export';
export { openSqlite, type SqliteOptions } from './dialects/sqlite/sqlite-provider';
