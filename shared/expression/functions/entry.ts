import { ExpressionError } from '../../values/errors';
import { textReader } from '../../values/reading/typed-text';
import { INVARIANT_TYPING } from '../../values/reading/typing';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { STRING } from '../../values/types/text';
import { DATE_TIME } from '../../values/types/times';
import { isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import type { Operand, Scope } from '../operand';
import { applyOperation } from '../operation';
import { asType, resultType, widestNumber, withFixedType } from '../result-type';

/** What completion and the reference page say of a function. */
export interface FunctionHelp {
  readonly name: string;
  /** A parameter that ends in `?` may be left out, and one that ends in `…` may be repeated. */
  readonly parameters: readonly string[];
  readonly help: string;
  /** A formula, and its result as a cell shows it. A test runs each. */
  readonly example: readonly [formula: string, result: string];
  /** Whether System.Data has the function too, with the same answers. */
  readonly isInDotNet?: boolean;
}

export interface ExpressionFunction extends FunctionHelp {
  /** Whether the function catches the errors of its first argument, as IfError does. */
  readonly guards?: boolean;
  /** Arguments that were left out are missing from `operands`. */
  compile(operands: Operand[], call: Call): Operand;
}

/** One use of a function, with ways to take its arguments as it needs them. */
export class Call {
  /** @param isGuarded Whether the call stands in the first argument of IfError. */
  constructor(
    readonly name: string,
    readonly at: number,
    readonly scope: Scope,
    private readonly isGuarded: boolean,
  ) {}

  /** An operand that applies a function to the arguments' values, and is null wherever any argument is null. */
  apply<Values extends Present[]>(type: ValueType, operands: Operand[], apply: (...values: Values) => Value): Operand {
    return applyOperation(operands, this.at, () => ({ type, apply: apply as (...values: Present[]) => Value }));
  }

  /** The argument as an Int32, Int64, Decimal or Double. Text is read as a number. */
  number(operand: Operand): Operand & { type: ValueType } {
    const type = resultType(operand) ?? DECIMAL;
    if (type === STRING)
      return this.apply(
        DECIMAL,
        [this.text(operand)],
        (text: string) => numberIn(text) ?? this.nothingFound(),
      ) as Operand & { type: ValueType };
    if (!isNumeric(type) && type.family !== 'boolean')
      throw this.fault(
        `needs a number, not ${type.name}${type.family === 'text' ? '' : '. For the time between dates, use DateDiff'}`,
      );
    const wide = isNumeric(type) ? widestNumber([type]) : DECIMAL;
    return { ...asType(operand, wide, this.at), type: wide };
  }

  double(operand: Operand): Operand {
    return asType(this.number(operand), DOUBLE, this.at);
  }

  /** A count or a position, as a Double without its fraction. */
  whole(operand: Operand | undefined, otherwise = 0): Operand {
    if (!operand) return { type: DOUBLE, constant: true, evaluate: () => otherwise };
    return this.apply(DOUBLE, [this.double(operand)], (number: number) => {
      if (Number.isNaN(number)) throw this.fault('needs a number, not NaN');
      return Math.trunc(number);
    });
  }

  /** The argument as the text that a cell shows. */
  text(operand: Operand): Operand {
    return asType(operand, STRING, this.at);
  }

  /** The argument as a DateTime or DateTimeOffset. Text is read as a date. */
  date(operand: Operand): Operand & { type: ValueType } {
    const type = resultType(operand) ?? DATE_TIME;
    if (type === STRING)
      return this.apply(
        DATE_TIME,
        [this.text(operand)],
        (text: string) => dateIn(text) ?? this.nothingFound(),
      ) as Operand & { type: ValueType };
    if (!type.name.startsWith('DateTime'))
      throw this.fault(`needs a date, not ${type.name}. Write one as #2024-01-31#`);
    return { ...withFixedType(asType(operand, type, this.at), type), type };
  }

  /**
   * The result where Excel gives an error for finding nothing. One such row must not stop a whole column, so the result
   * is null, except inside IfError.
   */
  nothingFound(): null {
    if (this.isGuarded) throw this.fault('finds nothing');
    return null;
  }

  fault(complaint: string): ExpressionError {
    return new ExpressionError(`${this.name} ${complaint}`, this.at);
  }
}

export const numberIn: (text: string) => Value = textReader({ type: DECIMAL, neighbours: () => [] }, INVARIANT_TYPING);
const dateIn: (text: string) => Value = textReader({ type: DATE_TIME, neighbours: () => [] }, INVARIANT_TYPING);
