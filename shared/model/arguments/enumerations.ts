import type { RowAction } from '../events';
import * as options from './options';
import type { ViewRowState } from '../queries/select';

// .NET's enumerations, for ported code. Each member's value is its own name, so that string may be written instead.

type Enumeration<T extends string> = { readonly [K in T]: K };

function enumeration<T extends string>(names: readonly T[]): Enumeration<T> {
  return Object.freeze(Object.fromEntries(names.map((name) => [name, name]))) as Enumeration<T>;
}

/** Whether a row is in its table, and how it has changed since changes were last accepted. */
export type DataRowState = options.RowState;
export const DataRowState: Enumeration<DataRowState> = enumeration([
  'Detached',
  'Unchanged',
  'Added',
  'Modified',
  'Deleted',
]);
/** Which of a row's values to read: as last accepted, as stored now, or as proposed by an edit under way. */
export type DataRowVersion = options.RowVersion;
export const DataRowVersion: Enumeration<DataRowVersion> = enumeration(['Original', 'Current', 'Proposed', 'Default']);
/** What a row event reports. */
export type DataRowAction = RowAction;
export const DataRowAction: Enumeration<DataRowAction> = enumeration([
  'Add',
  'Change',
  'Delete',
  'Commit',
  'Rollback',
  'Nothing',
  'ChangeOriginal',
  'ChangeCurrentAndOriginal',
]);
/** Which rows a view or `select` shows, and in which version. */
export type DataViewRowState = ViewRowState;
export const DataViewRowState: Enumeration<DataViewRowState> = enumeration([
  'None',
  'Unchanged',
  'Added',
  'Deleted',
  'ModifiedCurrent',
  'ModifiedOriginal',
  'CurrentRows',
  'OriginalRows',
]);

/** What happens to child rows when their parent is deleted or its key changes. */
export type Rule = options.Rule;
export const Rule: Enumeration<Rule> = enumeration(options.RULES);
/** Whether accepting or rejecting a parent row does the same to its children. */
export type AcceptRejectRule = options.AcceptRejectRule;
export const AcceptRejectRule: Enumeration<AcceptRejectRule> = enumeration(options.ACCEPT_REJECT_RULES);
/** Where a column's value stands in XML. */
export type MappingType = options.MappingType;
export const MappingType: Enumeration<MappingType> = enumeration(options.MAPPING_TYPES);
/** What a merge does about tables, columns and keys that only the source has. */
export type MissingSchemaAction = options.MissingSchemaAction;
export const MissingSchemaAction: Enumeration<MissingSchemaAction> = enumeration(options.MISSING_SCHEMA_ACTIONS);
/** How `loadDataRow` treats a row that has the same primary key already. */
export type LoadOption = options.LoadOption;
export const LoadOption: Enumeration<LoadOption> = enumeration(options.LOAD_OPTIONS);
