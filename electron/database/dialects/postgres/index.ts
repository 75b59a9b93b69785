export { DataAdapter, type UpdatePreview } from '../../adapter/data-adapter';
export { DataCommand, type DataParameter } from '../../adapter/data-command';
export { ConcurrencyError, type Conflict, ConnectionLostError, PasswordError, UpdateError } from '../../adapter/errors';
export type { Provider, QueryParameters, Statement, Stored } from '../../adapter/provider';
export type { TableChoice } from '../../adapter/reading/read-tables';
export { exportPostgres } from './export';
export { openPostgres, type PostgresOptions } from './postgres-provider';
