import { ExpressionError } from '../values/errors';
import { aggregate } from './aggregates/aggregates';
import { arithmetic, negation } from './arithmetic';
import { compared, membership } from './comparison';
import { Call } from './functions/entry';
import { functionFor } from './functions/function-list';
import { like } from './like';
import { conjunction, disjunction, negated, nullTest } from './logic';
import { applied, NULL_OPERAND, type Operand, type Scope } from './operand';
import { binary } from './promotion';
import { total } from './aggregates/totals';
import type { Node, NodeOf } from './syntax/tree';
import { isNumeric } from '../values/value-type';
import { blockArithmetic } from './blocks';

/** Fewer tests are quicker on blocks of numbers. */
const WORTH_A_LIST = 8;

/** Turns a tree into closures, settling each operator for the types of its operands. It is guarded inside IfError. */
export function compile(node: Node, scope: Scope, isGuarded = false): Operand {
  const { at } = node;
  const { collation } = scope;
  const part = (child: Node): Operand => compile(child, scope, isGuarded);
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
      return applied([part(node.operand)], at, (type) => negation(type, node.negative, at));
    case 'not':
      return negated(part(node.operand), at);
    case 'isNull':
      return nullTest(part(node.operand));
    case 'arithmetic': {
      const a = part(node.left);
      const b = part(node.right);
      const result = binary(a, b, at, (left, right) => arithmetic(node.operator, left, right, at));
      const areNumbers = [a, b].every(({ type }) => type && isNumeric(type));
      return areNumbers ? { ...result, numbers: blockArithmetic(node.operator, a, b, result.type) } : result;
    }
    case 'comparison':
    case 'like': {
      const a = part(node.left);
      const b = part(node.right);
      const textRule = a.collation ?? b.collation ?? collation;
      if (node.kind === 'comparison') return compared(node.operator, a, b, textRule, at);
      return binary(a, b, at, (left, right) => like(left.type, right.type, textRule, at));
    }
    case 'in': {
      const operand = part(node.operand);
      return membership(operand, constants(node.items, scope), operand.collation ?? collation, at);
    }
    case 'and':
      return conjunction(withLists('<>', node.operands, scope).map(part), at);
    case 'or':
      return disjunction(withLists('=', node.operands, scope).map(part), at);
    case 'call': {
      const found = functionFor(node);
      const operands = node.operands.map((child, place) =>
        compile(child, scope, isGuarded || (!!found.guards && place === 0)),
      );
      return found.compile(operands, new Call(found.name, at, scope, isGuarded));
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
  if (operator === '<>' && operands.length < WORTH_A_LIST) return [...operands];
  const result: Node[] = [];
  let run: { column: string; items: Node[] } | undefined;
  for (const operand of operands) {
    const test = operand.kind === 'comparison' && operand.operator === operator ? inOwnType(operand, scope) : undefined;
    if (test && test.column.reference.column.text === run?.column) {
      run.items.push(test.literal);
      continue;
    }
    run = test && { column: test.column.reference.column.text, items: [test.literal] };
    const list: Node | undefined = test &&
      run && { kind: 'in', operand: test.column, items: run.items, at: operand.at };
    result.push(list && operator === '<>' ? { kind: 'not', operand: list, at: operand.at } : (list ?? operand));
  }
  return result;
}

function inOwnType(node: NodeOf<'comparison'>, scope: Scope): { column: NodeOf<'column'>; literal: Node } | undefined {
  const { left, right } = node;
  if (left.kind !== 'column' || left.reference.reach !== 'row' || right.kind !== 'literal') return undefined;
  const { type } = scope.column(left.reference);
  const isWhole = type?.family === 'integer';
  const fits = right.type === type || (isWhole && right.type.name === 'Int32');
  return fits ? { column: left, literal: right } : undefined;
}
