import { DECIMAL } from '../values/types/decimal';
import { DOUBLE } from '../values/types/floats';
import { INT32, INT64, type IntegerType } from '../values/types/integers';
import { STRING } from '../values/types/text';
import { displayText, isNumeric, type ValueType } from '../values/value-type';
import { type Operand, possibleTypes, typedReader } from './operand';
import { applyOperation } from './operation';

/** The one type that holds whatever an operand may give. Null where that is unknown, or where it only gives null. */
export function resultType(operand: Operand): ValueType | null {
  const types = possibleTypes(operand);
  return types?.length ? sharedType(types) : null;
}

export function sharedType(types: readonly ValueType[]): ValueType {
  if (types.every((type) => type === types[0])) return types[0];
  return types.every(isNumeric) ? widestNumber(types) : STRING;
}

/** Int32, Int64, Decimal or Double: the first that holds all these types of number. */
export function widestNumber(types: readonly ValueType[]): ValueType {
  const fits = (wide: IntegerType): boolean =>
    types.every((type) => type.family === 'integer' && (type as IntegerType).max <= wide.max);
  if (types.some(({ family }) => family === 'float')) return DOUBLE;
  if (fits(INT32)) return INT32;
  return fits(INT64) ? INT64 : DECIMAL;
}

/** An operand with one type for all rows. Text is made as a cell shows it, where .NET's Convert has its own way. */
export function asType(operand: Operand, type: ValueType, at: number): Operand {
  if (operand.type === type) return operand;
  return withFixedType(
    applyOperation([operand], at, (from) => ({
      type,
      apply: (value) => {
        if (type === STRING) return displayText(from, value);
        return from.name === 'Single' && type === DOUBLE ? Number(from.format(value)) : type.convert(value, from);
      },
    })),
    type,
  );
}

/** Declares the type of an operand whose type varies by row in principle, but is known to be always `type`. */
export function withFixedType(operand: Operand, type: ValueType): Operand {
  if (operand.type) return operand;
  const read = typedReader(operand);
  return { type, constant: operand.constant, evaluate: (row) => read(row)?.value ?? null };
}
