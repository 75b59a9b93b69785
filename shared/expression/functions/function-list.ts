import { ExpressionError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import { SYNONYMS } from '../syntax/mistakes';
import { childrenOf, type Node, type NodeOf } from '../syntax/tree';
import { AGGREGATES } from './aggregate-help';
import { DATE_FUNCTIONS } from './dates';
import { DOT_NET_FUNCTIONS } from './dot-net';
import type { ExpressionFunction, FunctionHelp } from './entry';
import { LOGIC_FUNCTIONS } from './logic';
import { NUMBER_FUNCTIONS } from './numbers';
import { TEXT_FUNCTIONS } from './text';

const SCALARS = {
  Numbers: NUMBER_FUNCTIONS,
  Text: TEXT_FUNCTIONS,
  Dates: DATE_FUNCTIONS,
  Logic: LOGIC_FUNCTIONS,
  'Those of .NET': DOT_NET_FUNCTIONS,
};

/** Every function, under the heading that the reference page gives it. */
export const FUNCTION_GROUPS: Readonly<Record<string, readonly FunctionHelp[]>> = {
  ...SCALARS,
  Aggregates: AGGREGATES,
};
export const FUNCTIONS = Object.values(FUNCTION_GROUPS).flat();

const BY_NAME = new Map(
  Object.values(SCALARS).flatMap((group) => group.map((entry) => [entry.name.toLowerCase(), entry] as const)),
);

/** What to use for some of Excel's names. */
const IN_EXCEL: Readonly<Record<string, string | undefined>> = {
  ...SYNONYMS,
  days: 'DateDiff',
  edate: 'DateAdd',
  weeknum: 'IsoWeek',
  log: 'Log10',
  search: 'Find',
  replace: 'Substitute',
  textjoin: 'Join',
  ifs: 'Switch(true, condition, result, …)',
  isblank: 'IS NULL',
  sumif: 'Sum(Child.Price, condition)',
  countif: 'Count(Child.Id, condition)',
  vlookup: 'Parent.Name, over a relation',
  xlookup: 'Parent.Name, over a relation',
};

export function signatureOf({ name, parameters }: FunctionHelp): string {
  return `${name}(${parameters.map((parameter) => parameter.replace(/^(.*)\?$/, '[$1]')).join(', ')})`;
}

export function functionFor({ name, operands, at }: NodeOf<'call'>): ExpressionFunction {
  const definition = BY_NAME.get(name.toLowerCase());
  if (!definition) {
    const replacement = Object.hasOwn(IN_EXCEL, name.toLowerCase()) && IN_EXCEL[name.toLowerCase()];
    const near = replacement
      ? ` Use ${replacement}`
      : suggestion(
          name,
          FUNCTIONS.map((entry) => entry.name),
        );
    throw new ExpressionError(`There is no function ${quoted(name)}${near && `.${near}`}`, at, 'misspelt');
  }
  const { parameters } = definition;
  const least = parameters.filter((parameter) => !parameter.endsWith('?')).length;
  if (
    operands.length < least ||
    (operands.length > parameters.length && !parameters.some((parameter) => parameter.includes('…')))
  )
    throw new ExpressionError(`${definition.name} is written ${signatureOf(definition)}`, at);
  return definition;
}

/** Checks function names before column names, because an unknown function is the more helpful error. */
export function requireFunctions(node: Node): void {
  if (node.kind === 'call') functionFor(node);
  childrenOf(node).forEach(requireFunctions);
}

/** The names of the functions that an expression calls, in lower case. */
export function callsIn(node: Node): string[] {
  return [...(node.kind === 'call' ? [node.name.toLowerCase()] : []), ...childrenOf(node).flatMap(callsIn)];
}

/** Whether System.Data can work the expression out, and gives the same answer. */
export function isInDotNet(node: Node): boolean {
  if (node.kind === 'total' || ('reference' in node && node.reference.hops.length > 1)) return false;
  return (
    (node.kind !== 'call' || !!BY_NAME.get(node.name.toLowerCase())?.isInDotNet) && childrenOf(node).every(isInDotNet)
  );
}
