import type { Present, ValueType } from '../../values/value-type';
import type { Token } from './tokens';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export const AGGREGATE_NAMES = ['Sum', 'Avg', 'Min', 'Max', 'Count', 'StDev', 'Var'] as const;
export type AggregateName = (typeof AGGREGATE_NAMES)[number];

/** One step along a relation: `Parent(Placed).` or `Child.` */
export interface Hop {
  readonly reach: 'parent' | 'children';
  readonly relation?: Token;
  /** The offset of the dot that ends the hop. */
  readonly dot: number;
}

/** A column as an expression names it: its own row's, its parent's, its children's or the whole table's. */
export interface Reference {
  /** The reach of the first hop, if there are hops. */
  readonly reach: 'row' | 'parent' | 'children' | 'table';
  readonly column: Token;
  /** Hops to children come before hops to parents. */
  readonly hops: readonly Hop[];
}

export type Node = { readonly at: number } & (
  | { readonly kind: 'null' }
  | { readonly kind: 'literal'; readonly type: ValueType; readonly value: Present }
  | { readonly kind: 'column'; readonly reference: Reference }
  | { readonly kind: 'aggregate'; readonly name: AggregateName; readonly reference: Reference }
  /** An aggregate that .NET lacks: of an expression, over several hops, or with a condition. */
  | { readonly kind: 'total'; readonly name: AggregateName | 'Join'; readonly operands: readonly Node[] }
  | { readonly kind: 'sign'; readonly negative: boolean; readonly operand: Node }
  | { readonly kind: 'not' | 'isNull'; readonly operand: Node }
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly left: Node; readonly right: Node }
  | { readonly kind: 'comparison'; readonly operator: ComparisonOperator; readonly left: Node; readonly right: Node }
  | { readonly kind: 'like'; readonly left: Node; readonly right: Node }
  | { readonly kind: 'in'; readonly operand: Node; readonly items: readonly Node[] }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Node[] }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Node[] }
);

export type NodeOf<K extends Node['kind']> = Node & { readonly kind: K };

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'in') return [node.operand, ...node.items];
  if ('operands' in node) return node.operands;
  if ('operand' in node) return [node.operand];
  return 'left' in node ? [node.left, node.right] : [];
}

/** Every column that an expression names, from left to right. */
export function referencesOf(node: Node): Reference[] {
  return 'reference' in node ? [node.reference] : childrenOf(node).flatMap(referencesOf);
}
