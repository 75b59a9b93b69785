import type { DataColumn } from '../../../../model/data-column';
import type { DataSet } from '../../../../model/data-set';
import type { DataTable } from '../../../../model/data-table';
import { setErrorAt } from '../../../../model/rows/row-errors';
import { setRowState, writeOriginal } from '../../../../model/rows/versions';
import { MODIFIED } from '../../../../storage/row-state';
import type { Value } from '../../../../values/value-type';
import { admitLoadedRows } from '../../../loaded-rows';
import { decodeName, DIFFGRAM } from '../../syntax/names';
import { attributeOf, type Tag } from '../../syntax/tags';
import type { XmlHandler } from '../../syntax/tokenizer';
import { elementsOf, TreeBuilder, type XmlElement } from '../../syntax/tree';
import { BlockRouter } from '../block-router';
import { RowAttributes } from './row-attributes';
import type { ExtraCollector } from '../extra-collector';
import { RowReader } from '../row-reader';
import type { Unplaced } from '../unplaced';

/** One block of rows, read into a set of its own. */
class Block {
  readonly attributes: Map<DataTable, RowAttributes>;
  readonly reader: RowReader;

  constructor(
    readonly set: DataSet,
    unplaced: Unplaced,
    extras?: ExtraCollector,
  ) {
    this.attributes = new Map(set.tables.items.map((table) => [table, new RowAttributes(table.name)]));
    const onRow = (table: DataTable, id: number, tag: Tag): void => this.attributesOf(table).note(id, tag);
    this.reader = new RowReader(set, unplaced, { rootIsRow: false, takesRowsAtClose: false, onRow, extras });
  }

  attributesOf(table: DataTable): RowAttributes {
    return this.attributes.get(table) ?? (this.attributes.get(this.set.tables.get(table.name)) as RowAttributes);
  }
}

/** Reads current rows, their earlier versions and their errors, and puts the three together. */
export class DiffGramReader {
  readonly handler: XmlHandler;
  private readonly current: Block;
  private readonly before: Block;
  private readonly errors = new TreeBuilder();

  constructor(
    set: DataSet,
    private readonly unplaced: Unplaced,
    private readonly isInferred: boolean,
    private readonly extras?: ExtraCollector,
  ) {
    this.before = new Block(set.clone(), unplaced);
    this.current = new Block(set, unplaced, extras);
    const handlers = { data: this.current.reader, before: this.before.reader, errors: this.errors };
    this.handler = new BlockRouter(
      (block) => handlers[block],
      () => unplaced.noteRemark(),
    );
  }

  finish(): void {
    const { current, before } = this;
    current.reader.linkNestedRows();
    before.reader.linkNestedRows();
    const positions = new Map<DataTable, Int32Array>();
    const earlier = new Map(current.set.tables.items.map((table) => [table, this.matchEarlierRows(table)]));
    for (const [table, rowAttributes] of current.attributes) {
      const order = rowOrder(rowAttributes.orders);
      const placeOf = new Int32Array(order.length);
      order.forEach((id, position) => {
        placeOf[id] = position;
      });
      positions.set(table, placeOf);
      admitLoadedRows(table, order);
      this.extras?.reorder(table, order);
      for (const [id, state] of rowAttributes.states) setRowState(table, placeOf[id], state);
      for (const [id, cells] of earlier.get(table) ?? [])
        for (const [column, value] of cells) writeOriginal(column, placeOf[id], value);
    }
    for (const element of this.errors.roots.flatMap(elementsOf)) this.applyErrors(element, positions);
  }

  /**
   * Pairs earlier rows with current ones, and returns the original values. An earlier row with no current one was
   * deleted, and joins the table as such.
   */
  private matchEarlierRows(table: DataTable): Map<number, [DataColumn, Value][]> {
    const now = this.current.attributesOf(table);
    const then = this.before.attributesOf(table);
    const originals = new Map<number, [DataColumn, Value][]>();
    then.orders.forEach((order, earlierId) => {
      const name = then.nameOf(earlierId);
      const currentId = name === undefined ? undefined : now.byName.get(name);
      const cells = this.earlierCells(table, earlierId, currentId);
      if (currentId !== undefined) {
        now.states.set(currentId, MODIFIED);
        originals.set(currentId, cells);
        return;
      }
      const id = table.store.allocate();
      for (const [column, value] of cells) column.store.vector.set(id, value);
      now.addDeleted(id, name, order);
    });
    return originals;
  }

  private earlierCells(table: DataTable, earlierId: number, currentId: number | undefined): [DataColumn, Value][] {
    const source = this.before.set.tables.get(table.name);
    const cells = new Map(
      table.columns.items.map((column, at) => [column, source.columns.get(at).store.vector.get(earlierId)]),
    );
    // Keys that inference generated are not in the file. A row keeps its current keys, or gets new ones.
    if (this.isInferred) {
      for (const column of table.columns) {
        if (column.dataType !== 'Int32' || this.before.attributesOf(table).hasHiddenValues) continue;
        if (currentId !== undefined) cells.set(column, column.store.vector.get(currentId));
        else cells.set(column, column.autoIncrement ? column.takeInitialValue() : this.parentKeyFor(column, earlierId));
      }
    }
    return [...cells].filter(([column]) => !column.isComputed);
  }

  private parentKeyFor(column: DataColumn, earlierId: number): Value {
    const relation = column.table.parentRelations.find(({ childColumns }) => childColumns.includes(column));
    const name = this.before.attributesOf(column.table).parents.get(earlierId) ?? '';
    const parent = relation && this.current.attributesOf(relation.parentTable).byName.get(name);
    return relation && parent !== undefined ? relation.parentColumns[0].store.vector.get(parent) : null;
  }

  private applyErrors(element: XmlElement, positions: Map<DataTable, Int32Array>): void {
    const table = this.current.set.tables.tryGet(decodeName(element.local));
    const id = table
      ? this.current.attributesOf(table).byName.get(attributeOf(element, 'id', DIFFGRAM) ?? '')
      : undefined;
    if (!table || id === undefined)
      return this.unplaced.note(`an error of a <${element.name}> that is not in the file`);
    const row = (positions.get(table) as Int32Array)[id];
    setErrorAt(table, row, null, attributeOf(element, 'Error', DIFFGRAM) ?? '');
    for (const cell of elementsOf(element)) {
      const column = table.columns.tryGet(decodeName(cell.local));
      if (column) setErrorAt(table, row, column, attributeOf(cell, 'Error', DIFFGRAM) ?? '');
      else this.unplaced.note(`an error of <${cell.name}> in <${element.name}>`);
    }
  }
}

/** Row ids by their msdata:rowOrder. A row that has none stays after the one before it. */
function rowOrder(orders: readonly number[]): number[] {
  let last = -1;
  const keys = orders.map((order) => {
    if (!Number.isNaN(order)) last = order;
    return last;
  });
  const ids = keys.map((_, id) => id);
  return keys.every((key, id) => id === 0 || keys[id - 1] <= key) ? ids : ids.sort((a, b) => keys[a] - keys[b]);
}
