import type { TypeName } from '../values/value-type';
import type { DataColumn } from './data-column';
import type { Workspace } from './workspace';

// The library gives warnings as sentences. The window treats some kinds specially, and knows those by their codes.

export type WarningCode =
  /** Some rows break the constraints, so those were turned off. */
  | { readonly kind: 'constraintsOff' }
  /** A column stayed text, because its values can be read in two ways. */
  | { readonly kind: 'columnInDoubt' }
  /** A few values keep a column from a type. */
  | { readonly kind: 'nearType'; readonly column: DataColumn; readonly type: TypeName };

/** A set or a table that a warning is about. */
interface Subject {
  readonly workspace: Workspace;
}

const CODES = new WeakMap<Workspace, Map<string, WarningCode>>();

/** Gives a warning its code, and returns the warning. */
export function withCode({ workspace }: Subject, warning: string, code: WarningCode | undefined): string {
  const codes = CODES.get(workspace) ?? new Map<string, WarningCode>();
  if (code) CODES.set(workspace, codes.set(warning, code));
  return warning;
}

export function codeOfWarning({ workspace }: Subject, warning: string): WarningCode | undefined {
  return CODES.get(workspace)?.get(warning);
}
