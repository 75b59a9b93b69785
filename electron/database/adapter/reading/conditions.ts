import { likeParts } from '../../../../shared/expression/like';
import { parseExpression } from '../../../../shared/expression/syntax/parser';
import type { Node, NodeOf } from '../../../../shared/expression/syntax/tree';
import { ExpressionError } from '../../../../shared/values/errors';
import { attempt } from '../../../../shared/values/reading/spelling';
import { typeNamed } from '../../../../shared/values/type-list';
import { isNumeric } from '../../../../shared/values/value-type';
import { quoted, suggestion } from '../../../../shared/values/wording';
import { nameAmong } from '../mapping';
import type { FilterDialect, Provider, SourceColumn, SourceTable, Statement, Stored } from '../provider';
import { chunksOf, quoteIdentifier } from '../sql';

/** A database takes 32,766 parameters, and SQLite 1,000 ORs. */
const MOST_KEYS = 20_000;
const MOST_WIDE_KEYS = 400;
const FUNCTIONS: Record<string, string | undefined> = {
  len: 'length',
  upper: 'upper',
  lower: 'lower',
  trim: 'trim',
  abs: 'abs',
  isnull: 'coalesce',
  coalesce: 'coalesce',
};

/** A condition: the columns must have one of the keys. */
export interface KeyTest {
  readonly columns: readonly string[];
  readonly keys: readonly (readonly Stored[])[];
}

/** The part of a provider that writes a filter. */
export type Filtering = Pick<Provider, 'dialect' | 'encode'>;
type Filtered = Pick<SourceTable, 'name' | 'columns'>;

/** Splits keys into tests, each small enough for one statement. */
export function keyTests(columns: readonly string[], keys: KeyTest['keys']): KeyTest[] {
  return Array.from(chunksOf(keys, columns.length > 1 ? MOST_WIDE_KEYS : MOST_KEYS), (some) => ({
    columns,
    keys: some,
  }));
}

/** A filter of the expression language, and some keys, as what follows WHERE. Texts and dates become parameters. */
export function conditionFor(provider: Filtering, table: Filtered, filter = '', test?: KeyTest): Statement | undefined {
  const tree = parseExpression(filter);
  if (!tree && !test) return undefined;
  const writer = new ConditionWriter(provider, provider.dialect, table);
  const parts = [tree && writer.sql(tree), test && writer.having(test)];
  return { sql: parts.filter(Boolean).join(' AND '), parameters: writer.parameters };
}

class ConditionWriter {
  readonly parameters: Stored[] = [];

  constructor(
    private readonly provider: Filtering,
    private readonly dialect: FilterDialect,
    private readonly table: Filtered,
  ) {}

  having({ columns, keys }: KeyTest): string {
    const names = columns.map(quoteIdentifier);
    if (names.length === 1) return `${names[0]} IN (${keys.map(([value]) => this.parameter(value)).join(', ')})`;
    const tests = keys.map((key) => names.map((name, at) => `${name} = ${this.parameter(key[at])}`).join(' AND '));
    return `(${tests.join(' OR ')})`;
  }

  /** @param beside The column that the node is compared with, whose type a literal takes. */
  sql(node: Node, beside?: SourceColumn): string {
    switch (node.kind) {
      case 'null':
        return 'NULL';
      case 'literal':
        return this.literal(node, beside);
      case 'column':
        return this.dialect.comparable(quoteIdentifier(this.columnOf(node).name), this.columnOf(node));
      case 'sign':
        return `(${node.negative ? '-' : '+'} ${this.sql(node.operand)})`;
      case 'not':
        return `(NOT ${this.sql(node.operand)})`;
      case 'isNull':
        return `(${node.operand.kind === 'column' ? quoteIdentifier(this.columnOf(node.operand).name) : this.sql(node.operand)} IS NULL)`;
      case 'and':
      case 'or':
        return `(${node.operands.map((one) => this.sql(one)).join(` ${node.kind.toUpperCase()} `)})`;
      case 'in':
        return `(${this.sql(node.operand)} IN (${node.items.map((one) => this.sql(one, this.columnIn(node.operand))).join(', ')}))`;
      case 'comparison':
        return `(${this.sql(node.left, this.columnIn(node.right))} ${node.operator} ${this.sql(node.right, this.columnIn(node.left))})`;
      case 'arithmetic':
        return this.arithmetic(node);
      case 'like':
        if (node.right.kind !== 'literal' || typeof node.right.value !== 'string')
          return refuse(node, 'LIKE without a plain text');
        return this.like(node.left, likeParts(node.right.value, node.at));
      case 'call':
        return this.call(node);
      default:
        return refuse(node, 'an aggregate');
    }
  }

