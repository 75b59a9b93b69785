export { DataAdapter } from '../data-adapter';
export { ConcurrencyError, type Conflict, ConnectionLostError, PasswordError, UpdateError } from '../errors';
export type { Provider, QueryParameters, Statement, Stored } from '../provider';
export type { TableChoice } from '../read-tables';
export { exportPostgres } from './export';
export { openPostgres, type PostgresOptions } from './postgres-provider';
