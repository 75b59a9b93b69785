export { DataAdapter } from './data-adapter';
export { DataCommand, type DataParameter } from './data-command';
export type { TableChoice } from './read-tables';
export { ConcurrencyError, type Conflict, UpdateError } from './errors';
export type { Provider, QueryParameters, Statement, Stored } from './provider';
export { exportSqlite } from './sqlite/export';
export { openSqlite, type SqliteOptions } from './sqlite/sqlite-provider';
