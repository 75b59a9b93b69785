import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { HAS_CURRENT } from '../../../storage/row-state';
import { FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { quoted } from '../../../values/wording';
import type { WriteProgress } from '../../write-progress';
import { attribute } from '../syntax/escape';
import type { ExtraQueue, ExtraWriter } from './extra-writer';
import type { NestedPlace } from '../xml-form';
import { columnsMapped, nestedChildren, nestedParents } from './layout';
import { RowMarkup, type RowMarkupOptions } from './row-markup';
import type { Piece } from '../../text/encode';
import { rowBytes, type RowAttributeWriter } from './row-bytes';
import { FEW_ROWS } from '../../text/fast-bytes';

/** Room for an envelope around the deepest row, so that what is written can be read again. */
const DEEPEST_ROW = LIMITS.fileDepth - 16;

interface TablePlan {
  readonly markup: RowMarkup;
  readonly parents: readonly DataRelation[];
  readonly children: readonly DataRelation[];
  /** For each of `children` whose rows do not come last: the name of the column that they stand before. */
  readonly places: ReadonlyMap<DataRelation, string>;
  written: number;
}

/** What a file has beyond its rows' values. */
interface RowDetails {
  readonly extras?: ExtraWriter;
  readonly marks?: RowAttributeWriter;
  readonly nestedPlaces?: readonly NestedPlace[];
}

interface Child {
  readonly relation: DataRelation;
  readonly plan: TablePlan;
  readonly row: number;
}

/** Writes a set's current rows, each nested one inside its parent. */
export class RowWriter {
  private readonly plans: Map<DataTable, TablePlan>;
  private readonly extras: ExtraWriter | undefined;
  private readonly marks: RowAttributeWriter | undefined;

  constructor(
    set: DataSet,
    options: RowMarkupOptions,
    private readonly progress: WriteProgress,
    { extras, marks, nestedPlaces = [] }: RowDetails,
  ) {
    this.extras = extras;
    this.marks = marks;
    const planOf = (table: DataTable): TablePlan => ({
      markup: new RowMarkup(table, options),
      parents: nestedParents(table),
      children: nestedChildren(table),
      places: placesIn(table, nestedPlaces),
      written: 0,
    });
    this.plans = new Map(set.tables.items.map((table) => [table, planOf(table)]));
  }

  /** @param indent A line end and the spaces after it. */
  *all(namespace: string | undefined, indent: string): Generator<string> {
    for (const plan of this.plans.values()) yield* this.roots(plan, namespace, indent);
    yield* this.ending(indent);
  }

  /** `all` for a UTF-8 file. Large, flat tables come as bytes. */
  *allAsUtf8(namespace: string | undefined, indent: string): Generator<Piece> {
    for (const plan of this.plans.values()) {
      const { markup, parents, children } = plan;
      const rows = markup.table.store.scan(HAS_CURRENT);
      const isFlat = parents.length + children.length === 0 && markup.hasOnlyElements;
      if (rows.length < FEW_ROWS || !isFlat || this.extras?.concerns(markup.table)) {
        yield* this.roots(plan, namespace, indent);
        continue;
      }
      yield* rowBytes(markup, rows, declaration(markup, namespace), indent, this.progress, this.marks);
      plan.written = rows.length;
    }
    yield* this.ending(indent);
  }

  private *roots(plan: TablePlan, namespace: string | undefined, indent: string): Generator<string> {
    const { table } = plan.markup;
    for (const row of table.store.rowsIn(HAS_CURRENT)) {
      if (plan.parents.length > 0 && containerOf(plan, row)) continue;
      const before = this.extras?.root.before(table, indent, row);
      if (before) yield before;
      if (plan.children.length > 0) yield* this.tree(plan, row, namespace, indent, 0);
      else yield plan.markup.element(row, this.begin(plan, row, namespace), indent, this.extras?.inside(table, row));
    }
  }

  private *ending(indent: string): Generator<string> {
    if (this.extras) yield this.extras.root.rest(indent);
    for (const [table, { written }] of this.plans) {
      if (written === table.store.count(HAS_CURRENT)) continue;
      throw new FileFormatError(
        `Rows of ${quoted(table.name)} are their own ancestors, so they cannot be written nested. Save as JSON.`,
      );
    }
  }

  private *tree(
    plan: TablePlan,
    row: number,
    namespace: string | undefined,
    indent: string,
    depth: number,
  ): Generator<string> {
    const { markup } = plan;
    const { name, table } = markup;
    if (depth > DEEPEST_ROW)
      throw new FileFormatError(
        `Rows of ${quoted(table.name)} are nested more than ${DEEPEST_ROW} deep. Save as JSON.`,
      );
    const children = plan.children.flatMap((relation) => {
      const childPlan = this.plans.get(relation.childTable) as TablePlan;
      const isWrittenHere = (child: number): boolean => {
        const container = containerOf(childPlan, child);
        return container?.relation === relation && container.parent === row;
      };
      return relation.link
        .childrenOf(row)
        .filter(isWrittenHere)
        .map((child): Child => ({ relation, plan: childPlan, row: child }));
    });
    const queue = this.extras?.inside(table, row);
    const extra = this.begin(plan, row, namespace);
    if (children.length === 0) {
      yield markup.element(row, extra, indent, queue);
      return;
    }

    const inner = `${indent}  `;
    const before = (column: string | undefined): Child[] =>
      children.filter(({ relation }) => plan.places.get(relation) === column);
    let text = `${markup.startTag(row, extra, indent, queue)}>`;
    for (const { column, part } of markup.cellsAt(indent)) {
      if (plan.places.size > 0) {
        yield text;
        text = '';
        yield* this.nested(before(column.name), markup.namespace, inner, depth + 1, queue);
      }
      text += (queue?.before(column, inner) ?? '') + part(row);
    }
    yield text;
    yield* this.nested(before(undefined), markup.namespace, inner, depth + 1, queue);
    yield `${queue?.rest(inner) ?? ''}${indent}</${name}>`;
  }

  private *nested(
    children: readonly Child[],
    namespace: string,
    indent: string,
    depth: number,
    queue: ExtraQueue | undefined,
  ): Generator<string> {
    for (const { plan, row } of children) {
      if (queue) yield queue.before(plan.markup.table, indent, row);
      yield* this.tree(plan, row, namespace, indent, depth);
    }
  }

  /** Counts a row as written. Returns the attributes of its element that are no cells. */
  private begin(plan: TablePlan, row: number, namespace: string | undefined): string {
    const { markup } = plan;
    plan.written++;
    this.progress.rows++;
    return (this.marks?.textOf(markup.table, row) ?? '') + declaration(markup, namespace);
  }
}

function placesIn(table: DataTable, places: readonly NestedPlace[]): Map<DataRelation, string> {
  const isCell = (name: string): boolean => columnsMapped(table, 'Element').some((column) => column.name === name);
  const inTable = places.filter(({ parent, before }) => parent === table.name && isCell(before));
  return new Map(
    nestedChildren(table).flatMap((relation) => {
      const place = inTable.find(({ child }) => child === relation.childTable.name);
      return place ? [[relation, place.before] as const] : [];
    }),
  );
}

function declaration({ namespace }: RowMarkup, outer: string | undefined): string {
  return attribute('xmlns', namespace === outer ? undefined : namespace);
}

/** The one parent that a row is written in, though it may have several. A row that is its own parent has none. */
function containerOf({ parents }: TablePlan, row: number): { relation: DataRelation; parent: number } | undefined {
  for (const relation of parents) {
    const [parent] = relation.link.parentsOf(row);
    if (parent !== undefined && !(parent === row && relation.parentTable === relation.childTable))
      return { relation, parent };
  }
  return undefined;
}
