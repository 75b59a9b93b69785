import { ExpressionError } from '../../values/errors';
import { DECIMAL } from '../../values/types/decimal';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import type { Value } from '../../values/value-type';
import { aggregator, type Values } from './aggregates';
import { callsIn } from '../functions/function-list';
import { PartialAggregates } from './partial-aggregates';
import { withPosition } from '../syntax/literals';
import { condition } from '../logic';
import type { Operand, Scope } from '../operand';
import { asType, resultType } from '../result-type';
import { childrenOf, type Node, type NodeOf, type Reference } from '../syntax/tree';

/** An aggregate of an expression over child rows, perhaps with a condition. .NET has none of these. */
export function total(node: NodeOf<'total'>, scope: Scope, compile: (node: Node, scope: Scope) => Operand): Operand {
  const { name, at } = node;
  const descent = scope.descend(node.operands.flatMap(directReferences), at);
  const [given, ...rest] = node.operands.map((operand) => compile(operand, descent.scope));
  const separator = name === 'Join' ? rest.at(0) : undefined;
  const filter = name === 'Join' ? rest.at(1) : rest.at(0);
  const passes = filter && condition(filter, at);
  const givenType = name === 'Join' ? STRING : (resultType(given) ?? DECIMAL);
  // Unlike .NET's own Avg, this one gives the true mean of whole numbers.
  const type = name === 'Avg' && givenType.family === 'integer' ? DECIMAL : givenType;
  const { evaluate } = name === 'Count' ? given : asType(given, type, at);
  const valueIn = (row: number): Value => (!passes || passes(row) ? evaluate(row) : null);
  const valuesFor =
    (row: number): Values =>
    (visit) => {
      let count = 0;
      descent.forEach(row, () => {
        const value = valueIn(row);
        if (value === null) return;
        visit(value);
        count++;
      });
      return count;
    };
  if (separator && !separator.constant)
    throw new ExpressionError("The second argument of Join is the text between the values, such as ', '", at);
  const between = separator ? ((asType(separator, STRING, at).evaluate(0) as string | null) ?? '') : ', ';
  const reducer =
    name === 'Join'
      ? { type, reduce: (values: Values) => joined(values, between) }
      : aggregator(name, name === 'Count' ? INT32 : type, scope.collation);
  if (!reducer) throw new ExpressionError(`${name} does not work on ${type.name}`, at);
  const usesClock = callsIn(node).some((call) => call === 'today' || call === 'now');
  const children = usesClock ? undefined : descent.children();
  const valueAt = (child: number): Value => {
    children?.visit(child);
    return valueIn(child);
  };
  const partials =
    children && name !== 'Join'
      ? PartialAggregates.of(name, { type, valueAt }, children.families, scope.collation)
      : undefined;
  const reduce = (row: number): Value => {
    try {
      const incremental = children && partials?.valueFor(row, () => children.rowsFor(row));
      return incremental === undefined ? reducer.reduce(valuesFor(row)) : incremental;
    } catch (error) {
      throw withPosition(error, at);
    }
  };
  return { type: reducer.type, evaluate: reduce };
}

function joined(values: Values, between: string): Value {
  const texts: string[] = [];
  values((text) => {
    if (text !== '') texts.push(text as string);
  });
  return texts.length > 0 ? texts.join(between) : null;
}

/** The column references of a node, leaving out those that belong to a nested aggregate. */
function directReferences(node: Node): Reference[] {
  if (node.kind === 'column') return [node.reference];
  return node.kind === 'total' ? [] : childrenOf(node).flatMap(directReferences);
}
