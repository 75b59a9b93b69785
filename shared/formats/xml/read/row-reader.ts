import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { isTooSparse, tooSparse } from '../../cell-limits';
import { isMarkupAttribute } from '../schema/infer-schema';
import { isBlank } from '../syntax/escape';
import { XML, XSI } from '../syntax/names';
import { attributeOf, type Tag, type XmlAttribute } from '../syntax/tags';
import type { XmlHandler } from '../syntax/tokenizer';
import { serialize, TreeBuilder } from '../syntax/tree';
import { cellValue } from './cell-reader';
import { ElementOrder, type Siblings } from './element-order';
import type { ExtraCollector, ReadRow } from './extra-collector';
import { ByXmlName, type ColumnSlot, TableMap } from './table-map';
import type { Unplaced } from './unplaced';

interface OpenRow extends ReadRow {
  readonly map: TableMap;
  /** For each column, the id of the latest row that gave it a value. */
  readonly given: Int32Array;
}

/** The state of one open element. */
interface Frame extends Siblings {
  tag: Tag;
  /** The innermost row that this element is, or is in. */
  row: OpenRow | undefined;
  isRow: boolean;
  slot: ColumnSlot | undefined;
  text: string;
  keepsSpace: boolean;
  /** Something inside the element found a place, so the element itself is only a wrapper. */
  isUsed: boolean;
  /** The element is inside a cell, or repeats a cell, so nothing in it can have a place. */
  isLost: boolean;
  /** The element contains a row, at any depth. */
  holdsRows: boolean;
  /** For an element that has no place: where it starts, and how many unplaced values came before it. */
  start: number;
  unplacedBefore: number;
}

export interface RowReaderOptions {
  readonly rootIsRow: boolean;
  /** With a schema, .NET takes a row when its element closes; without one, when it opens. That orders self-nested rows. */
  readonly takesRowsAtClose: boolean;
  readonly onRow?: (table: DataTable, id: number, tag: Tag) => void;
  /** Collects what the schema has no place for, so that a save can keep it. */
  readonly extras?: ExtraCollector;
}

/** Reads the elements of a data set straight into its column vectors. The rows are left detached. */
export class RowReader implements XmlHandler {
  /** For each self-nested table, its rows in the order that .NET gives them. */
  readonly closingOrder = new Map<DataTable, number[]>();
  readonly order = new ElementOrder();
  private readonly tables = new ByXmlName<TableMap>();
  private readonly frames: Frame[] = [];
  private depth = 0;
  /** How many cells the rows so far have, and how many of those the file spells out. */
  private cellCount = 0;
  private valueCount = 0;
  private markup: TreeBuilder | undefined;
  /** The relation of each nested row. `rows` has two ids for each: the parent's, then the row's own. */
  private readonly nestings = { relations: [] as DataRelation[], rows: [] as number[] };
  private readonly nestedRelations: DataRelation[];

  constructor(
    set: DataSet,
    private readonly unplaced: Unplaced,
    private readonly options: RowReaderOptions,
  ) {
    for (const table of set.tables) {
      const map = new TableMap(table);
      this.tables.add(table.name, map.namespace, map);
    }
    this.nestedRelations = set.relations.items.filter((relation) => relation.nested);
    if (options.takesRowsAtClose) {
      for (const { parentTable, childTable } of this.nestedRelations) {
        if (parentTable === childTable) this.closingOrder.set(childTable, []);
      }
    }
  }

  open(tag: Tag): void {
    if (this.markup) return this.markup.open(tag);
    const outer = this.depth > 0 ? this.frames[this.depth - 1] : undefined;
    const frame = this.push(tag, outer);
    if (tag.attributes.length > 0 && !this.options.takesRowsAtClose) this.noteTypeMarkup(tag);
    if (!outer && !this.options.rootIsRow) {
      for (const attribute of tag.attributes) if (!isMarkupAttribute(attribute)) this.keepAttribute(attribute, frame);
      return;
    }
    if (frame.isLost) return;
    // A row may be inside a wrapper, but a cell belongs to the element that it is directly in.
    const slot = outer?.isRow ? frame.row?.map.elements.get(tag) : undefined;
    if (slot && outer?.row) this.order.noteCell(outer, outer.row.table, slot.ordinal);
    if (slot) return this.openCell(frame, slot);
    const map = this.tables.get(tag);
    if (map && outer) this.order.noteRow(outer, outer.row?.table, map.table);
    if (map) return this.openRow(frame, map);
    frame.start = this.options.extras?.tagStart ?? 0;
    frame.unplacedBefore = this.unplaced.total;
  }

