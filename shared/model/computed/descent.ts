import {
  type Children,
  columnOperand,
  type Descent,
  type Group,
  type Operand,
  type Scope,
} from '../../expression/operand';
import type { Reference } from '../../expression/syntax/tree';
import { pulse } from '../../storage/pace';
import type { RowList } from '../../storage/row-list';
import type { Collation } from '../../values/collation';
import { ExpressionError } from '../../values/errors';
import type { DataRelation } from '../data-relation';
import type { Target } from './binding';
import type { TableScope } from './table-scope';

/** Walks from a row down to its children, or to theirs, and lets an expression read the rows on the way. */
export class DescentScope implements Scope, Descent {
  readonly scope = this;
  readonly collation: Collation;
  private readonly path: readonly DataRelation[];
  /** The row being visited at each depth. The first is the row that the aggregate is for. */
  private readonly cursor: number[] = [];
  private walks = 0;
  private readsOthers = false;

  constructor(
    private readonly outer: TableScope,
    references: readonly Reference[],
    at: number,
  ) {
    this.collation = outer.collation;
    const paths = references.map((reference) => downwardPart(outer.resolve(reference)));
    this.path = paths.reduce((longest, path) => (path.length > longest.length ? path : longest), []);
    if (this.path.length === 0)
      throw new ExpressionError('This aggregate needs a column of the children, such as Child.Price', at);
    const stray = paths.findIndex((path) => path.some((relation, depth) => relation !== this.path[depth]));
    if (stray >= 0)
      throw new ExpressionError(
        'One aggregate cannot go down two different relations. Make two, and add them',
        references[stray].column.start,
      );
  }

  forEach(row: number, visit: () => void): void {
    this.walks++;
    this.walk(0, row, visit);
  }

  children(): Children | undefined {
    const [{ link }] = this.path;
    const families = this.readsOthers || this.path.length > 1 ? undefined : this.outer.familiesOf(link);
    const visit = (child: number): void => {
      this.cursor[1] = child;
    };
    return families && { families, rowsFor: (row) => this.outer.childrenOf(link, row), visit };
  }

  column(reference: Reference): Operand {
    const target = this.outer.resolve(reference);
    const depth = downwardPart(target).length;
    this.readsOthers ||= depth === 0 || target.relations.length > depth;
    const { cursor } = this;
    if (depth === 0) {
      const { type, evaluate } = this.outer.column(reference);
      return { type, evaluate: () => evaluate(cursor[0]) };
    }
    const read = this.outer.readerUp(target.relations.slice(depth), target.column);
    return columnOperand(target.column.valueType, () => read(cursor[depth]));
  }

  /** A nested aggregate has the same value throughout a walk, and so is computed once for each walk. */
  group(reference: Reference): Group {
    const group = this.outer.group(reference);
    this.readsOthers = true;
    const rowsFor = (): RowList => group.rowsFor(this.cursor[0]);
    return { ...group, sums: undefined, families: undefined, rowsFor, revision: group.revision ?? (() => this.walks) };
  }

  descend(_references: readonly Reference[], at: number): never {
    throw new ExpressionError('This aggregate cannot stand inside another. Make it a column of its own', at);
  }

  now(): number {
    return this.outer.now();
  }

  private walk(depth: number, row: number, visit: () => void): void {
    pulse();
    this.cursor[depth] = row;
    if (depth === this.path.length) return visit();
    for (const child of this.outer.childrenOf(this.path[depth].link, row, depth === 0))
      this.walk(depth + 1, child, visit);
  }
}

function downwardPart({ reference, relations }: Target): DataRelation[] {
  return relations.filter((_, at) => reference.hops[at].reach === 'children');
}
