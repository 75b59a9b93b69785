/** The base of every error that the engine raises on purpose. Its message is written for the user. */
export class DataError extends Error {
  override readonly name: string = 'DataError';
}

/** A name, position or setting that the call cannot use. */
export class ArgumentError extends DataError {
  override readonly name: string = 'ArgumentError';
}

/** A value that the wanted type cannot hold. */
export class ConversionError extends DataError {
  override readonly name: string = 'ConversionError';
}

/** Two rows share a unique key, or constraints cannot be enforced. */
export class ConstraintError extends DataError {
  override readonly name: string = 'ConstraintError';
}

/** A foreign key would be broken, or a key or relation is badly formed. */
export class InvalidConstraintError extends DataError {
  override readonly name: string = 'InvalidConstraintError';
}

/** A null in a column that needs a value. */
export class NoNullAllowedError extends DataError {
  override readonly name: string = 'NoNullAllowedError';
}

/** A write to a read-only or computed column. */
export class ReadOnlyError extends DataError {
  override readonly name: string = 'ReadOnlyError';
}

/** A deleted row was changed, or read in a version other than Original. */
export class DeletedRowInaccessibleError extends DataError {
  override readonly name: string = 'DeletedRowInaccessibleError';
}

/** The row is not in a table, and the call needs it to be. */
export class RowNotInTableError extends DataError {
  override readonly name: string = 'RowNotInTableError';
}

/** The row has no such version. */
export class VersionNotFoundError extends DataError {
  override readonly name: string = 'VersionNotFoundError';
}

/** A value breaks a column's minimum, maximum, allowed values or check, or a listener vetoed it. */
export class RuleError extends DataError {
  override readonly name: string = 'RuleError';
}

/** A stated limit of size or nesting was passed. */
export class LimitError extends DataError {
  override readonly name: string = 'LimitError';
}

/** `unclosed`: a bracket, string or date has no end. `misspelt`: an unknown function or type, or nearly a known name. */
export type ExpressionFault = 'unclosed' | 'misspelt';

/** An expression that cannot be read or evaluated. */
export class ExpressionError extends DataError {
  override readonly name: string = 'ExpressionError';

  /** @param position The zero-based offset of the fault in the expression's text. */
  constructor(
    readonly reason: string,
    readonly position: number,
    /** @internal */
    readonly code?: ExpressionFault,
  ) {
    super(`${reason} (at character ${position + 1})`);
  }
}

/** A file that cannot be read, or data that a format cannot hold. */
export class FileFormatError extends DataError {
  override readonly name: string = 'FileFormatError';

  /** @param line The line of the fault, counted from 1, where it has one. */
  constructor(
    readonly reason: string,
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `Line ${line}: ${reason}`);
  }
}

/** A row's edit was ended from inside that row's `rowChanging` event. */
export class InRowChangingEventError extends DataError {
  override readonly name: string = 'InRowChangingEventError';
}

/** The result of `work`, or undefined if it throws a DataError. Any other error is a bug, and is thrown on. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}
