import { ArgumentError, DataError } from '../../values/errors';
import { coerce } from '../../values/type-list';
import type { Present, Value } from '../../values/value-type';
import { bindExpression } from '../computed/binding';
import type { DataColumn } from '../data-column';
import { oneOf } from '../arguments/options';
import { perSchema } from '../per-schema';

/** What a column's values must satisfy, beyond System.Data's own constraints. A null always passes. */
export interface ColumnRules {
  minimum?: Present;
  maximum?: Present;
  /** What happens to a value beyond a bound: `Refuse`, the default, throws, and `Clamp` replaces it by the bound. */
  outOfRange?: 'Refuse' | 'Clamp';
  allowedValues?: readonly Present[];
  check?: CheckRule;
}

/** A condition that each row must satisfy, kept with one of its columns. */
export interface CheckRule {
  /** A condition on the row. It fails when it is false, and not when it is null. */
  expression: string;
  /** What the user is told when the condition fails. */
  message?: string;
  /**
   * What happens to a failing row: `Refuse`, the default, throws, and `Mark` stores it with the message as the cell's
   * error.
   */
  onFailure?: 'Refuse' | 'Mark';
}

/** Rules are stored as extended properties under these names, so that .NET still loads the file. */
export const RULE_PROPERTIES = {
  minimum: 'Rowhouse_Minimum',
  maximum: 'Rowhouse_Maximum',
  outOfRange: 'Rowhouse_OutOfRange',
  allowedValues: 'Rowhouse_AllowedValues',
  check: 'Rowhouse_Check',
  message: 'Rowhouse_CheckMessage',
  onFailure: 'Rowhouse_CheckFailure',
} as const;

export function isRuleProperty(name: string): boolean {
  return Object.values<string>(RULE_PROPERTIES).includes(name);
}

/** A column's rules. Where a file holds ones that make no sense, none apply and `fault` says why. */
export const storedRules = perSchema((column: DataColumn): { rules: ColumnRules; fault?: DataError } => {
  try {
    return { rules: readRules(column) };
  } catch (error) {
    if (error instanceof DataError) return { rules: {}, fault: error };
    throw error;
  }
});

function readRules(column: DataColumn): ColumnRules {
  const text = (rule: keyof typeof RULE_PROPERTIES): string | undefined =>
    column.extendedProperties.get(RULE_PROPERTIES[rule]);
  const { valueType, table } = column;
  const rules: ColumnRules = {};
  for (const bound of ['minimum', 'maximum'] as const) {
    const given = text(bound);
    if (given !== undefined) rules[bound] = valueType.parse(given);
  }
  const { minimum, maximum } = rules;
  if (
    minimum !== undefined &&
    maximum !== undefined &&
    valueType.compare(minimum, maximum, table.store.collation) > 0
  ) {
    throw new ArgumentError(`The minimum of ${column.path} is above its maximum.`);
  }
  const outOfRange = text('outOfRange');
  const allowed = text('allowedValues');
  const expression = text('check');
  const message = text('message');
  if (outOfRange) rules.outOfRange = oneOf(['Refuse', 'Clamp'] as const, outOfRange, 'outOfRange');
  if (allowed !== undefined) rules.allowedValues = textList(allowed).map((item) => valueType.parse(item));
  if (expression && bindExpression(table, expression)) {
    rules.check = {
      expression,
      onFailure: oneOf(['Refuse', 'Mark'] as const, text('onFailure') ?? 'Refuse', 'onFailure'),
    };
    if (message) rules.check.message = message;
  }
  return rules;
}

/** The column's extended properties with these rules in place of its present ones. */
export function propertiesWithRules(column: DataColumn, rules: ColumnRules): [string, string][] {
  const { valueType } = column;
  const format = (value: Value | undefined): string | undefined => {
    const converted = coerce(value, valueType);
    return converted === null ? undefined : valueType.format(converted);
  };
  const texts: [string, string | undefined][] = [
    [RULE_PROPERTIES.minimum, format(rules.minimum)],
    [RULE_PROPERTIES.maximum, format(rules.maximum)],
    [RULE_PROPERTIES.outOfRange, rules.outOfRange],
    [
      RULE_PROPERTIES.allowedValues,
      rules.allowedValues && JSON.stringify(rules.allowedValues.flatMap((value) => format(value) ?? [])),
    ],
    [RULE_PROPERTIES.check, rules.check?.expression],
    [RULE_PROPERTIES.message, rules.check?.message],
    [RULE_PROPERTIES.onFailure, rules.check?.onFailure],
  ];
  const others = [...column.extendedProperties].filter(([name]) => !isRuleProperty(name));
  return [...others, ...texts.filter((entry): entry is [string, string] => entry[1] !== undefined)];
}

export function clamped(column: DataColumn, value: Value): Value {
  if (value === null || column.extendedProperties.count === 0) return value;
  const { minimum, maximum, outOfRange } = column.rules;
  if (outOfRange !== 'Clamp' || Number.isNaN(value)) return value;
  const order = (bound: Present): number => column.valueType.compare(value, bound, column.table.store.collation);
  if (minimum !== undefined && order(minimum) < 0) return minimum;
  return maximum !== undefined && order(maximum) > 0 ? maximum : value;
}

function textList(json: string): string[] {
  try {
    const list: unknown = JSON.parse(json);
    if (Array.isArray(list) && list.every((item) => typeof item === 'string')) return list;
  } catch {
    // The message below covers text that is not JSON, too.
  }
  throw new ArgumentError(`${RULE_PROPERTIES.allowedValues} must be a JSON list of texts, such as ["a","b"].`);
}