  remark(start: number, end: number): void {
    const { row } = this.frames[this.depth - 1];
    const extras = this.extrasIn(row);
    if (extras) extras.addRemark([start, end], row);
    else this.unplaced.noteRemark();
  }

  text(text: string, isCData: boolean): void {
    if (this.markup) return this.markup.text(text);
    const frame = this.frames[this.depth - 1];
    if (isCData || frame.keepsSpace || !isBlank(text)) frame.text += text;
    else if (frame.slot?.column.dataType === 'String' && !/[\r\n]/.test(text))
      this.unplaced.unkept.add('values that are only spaces');
  }

  leaf(tag: Tag, source: string, start: number, end: number): boolean {
    const frame = this.depth > 0 && !this.markup ? this.frames[this.depth - 1] : undefined;
    const slot = frame?.isRow ? frame.row?.map.cellFor(tag) : undefined;
    if (!frame?.row || !slot || slot.holdsMarkup || frame.row.given[slot.ordinal] === frame.row.id) return false;
    const { id, given } = frame.row;
    this.order.noteCell(frame, frame.row.table, slot.ordinal);
    this.placeExtrasBefore(slot, frame.row);
    if (slot.fastPath?.read(source, start, end, id)) {
      given[slot.ordinal] = id;
      this.valueCount++;
    } else {
      this.store(frame.row, slot, source.slice(start, end), tag);
    }
    return true;
  }

  skipsBlanks(): boolean {
    const frame = this.depth > 0 && !this.markup ? this.frames[this.depth - 1] : undefined;
    return !!frame && !frame.keepsSpace && !frame.slot;
  }

  close(): void {
    const { markup } = this;
    markup?.close();
    if (markup?.isInside) return;
    const frame = this.frames[--this.depth];
    const outer = this.depth > 0 ? this.frames[this.depth - 1] : undefined;
    if (markup)
      frame.text = markup.roots[0].content.map((node) => serialize(node, new Map([['', frame.tag.uri]]))).join('');
    this.markup = undefined;
    if (frame.slot) this.store(frame.row as OpenRow, frame.slot, frame.text, frame.tag);
    else if (frame.isRow) this.closeRow(frame);
    else this.closeOther(frame, outer);
    if (outer && !frame.isLost) outer.isUsed = true;
    if (outer && (frame.isRow || frame.holdsRows)) outer.holdsRows = true;
  }

  /** Gives nested rows their parent's key. It waits for the end, since a parent's key may come after its children. */
  linkNestedRows(): void {
    const { relations, rows } = this.nestings;
    relations.forEach(({ parentColumns, childColumns }, at) => {
      childColumns.forEach(({ store }, place) =>
        store.vector.set(rows[at * 2 + 1], parentColumns[place].store.vector.get(rows[at * 2])),
      );
    });
  }

  /** Frames are reused, since there is one for every element of the file. */
  private push(tag: Tag, outer: Frame | undefined): Frame {
    this.frames[this.depth] ??= {} as Frame;
    const frame = this.frames[this.depth++];
    const space = tag.attributes.length > 0 ? attributeOf(tag, 'space', XML) : undefined;
    frame.tag = tag;
    frame.row = outer?.row;
    frame.isRow = false;
    frame.isUsed = false;
    frame.holdsRows = false;
    frame.start = 0;
    frame.unplacedBefore = 0;
    frame.slot = undefined;
    frame.tables = undefined;
    frame.lastOrdinal = -1;
    frame.text = '';
    frame.keepsSpace = space === undefined ? (outer?.keepsSpace ?? false) : space === 'preserve';
    frame.isLost = outer !== undefined && (outer.isLost || outer.slot !== undefined);
    return frame;
  }

  private openCell(frame: Frame, slot: ColumnSlot): void {
    const row = frame.row as OpenRow;
    frame.isLost = row.given[slot.ordinal] === row.id;
    if (frame.isLost) return;
    frame.slot = slot;
    this.placeExtrasBefore(slot, row);
    if (frame.tag.attributes.length > 0) this.noteAttributes(frame.tag);
    if (!slot.holdsMarkup) return;
    this.markup = new TreeBuilder();
    this.markup.open(frame.tag);
  }

