import type { ExpressionFault } from '../../values/errors';

/** A row that is at fault, with enough of it to be recognised. */
export interface Problem {
  readonly table: string;
  readonly row: number;
  /** Counted from 1. */
  readonly position: number;
  readonly column?: string;
  readonly message: string;
  readonly summary: string;
  readonly kind: 'violation' | 'error';
}

/** An error as it crosses between processes. */
export interface Failure {
  readonly message: string;
  /** The engine error's class, `Cancelled`, `Disconnected`, or `Bug` for anything unforeseen. */
  readonly kind: string;
  /** For `Cancelled`: the user asked for it. */
  readonly isByUser?: boolean;
  /** In an expression. */
  readonly position?: number;
  readonly code?: ExpressionFault;
  /** In a block of cells. */
  readonly cell?: { readonly row: number; readonly column?: string };
  readonly problems?: readonly Problem[];
  readonly problemCount?: number;
}
