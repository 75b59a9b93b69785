import { DETACHED, IN_TABLE } from '../../storage/row-state';
import { DataRow } from '../data-row';
import type { DataSet } from '../data-set';
import type { DataTable } from '../data-table';
import { MISSING_SCHEMA_ACTIONS, type MissingSchemaAction, oneOf } from '../arguments/options';
import { withChildTables } from '../rows/bulk-load';
import { requireValid } from '../violations';
import type { Workspace } from '../workspace';
import { mergeRows } from './merge-rows';
import { SchemaMerge } from './merge-schema';
import { optionsOf, requireInstance, requireIterable } from '../../values/arguments';

export interface MergeOptions {
  /** Keeps the current values of matching rows, and takes only the source's original ones. */
  preserveChanges?: boolean;
  /** What to do about tables, columns and keys that only the source has. The default is `Add`. */
  missingSchema?: MissingSchemaAction;
}

/** @internal From the options, or from the arguments that .NET has in their place. */
export function mergeOptionsOf(given: MergeOptions | boolean, missingSchema?: MissingSchemaAction): MergeOptions {
  return typeof given === 'boolean' ? { preserveChanges: given, missingSchema } : optionsOf(given);
}

/** @internal */
export function mergeIntoSet(
  set: DataSet,
  source: DataSet | DataTable | Iterable<DataRow>,
  options: MergeOptions,
): void {
  if (source === set) return;
  const isSet = has(source, 'tables');
  merge(
    set.workspace,
    isSet ? allRows(source.tables) : rowsByTable(source),
    options,
    (schema, table) => schema.targetIn(set, table),
    (schema) => {
      if (isSet) schema.links(set, source);
    },
  );
}

/** @internal */
export function mergeIntoTable(target: DataTable, source: DataTable | Iterable<DataRow>, options: MergeOptions): void {
  merge(target.workspace, rowsByTable(source), options, (schema, table) => schema.table(target, table));
}

function merge(
  workspace: Workspace,
  sources: Map<DataTable, Iterable<number>>,
  { preserveChanges = false, missingSchema = 'Add' }: MergeOptions,
  targetOf: (schema: SchemaMerge, source: DataTable) => DataTable | null,
  afterTables?: (schema: SchemaMerge) => void,
): void {
  const schema = new SchemaMerge(oneOf(MISSING_SCHEMA_ACTIONS, missingSchema, 'missingSchema'), preserveChanges);
  const targets: DataTable[] = [];
  workspace.atomically(() => {
    workspace.withoutRowChecks(() => {
      for (const [source, rows] of sources) {
        const target = targetOf(schema, source);
        if (!target || target === source) continue;
        mergeRows(target, source, rows, preserveChanges);
        targets.push(target);
      }
      afterTables?.(schema);
      schema.finish();
    });
    requireValid(withChildTables(targets), 'Cannot merge');
  });
}

function allRows(tables: Iterable<DataTable>): Map<DataTable, Iterable<number>> {
  return new Map(Array.from(tables, (table) => [table, table.store.rowsIn(IN_TABLE)]));
}

function rowsByTable(source: DataTable | Iterable<DataRow>): Map<DataTable, Iterable<number>> {
  if (has(source, 'columns')) return allRows([source]);
  const groups = new Map<DataTable, number[]>();
  for (const row of requireIterable(source, 'What is merged, if no set or table,')) {
    const { table, id, storedState } = requireInstance(row, DataRow, 'DataRow', 'Each row');
    if (!groups.has(table)) groups.set(table, []);
    if (storedState !== DETACHED) groups.get(table)?.push(id);
  }
  return groups;
}

function has<T, K extends string>(given: T, member: K): given is Extract<T, Record<K, unknown>> {
  return typeof given === 'object' && given !== null && member in given;
}
