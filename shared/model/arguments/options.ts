import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';

/** Whether a row is in its table, and how it has changed since changes were last accepted. */
export type RowState = 'Detached' | 'Unchanged' | 'Added' | 'Modified' | 'Deleted';
/** Which of a row's values to read. `Default` is `Proposed` during an edit, and otherwise `Current`. */
export type RowVersion = 'Original' | 'Current' | 'Proposed' | 'Default';

/** What happens to child rows when their parent is deleted or its key changes. */
export const RULES = ['Cascade', 'SetNull', 'SetDefault', 'None'] as const;
export type Rule = (typeof RULES)[number];

export const ACCEPT_REJECT_RULES = ['None', 'Cascade'] as const;
export type AcceptRejectRule = (typeof ACCEPT_REJECT_RULES)[number];

/** Where a column's value stands in XML. */
export const MAPPING_TYPES = ['Element', 'Attribute', 'SimpleContent', 'Hidden'] as const;
export type MappingType = (typeof MAPPING_TYPES)[number];

export const MISSING_SCHEMA_ACTIONS = ['Add', 'AddWithKey', 'Ignore', 'Error'] as const;
export type MissingSchemaAction = (typeof MISSING_SCHEMA_ACTIONS)[number];

export const LOAD_OPTIONS = ['OverwriteChanges', 'PreserveChanges', 'Upsert'] as const;
export type LoadOption = (typeof LOAD_OPTIONS)[number];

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