  private openRow(frame: Frame, map: TableMap): void {
    const { table } = map;
    this.cellCount += table.columns.count;
    if (isTooSparse(this.cellCount, this.valueCount)) throw tooSparse(table.name);
    const parent = frame.row;
    const row: OpenRow = { table, map, id: table.store.allocate(), given: map.givenAt(this.depth) };
    const { extras } = this.options;
    if (extras?.isWaiting) extras.place(parent, { beforeRow: row });
    frame.row = row;
    frame.isRow = true;
    for (const attribute of frame.tag.attributes) {
      const slot = map.attributes.isEmpty ? undefined : map.attributes.get(attribute);
      if (slot) this.store(row, slot, attribute.value);
      else if (!isMarkupAttribute(attribute)) this.keepAttribute(attribute, frame);
    }
    // Hidden keys are numbered now, parents first. Any other column's element may be still to come.
    if (!this.options.takesRowsAtClose) this.fillDefaults(row, true);
    const relation =
      parent &&
      this.nestedRelations.find((nested) => nested.parentTable === parent.map.table && nested.childTable === table);
    if (parent && relation) {
      this.nestings.relations.push(relation);
      this.nestings.rows.push(parent.id, row.id);
    }
    this.options.onRow?.(table, row.id, frame.tag);
  }

  private closeRow({ row, text, tag }: Frame): void {
    const { map, id } = row as OpenRow;
    if (map.text && (text !== '' || map.text.column.dataType === 'String'))
      this.store(row as OpenRow, map.text, text, tag);
    else if (!isBlank(text)) this.unplaced.note(`text directly inside <${tag.name}>`);
    this.fillDefaults(row as OpenRow);
    if (this.closingOrder.size > 0) this.closingOrder.get(map.table)?.push(id);
  }

  private closeOther(frame: Frame, outer: Frame | undefined): void {
    const { tag, row, start, unplacedBefore } = frame;
    this.noteUnplaced(frame, outer);
    if (!outer || frame.isLost) return;
    if (frame.holdsRows) this.unplaced.unkept.add(`<${tag.name}> around rows`);
    else this.extrasIn(row)?.addElement(tag, start, this.unplaced.total - unplacedBefore, row);
  }

  private noteUnplaced({ tag, text, isUsed, isLost, row }: Frame, outer: Frame | undefined): void {
    if (!outer || isUsed) {
      if (!isBlank(text)) this.unplaced.note(`text directly inside <${tag.name}>`);
      if (outer) this.noteAttributes(tag);
      return;
    }
    const expected =
      isLost || (row && !outer.isRow)
        ? undefined
        : (row?.map.elements.expectedNamespace(tag) ?? this.tables.expectedNamespace(tag));
    const reason = expected === undefined ? '' : ` (its namespace is '${tag.uri}', but the schema's is '${expected}')`;
    const isRepeat = isLost && !outer.isLost && !outer.slot;
    this.unplaced.note(`${isRepeat ? 'a second ' : ''}<${tag.name}> in <${outer.tag.name}>${reason}`);
  }

  private keepAttribute(attribute: XmlAttribute, { tag, row }: Frame): void {
    this.unplaced.note(`the attribute ${attribute.name} of <${tag.name}>`);
    // A prefixed attribute would need a declaration, which could clash with those of the row's own attributes.
    if (attribute.uri === '' || attribute.uri === XML) this.options.extras?.addAttribute(attribute, row);
  }

  /** A row whose content is one value has no room for anything else. */
  private extrasIn(row: OpenRow | undefined): ExtraCollector | undefined {
    return row?.map.text ? undefined : this.options.extras;
  }

  private placeExtrasBefore({ ordinal }: ColumnSlot, row: OpenRow): void {
    const { extras } = this.options;
    if (extras?.isWaiting) extras.place(row, { beforeColumn: ordinal });
  }

  private store(row: OpenRow, slot: ColumnSlot, text: string, tag?: Tag): void {
    const { column } = slot;
    row.given[slot.ordinal] = row.id;
    this.valueCount++;
    if (column.isComputed) return;
    const value = cellValue(slot, text, tag);
    if (value === undefined) return this.unplaced.noteBlank(column, row.id);
    column.store.vector.set(row.id, value);
    if (column.autoIncrement) column.counter.notice(value);
  }

  private fillDefaults({ map, id, given }: OpenRow, onlyHidden = false): void {
    for (const slot of map.defaulted) {
      if (onlyHidden && slot.column.columnMapping !== 'Hidden') continue;
      if (given[slot.ordinal] !== id) slot.column.store.vector.set(id, slot.column.takeInitialValue());
      given[slot.ordinal] = id;
    }
  }

  /** Notes that a save will lose xsi:type and xsi:nil. Only with a schema are they written again where they matter. */
  private noteTypeMarkup({ attributes }: Tag): void {
    for (const { uri, local } of attributes)
      if (uri === XSI && (local === 'type' || local === 'nil')) this.unplaced.unkept.add(`xsi:${local} attributes`);
  }

  private noteAttributes(tag: Tag): void {
    for (const attribute of tag.attributes)
      if (!isMarkupAttribute(attribute)) this.unplaced.note(`the attribute ${attribute.name} of <${tag.name}>`);
  }
}
