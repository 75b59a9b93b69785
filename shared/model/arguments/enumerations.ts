import type { RowAction } from '../events';
import * as options from './options';
import type { ViewRowState } from '../queries/select';

// .NET's enumerations, for code that is carried over. Each member is its own name, which may be written in its place.

type Enumeration<T extends string> = { readonly [K in T]: K };

function enumeration<T extends string>(names: readonly T[]): Enumeration<T> {
  return Object.freeze(Object.fromEntries(names.map((name) => [name, name]))) as Enumeration<T>;
}

export type DataRowState = options.RowState;
export const DataRowState: Enumeration<DataRowState> = enumeration([
  'Detached',
  'Unchanged',
  'Added',
  'Modified',
  'Deleted',
]);
export type DataRowVersion = options.RowVersion;
export const DataRowVersion: Enumeration<DataRowVersion> = enumeration(['Original', 'Current', 'Proposed', 'Default']);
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

export type Rule = options.Rule;
export const Rule: Enumeration<Rule> = enumeration(options.RULES);
export type AcceptRejectRule = options.AcceptRejectRule;
export const AcceptRejectRule: Enumeration<AcceptRejectRule> = enumeration(options.ACCEPT_REJECT_RULES);
export type MappingType = options.MappingType;
export const MappingType: Enumeration<MappingType> = enumeration(options.MAPPING_TYPES);
export type MissingSchemaAction = options.MissingSchemaAction;
export const MissingSchemaAction: Enumeration<MissingSchemaAction> = enumeration(options.MISSING_SCHEMA_ACTIONS);
export type LoadOption = options.LoadOption;
export const LoadOption: Enumeration<LoadOption> = enumeration(options.LOAD_OPTIONS);
