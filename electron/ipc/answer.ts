import { CellError } from '../../shared/protocol/commands/cells/cell-writes';
import type { Failure } from '../../shared/protocol/messages/failure';
import { type Api, type Handlers, Refusal, type Reply } from '../../shared/protocol/messages/rpc';
import { problemOf } from '../../shared/protocol/messages/row-text';
import { ViolationsError } from '../../shared/model/violations';
import type { RequestDefinition } from '../../shared/protocol/requests';
import { DataError, ExpressionError } from '../../shared/values/errors';
import { CancelledError } from '../files/job';
import { asOutOfMemory } from '../files/memory';
import { SqlError } from '../sql/sql-session';

const LISTED_PROBLEMS = 200;

export function failureOf(error: unknown, onBug: (error: unknown) => void): Failure {
  if (error instanceof Refusal) return error.failure;
  if (error instanceof CancelledError) return { kind: 'Cancelled', message: error.message, isByUser: true };
  const shortage = asOutOfMemory(error);
  if (shortage) return { kind: shortage.name, message: shortage.message };
  if (!(error instanceof DataError)) {
    onBug(error);
    return {
      kind: 'Bug',
      message: `Rowhouse met a fault of its own, and changed nothing. ${error instanceof Error ? error.message : String(error)}`,
    };
  }
  const { message } = error;
  if (error instanceof CellError)
    return { kind: error.reason.name, message, cell: { row: error.row, column: error.column } };
  if (error instanceof ExpressionError)
    return { kind: error.name, message, position: error.position, code: error.code };
  if (error instanceof SqlError) return { kind: error.name, message, position: error.position };
  if (!(error instanceof ViolationsError)) return { kind: error.name, message };
  const problems = error.violations
    .slice(0, LISTED_PROBLEMS)
    .map(({ row, columns, message: text }) => problemOf(row.table, row.id, columns[0], text, 'violation'));
  return { kind: error.name, message: error.refusal, problems, problemCount: error.violations.length };
}

/** Turns handlers into the function that answers requests. With `schemas`, only inputs that fit them get through. */
export function answering<A extends Api>(
  handlers: Handlers<A>,
  onBug: (error: unknown) => void,
  schemas?: Record<keyof A, RequestDefinition>,
): (method: string, input: unknown) => Promise<Reply> {
  return async (method, input) => {
    try {
      if (!Object.hasOwn(handlers, method)) throw new Error(`There is no request ${method}.`);
      return { output: await handlers[method]((schemas ? schemas[method].input.parse(input) : input) as never) };
    } catch (error) {
      return { failure: failureOf(error, onBug) };
    }
  };
}
