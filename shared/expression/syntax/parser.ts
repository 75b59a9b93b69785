import { ExpressionError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { BOOLEAN } from '../../values/types/boolean';
import { STRING } from '../../values/types/text';
import { quoted, suggestion } from '../../values/wording';
import { dateLiteral, numberLiteral } from './literals';
import { type Token, tokenize } from './tokens';
import {
  AGGREGATE_NAMES,
  type AggregateName,
  type ArithmeticOperator,
  childrenOf,
  type ComparisonOperator,
  type Hop,
  type Node,
  type Reference,
  referencesOf,
} from './tree';

const WORD_OPERATORS = ['AND', 'OR', 'NOT', 'LIKE', 'IN', 'IS'];
export const RESERVED_WORDS = new Set([...WORD_OPERATORS, 'BETWEEN', 'CHILD', 'PARENT', 'TRUE', 'FALSE', 'NULL']);
const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

/** For an aggregate that was given a row's own values: what combines those instead. */
const ROW_EQUIVALENTS: Partial<Record<AggregateName | 'Join', string>> = {
  Min: 'Least',
  Max: 'Greatest',
  Join: 'Concat',
  Sum: "'+'",
};

/** Reads an expression of the DataColumn.Expression language. Blank text gives null. */
export function parseExpression(source: string): Node | null {
  const tokens = tokenize(source);
  if (tokens.length === 1) return null;
  const tree = new Parser(tokens).whole();
  checkHeight(tree);
  return tree;
}

/** Each method reads one level of precedence, from the loosest to the tightest. */
class Parser {
  private position = 0;
  private depth = 0;
  private aggregateDepth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Node {
    const node = this.or();
    if (this.next.kind !== 'end') throw this.missingOperator();
    return node;
  }

  private or(): Node {
    return this.nested(() => this.run('or', () => this.run('and', () => this.not())));
  }

  /** A run of ANDs or ORs is one flat node, so that thousands of terms need no deep recursion. */
  private run(kind: 'and' | 'or', operand: () => Node): Node {
    const operands = [operand()];
    const at = this.next.start;
    while (this.take(kind.toUpperCase())) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands, at };
  }

  private not(): Node {
    const at = this.next.start;
    return this.take('NOT') ? { kind: 'not', operand: this.nested(() => this.not()), at } : this.comparison();
  }

  private comparison(): Node {
    let left = this.sum();
    for (;;) {
      const at = this.next.start;
      const operator = this.take(...COMPARISONS) as ComparisonOperator | undefined;
      if (operator) left = { kind: 'comparison', operator, left, right: this.sum(), at };
      else if (this.sees('IS', 'NOT', 'LIKE', 'IN', 'BETWEEN')) left = this.wordTest(left, at);
      else return left;
    }
  }

  private wordTest(operand: Node, at: number): Node {
    const isNullTest = this.take('IS');
    const negated = this.take('NOT');
    let test: Node;
    if (isNullTest) {
      this.expect('NULL', 'IS must be followed by NULL or NOT NULL');
      test = { kind: 'isNull', operand, at };
    } else if (this.take('LIKE')) {
      test = { kind: 'like', left: operand, right: this.sum(), at };
    } else if (this.take('IN')) {
      this.expect('(', 'IN needs a list in brackets, such as IN (1, 2)');
      test = { kind: 'in', operand, items: this.list(), at };
    } else if (this.sees('BETWEEN')) {
      throw new ExpressionError('BETWEEN is not part of the language. Write x >= 1 AND x <= 5', this.next.start);
    } else {
      throw new ExpressionError('NOT here must be followed by LIKE or IN', this.next.start);
    }
    return negated ? { kind: 'not', operand: test, at } : test;
  }

  private sum(): Node {
    return this.arithmetic(['+', '-'], () => this.remainder());
  }

  /** Unlike most languages, this one binds `%` more loosely than `*` and `/`. */
  private remainder(): Node {
    return this.arithmetic(['%'], () => this.arithmetic(['*', '/'], () => this.signed()));
  }

  private arithmetic(operators: ArithmeticOperator[], operand: () => Node): Node {
    let left = operand();
    while (this.sees(...operators)) {
      const { text, start } = this.advance();
      left = { kind: 'arithmetic', operator: text as ArithmeticOperator, left, right: operand(), at: start };
    }
    return left;
  }

  private signed(): Node {
    if (this.sees('NOT')) return this.not();
    const at = this.next.start;
    const sign = this.take('+', '-');
    return sign ? { kind: 'sign', negative: sign === '-', operand: this.nested(() => this.signed()), at } : this.atom();
  }

  private atom(): Node {
    const at = this.next.start;
    if (this.take('(')) {
      const inner = this.or();
      this.close(at);
      return inner;
    }
    if (this.take('NULL')) return { kind: 'null', at };
    const truth = this.take('TRUE', 'FALSE');
    if (truth) return { kind: 'literal', type: BOOLEAN, value: truth === 'TRUE', at };
    if (this.sees('CHILD') && this.aggregateDepth === 0)
      throw new ExpressionError('Child needs an aggregate, such as Sum(Child.Price)', at);
    if (this.sees('PARENT', 'CHILD')) return { kind: 'column', reference: this.related(), at };
    if (this.sees('AND', 'OR') && this.tokens[this.position + 1].text === '(')
      throw new ExpressionError(
        `${this.next.text.toUpperCase()} stands between its conditions, as in a > 1 ${this.next.text.toUpperCase()} b < 2`,
        at,
      );
    if (this.next.kind === 'number') return numberLiteral(this.advance());
    if (this.next.kind === 'date') return dateLiteral(this.advance());
    if (this.next.kind === 'text') return { kind: 'literal', type: STRING, value: this.advance().text, at };

    const name = this.name('A value or a column name');
    if (!this.take('(')) return { kind: 'column', reference: { reach: 'row', column: name, hops: [] }, at };
    const aggregate = [...AGGREGATE_NAMES, 'Join' as const].find(
      (known) => known.toLowerCase() === name.text.toLowerCase(),
    );
    if (aggregate) return this.aggregate(aggregate, at);
    return { kind: 'call', name: name.text, operands: this.take(')') ? [] : this.list(), at };
  }

  private aggregate(name: AggregateName | 'Join', at: number): Node {
    const start = this.position;
    this.aggregateDepth++;
    const operands = this.list();
    this.aggregateDepth--;
    const [first] = operands;
    const isBare =
      name !== 'Join' && operands.length === 1 && first.kind === 'column' && first.at === this.tokens[start].start;
    if (isBare && first.reference.reach === 'row')
      return { kind: 'aggregate', name, reference: { ...first.reference, reach: 'table' }, at };
    if (isBare && first.reference.reach === 'children' && first.reference.hops.length === 1)
      return { kind: 'aggregate', name, reference: first.reference, at };
    if (!operands.flatMap(referencesOf).some(({ reach }) => reach === 'children')) {
      const instead = ROW_EQUIVALENTS[name];
      const advice =
        instead && operands.length > 1
          ? `For the values of one row, use ${instead}`
          : 'To total a formula of this table, make it a column first';
      throw new ExpressionError(
        `${name} takes ${name === 'Join' ? '' : 'one column name, or '}a formula of Child columns. ${advice}`,
        first.at,
      );
    }
    const most = name === 'Join' ? 3 : 2;
    if (operands.length > most)
      throw new ExpressionError(`${name} takes one condition. Join several with AND`, operands[most].at);
    return { kind: 'total', name, operands, at };
  }

  /** Hops, each Parent or Child with an optional `(relation)` and a dot, and then a column. */
  private related(): Reference {
    const hops: Hop[] = [];
    while (this.sees('PARENT', 'CHILD')) {
      const reach = this.take('PARENT', 'CHILD') === 'PARENT' ? 'parent' : 'children';
      const at = this.next.start;
      if (reach === 'children' && hops.at(-1)?.reach === 'parent')
        throw new ExpressionError(
          "Child cannot follow Parent. Make that total a column of the parent's table",
          this.tokens[this.position - 1].start,
        );
      if (hops.length === LIMITS.expressionDepth)
        throw new ExpressionError(`A name may follow at most ${LIMITS.expressionDepth} relations`, at);
      const relation = this.take('(') ? this.name('The name of a relation') : undefined;
      if (relation) this.close(at);
      hops.push({ reach, relation, dot: this.next.start });
      this.expect('.', 'A dot and a column name must follow, as in Parent.Name');
    }
    return { reach: hops[0].reach, hops, column: this.name('A column name') };
  }

  /** Reads the items after an opening bracket, and the closing bracket. */
  private list(): Node[] {
    const openedAt = this.tokens[this.position - 1].start;
    const items = [this.or()];
    while (this.take(',')) items.push(this.or());
    this.close(openedAt);
    return items;
  }

  private name(wanted: string): Token {
    const { kind, text, start } = this.next;
    const isName = kind === 'word' ? !RESERVED_WORDS.has(text.toUpperCase()) : kind === 'name' && text !== '';
    if (isName) return this.advance();
    throw new ExpressionError(
      `${wanted} is missing ${kind === 'end' ? 'at the end' : `before ${quoted(text)}`}`,
      start,
    );
  }

  private close(openedAt: number): void {
    if (this.take(')')) return;
    throw this.next.kind === 'end'
      ? new ExpressionError('This bracket is never closed', openedAt, 'unclosed')
      : this.missingOperator();
  }

  private missingOperator(): ExpressionError {
    const { kind, text, start } = this.next;
    if (this.sees(')')) return new ExpressionError('This bracket was never opened', start);
    const previous = this.tokens[this.position - 1];
    const bracketed = previous.kind === 'word' ? ` If it is one name, write [${previous.text} ${text}].` : '';
    const near = kind === 'word' ? suggestion(text, WORD_OPERATORS) : '';
    const advice = kind === 'word' ? near || bracketed : '';
    const reason = `An operator is missing before ${quoted(text)}.${advice}`.replace(/\.$/, '');
    return new ExpressionError(reason, start, near ? 'misspelt' : undefined);
  }

  private nested(read: () => Node): Node {
    if (this.depth++ > LIMITS.expressionDepth) {
      throw new ExpressionError(`An expression may nest at most ${LIMITS.expressionDepth} levels`, this.next.start);
    }
    const node = read();
    this.depth--;
    return node;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private advance(): Token {
    return this.tokens[this.position++];
  }

  private sees(...spellings: string[]): boolean {
    const { kind, text } = this.next;
    return (kind === 'word' || kind === 'symbol') && spellings.includes(text.toUpperCase());
  }

  private take(...spellings: string[]): string | undefined {
    return this.sees(...spellings) ? this.advance().text.toUpperCase() : undefined;
  }

  private expect(spelling: string, complaint: string): void {
    if (!this.take(spelling)) throw new ExpressionError(complaint, this.next.start);
  }
}

function checkHeight(tree: Node): void {
  let level: readonly Node[] = [tree];
  for (let height = 0; level.length > 0; height++) {
    if (height > LIMITS.expressionHeight)
      throw new ExpressionError(`An expression may chain at most ${LIMITS.expressionHeight} operators`, level[0].at);
    level = level.flatMap(childrenOf);
  }
}
