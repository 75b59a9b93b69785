import { ExpressionError } from '../values/errors';
import { aggregate } from './aggregates/aggregates';
import { arithmetic, negation } from './arithmetic';
import { compileComparison, membership } from './comparison';
import { Call } from './functions/entry';
import { functionFor } from './functions/function-list';
import { like } from './like';
import { conjunction, disjunction, negated, nullTest } from './logic';
import { NULL_OPERAND, type Operand, type Scope } from './operand';
import { applyOperation } from './operation';
import { binary } from './promotion';
import { total } from './aggregates/totals';
import type { Node, NodeOf } from './syntax/tree';
import { isNumeric } from '../values/value-type';
import { blockArithmetic } from './blocks';

/** A run of fewer `<>` tests than this is quicker on blocks of numbers than as a list. */
const MIN_LIST_TESTS = 8;

/**
 * Turns a tree into closures, choosing each operator's implementation by the types of its operands.
 * @param isGuarded Whether the node stands in the first argument of IfError.
 */
export function compile(node: Node, scope: Scope, isGuarded = false): Operand {
  const { at } = node;
  const { collation } = scope;
  const compileChild = (child: Node): Operand => compile(child, scope, isGuarded);
  switch (node.kind) {
    case 'null':
      return NULL_OPERAND;
    case 'literal':
      return { type: node.type, evaluate: () => node.value, constant: true };
    case 'column':
      return scope.column(node.reference);
    case 'aggregate':
      return aggregate(node.name, scope.group(node.reference), collation, at);
    case 'total':
      return total(node, scope, (child, inner) => compile(child, inner, isGuarded));
    case 'sign':
      return applyOperation([compileChild(node.operand)], at, (type) => negation(type, node.negative, at));
    case 'not':
      return negated(compileChild(node.operand), at);
    case 'isNull':
      return nullTest(compileChild(node.operand));
    case 'arithmetic': {
      const a = compileChild(node.left);
      const b = compileChild(node.right);
      const result = binary(a, b, at, (left, right) => arithmetic(node.operator, left, right, at));
      const areNumbers = [a, b].every(({ type }) => type && isNumeric(type));
      return areNumbers ? { ...result, numbers: blockArithmetic(node.operator, a, b, result.type) } : result;
    }
    case 'comparison':
    case 'like': {
      const a = compileChild(node.left);
      const b = compileChild(node.right);
      const textRule = a.collation ?? b.collation ?? collation;
      if (node.kind === 'comparison') return compileComparison(node.operator, a, b, textRule, at);
      return binary(a, b, at, (left, right) => like(left.type, right.type, textRule, at));
    }
    case 'in': {
      const operand = compileChild(node.operand);
      return membership(operand, constants(node.items, scope), operand.collation ?? collation, at);
    }
    case 'and':
      return conjunction(withLists('<>', node.operands, scope).map(compileChild), at);
    case 'or':
      return disjunction(withLists('=', node.operands, scope).map(compileChild), at);
    case 'call': {
      const definition = functionFor(node);
      const operands = node.operands.map((child, place) =>
        compile(child, scope, isGuarded || (!!definition.guards && place === 0)),
      );
      return definition.compile(operands, new Call(definition.name, at, scope, isGuarded));
    }
  }
}

function constants(items: readonly Node[], scope: Scope): Operand[] {
  return items.map((item) => {
    const operand = compile(item, scope);
    if (!operand.constant) throw new ExpressionError('The list after IN may hold only fixed values', item.at);
    return operand;
  });
}

/** `Id = 1 OR Id = 2` becomes `Id IN (1, 2)`, and `<>` with AND its opposite, so that a row costs one look-up and not thousands. */
function withLists(operator: '=' | '<>', operands: readonly Node[], scope: Scope): Node[] {
  if (operator === '<>' && operands.length < MIN_LIST_TESTS) return [...operands];
  const result: Node[] = [];
  let run: { column: string; items: Node[] } | undefined;
  for (const operand of operands) {
    const test =
      operand.kind === 'comparison' && operand.operator === operator ? columnAndLiteral(operand, scope) : undefined;
    if (test && test.column.reference.column.text === run?.column) {
      run.items.push(test.literal);
      continue;
    }
    if (!test) {
      run = undefined;
      result.push(operand);
      continue;
    }
    run = { column: test.column.reference.column.text, items: [test.literal] };
    const list: Node = { kind: 'in', operand: test.column, items: run.items, at: operand.at };
    result.push(operator === '<>' ? { kind: 'not', operand: list, at: operand.at } : list);
  }
  return result;
}

/** The two sides of a comparison, if it is between a column and a literal of that column's type. */
function columnAndLiteral(
  node: NodeOf<'comparison'>,
  scope: Scope,
): { column: NodeOf<'column'>; literal: Node } | undefined {
  const { left, right } = node;
  if (left.kind !== 'column' || left.reference.reach !== 'row' || right.kind !== 'literal') return undefined;
  const { type } = scope.column(left.reference);
  const isWhole = type?.family === 'integer';
  const fits = right.type === type || (isWhole && right.type.name === 'Int32');
  return fits ? { column: left, literal: right } : undefined;
}
