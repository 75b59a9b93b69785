import { ExpressionError } from '../values/errors';
import { BOOLEAN } from '../values/types/boolean';
import { STRING } from '../values/types/text';
import { type Operand, type BlockFilter, typedReader } from './operand';
import { applyOperation, failingOperation } from './operation';
import { blockFilterOf } from './blocks';

type Truth = (row: number) => boolean | null;

/** Left to right, stopping at the first operand that is not true. So `null AND false` is null, as in .NET. */
export function conjunction(operands: Operand[], at: number): Operand {
  const truths = operands.map((operand) => strictTruth(operand, 'AND', at));
  const evaluate: Truth = (row) => {
    for (const truth of truths) {
      const value = truth(row);
      if (value !== true) return value;
    }
    return true;
  };
  const blockFilter = (): BlockFilter => {
    const filters = operands.map((operand, place) => blockFilterOf(operand, truths[place]));
    return (rows) => filters.reduce((count, next) => next(rows.subarray(0, count)), rows.length);
  };
  return { ...logical(operands, evaluate), blockFilter };
}

/** Null only when every operand is. So `null OR false` is false, as in .NET. */
export function disjunction(operands: Operand[], at: number): Operand {
  const truths = operands.map((operand) => strictTruth(operand, 'OR', at));
  return logical(operands, (row) => {
    let result: boolean | null = null;
    for (const truth of truths) {
      result = truth(row) ?? result;
      if (result) break;
    }
    return result;
  });
}

export function negated(operand: Operand, at: number): Operand {
  const truth = condition(operand, at);
  return logical([operand], (row) => {
    const value = truth(row);
    return value === null ? null : !value;
  });
}

export function nullTest(operand: Operand): Operand {
  return logical([operand], (row) => operand.evaluate(row) === null);
}

/** Reads an operand as a filter or IIF does, where the texts 'true' and 'false' count too. */
export function condition(operand: Operand, at: number): Truth {
  if (operand.type === BOOLEAN) return operand.evaluate as Truth;
  const read = typedReader(
    applyOperation([operand], at, (type) =>
      type === BOOLEAN || type === STRING
        ? { type: BOOLEAN, apply: (value) => BOOLEAN.convert(value, type) }
        : failingOperation(`A condition must be true or false, but this is ${type.name}`, at),
    ),
  );
  return (row) => (read(row)?.value ?? null) as boolean | null;
}

function strictTruth(operand: Operand, operator: string, at: number): Truth {
  if (operand.type === BOOLEAN) return operand.evaluate as Truth;
  const read = typedReader(operand);
  return (row) => {
    const typed = read(row);
    if (typed === null || typed.type === BOOLEAN) return (typed?.value ?? null) as boolean | null;
    throw new ExpressionError(`${operator} needs true or false on both sides, but one is ${typed.type.name}`, at);
  };
}

function logical(operands: Operand[], evaluate: Truth): Operand {
  return { type: BOOLEAN, evaluate, constant: operands.every((operand) => operand.constant) };
}