  private readonly parameter = (value: Stored): string => this.dialect.parameter(this.parameters.push(value));

  private literal({ type, value, at }: NodeOf<'literal'>, beside: SourceColumn | undefined): string {
    const wanted = beside?.type && typeNamed(beside.type);
    if (typeof value === 'boolean') return String(value).toUpperCase();
    // A number's digits are safe in a statement, and there they keep their own type. But 12.3 is not the Single 12.3.
    if (isNumeric(type) && (!wanted || (isNumeric(wanted) && wanted.name !== 'Single'))) return type.format(value);
    if (!beside || !wanted) return this.parameter(type.format(value));
    // A date without an offset is left for the database to place in its own zone.
    const own = wanted.name === 'DateTimeOffset' ? typeNamed('DateTime') : wanted;
    const converted = attempt(() => own.convert(value, type));
    if (converted === undefined)
      throw new ExpressionError(`${quoted(type.format(value))} is no value of ${beside.name}`, at);
    return this.dialect.comparable(this.parameter(this.provider.encode(converted, own.name, beside)), beside);
  }

  private like(operand: Node, pattern: Parameters<FilterDialect['like']>[2]): string {
    const ignoresCase = this.columnIn(operand)?.textRule === 'ignoresCase';
    const folded = (sql: string): string => (ignoresCase ? `lower(${sql})` : sql);
    return `(${this.dialect.like(folded(this.sql(operand)), (text) => folded(this.parameter(text)), pattern)})`;
  }

  private arithmetic(node: NodeOf<'arithmetic'>): string {
    const isText = (one: Node): boolean =>
      (one.kind === 'literal' ? one.type.name : this.columnIn(one)?.type) === 'String';
    if (isText(node.left) || isText(node.right)) return refuse(node, 'texts that are joined');
    // A database would divide whole numbers without a fraction.
    return `(${this.sql(node.left)} ${node.operator === '/' ? '* 1.0 /' : node.operator} ${this.sql(node.right)})`;
  }

  private call(node: NodeOf<'call'>): string {
    const name = node.name.toLowerCase();
    const operands = node.operands.map((one) => this.sql(one));
    if ((name === 'year' || name === 'month' || name === 'day') && operands.length === 1)
      return this.dialect.datePart(operands[0], name);
    return Object.hasOwn(FUNCTIONS, name) ? `${FUNCTIONS[name]}(${operands.join(', ')})` : refuse(node, node.name);
  }

  private columnIn(node: Node): SourceColumn | undefined {
    return node.kind === 'column' ? this.columnOf(node) : undefined;
  }

  private columnOf(node: NodeOf<'column'>): SourceColumn {
    const { hops, column } = node.reference;
    if (hops.length > 0) refuse(node, "another table's column");
    const names = this.table.columns.map(({ name }) => name);
    const found = this.table.columns[names.indexOf(nameAmong(names, column.text) ?? '')] as SourceColumn | undefined;
    if (found) return found;
    const lack = `${quoted(this.table.name)} has no column ${quoted(column.text)}.${suggestion(column.text, names)}`;
    throw new ExpressionError(lack.replace(/\.$/, ''), column.start);
  }
}

function refuse({ at }: Node, what: string): never {
  throw new ExpressionError(`A filter that runs in the database cannot use ${what}`, at);
}
