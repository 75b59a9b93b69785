import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';

// .NET's enumerations. Each member is its own name, so `'Added'` may be written in place of `DataRowState.Added`.

type Enumeration<T extends string> = { readonly [K in T]: K };

function enumeration<T extends string>(names: readonly T[]): Enumeration<T> {
  return Object.freeze(Object.fromEntries(names.map((name) => [name, name]))) as Enumeration<T>;
}

/** Whether a row is in its table, and how it has changed since changes were last accepted. */
export type DataRowState = 'Detached' | 'Unchanged' | 'Added' | 'Modified' | 'Deleted';
export const DataRowState: Enumeration<DataRowState> = enumeration([
  'Detached',
  'Unchanged',
  'Added',
  'Modified',
  'Deleted',
]);

/** Which of a row's values to read. `Default` is `Proposed` during an edit, and otherwise `Current`. */
export type DataRowVersion = 'Original' | 'Current' | 'Proposed' | 'Default';
export const DataRowVersion: Enumeration<DataRowVersion> = enumeration(['Original', 'Current', 'Proposed', 'Default']);

/** What a row event reports. */
export type DataRowAction =
  'Add' | 'Change' | 'Delete' | 'Commit' | 'Rollback' | 'Nothing' | 'ChangeOriginal' | 'ChangeCurrentAndOriginal';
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
export type DataViewRowState =
  'None' | 'Unchanged' | 'Added' | 'Deleted' | 'ModifiedCurrent' | 'ModifiedOriginal' | 'CurrentRows' | 'OriginalRows';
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

export const RULES = ['Cascade', 'SetNull', 'SetDefault', 'None'] as const;
/** What happens to child rows when their parent is deleted or its key changes. */
export type Rule = 'Cascade' | 'SetNull' | 'SetDefault' | 'None';
export const Rule: Enumeration<Rule> = enumeration(RULES);

export const ACCEPT_REJECT_RULES = ['None', 'Cascade'] as const;
/** Whether accepting or rejecting a parent row does the same to its children. */
export type AcceptRejectRule = 'None' | 'Cascade';
export const AcceptRejectRule: Enumeration<AcceptRejectRule> = enumeration(ACCEPT_REJECT_RULES);

export const MAPPING_TYPES = ['Element', 'Attribute', 'SimpleContent', 'Hidden'] as const;
/** Where a column's value stands in XML. */
export type MappingType = 'Element' | 'Attribute' | 'SimpleContent' | 'Hidden';
export const MappingType: Enumeration<MappingType> = enumeration(MAPPING_TYPES);

export const MISSING_SCHEMA_ACTIONS = ['Add', 'AddWithKey', 'Ignore', 'Error'] as const;
/** What a merge does about tables, columns and keys that only the source has. */
export type MissingSchemaAction = 'Add' | 'AddWithKey' | 'Ignore' | 'Error';
export const MissingSchemaAction: Enumeration<MissingSchemaAction> = enumeration(MISSING_SCHEMA_ACTIONS);

export const LOAD_OPTIONS = ['OverwriteChanges', 'PreserveChanges', 'Upsert'] as const;
/** How `loadDataRow` treats a row that has the same primary key already. */
export type LoadOption = 'OverwriteChanges' | 'PreserveChanges' | 'Upsert';
export const LoadOption: Enumeration<LoadOption> = enumeration(LOAD_OPTIONS);

/** Details of a file that the model has no use for. A format stores them here so that it can write them back. */
export type Annotations = Readonly<Record<string, string>>;

/** Guards a choice that may come from a file or from untyped code. */
export function oneOf<T extends string>(choices: readonly T[], given: string, what: string): T {
  if (choices.includes(given as T)) return given as T;
  throw new ArgumentError(
    `${what} must be one of ${choices.join(', ')}, not ${typeof given === 'string' ? quoted(given) : typeof given}.`,
  );
}

export function listOf<T>(given: T | readonly T[]): readonly T[] {
  return Array.isArray(given) ? given : [given as T];
}
