import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { holdsMarkup, XML_ANNOTATION } from '../schema/annotations';
import { HIDDEN_PREFIX } from '../schema/infer-schema';
import { type XmlSpelling, xmlSpellingOf } from '../schema/xml-values';
import { decodeName, encodeName, MSDATA } from '../syntax/names';
import type { XmlName } from '../syntax/tags';
import { FastCells } from '../../text/fast-cells';

/** Finds things by an XML name, however that name was escaped. */
export class ByXmlName<T> {
  private readonly entries = new Map<string, [uri: string, item: T][]>();

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  add(name: string, uri: string, item: T): void {
    const key = encodeName(name);
    this.entries.set(key, [...(this.entries.get(key) ?? []), [uri, item]]);
  }

  get({ local, uri }: XmlName): T | undefined {
    for (const entry of this.named(local)) if (entry[0] === uri) return entry[1];
    return undefined;
  }

  /** The namespace in which this name would have been found. */
  expectedNamespace({ local }: XmlName): string | undefined {
    return this.named(local)[0]?.[0];
  }

  private named(local: string): [uri: string, item: T][] {
    return (
      this.entries.get(local) ??
      (/^[A-Za-z][A-Za-z\d]*$/.test(local) ? undefined : this.entries.get(encodeName(decodeName(local)))) ??
      []
    );
  }
}

export interface ColumnSlot {
  readonly column: DataColumn;
  readonly spelling: XmlSpelling;
  readonly holdsMarkup: boolean;
  readonly ordinal: number;
  readonly fastPath: FastCells | undefined;
  /** The tag that the column's element last had, and the column whose element came next. */
  tag?: XmlName;
  successor?: ColumnSlot;
}

/** Where each node of a table's element goes. */
export class TableMap {
  readonly elements = new ByXmlName<ColumnSlot>();
  readonly attributes = new ByXmlName<ColumnSlot>();
  readonly text: ColumnSlot | undefined;
  /**
   * The columns that get their default or next number when the file gives nothing, as in .NET. The others stay null.
   */
  readonly defaulted: ColumnSlot[];
  readonly namespace: string;
  private readonly givenByDepth: Int32Array[] = [];
  private last: ColumnSlot | undefined;

  constructor(readonly table: DataTable) {
    this.namespace = table.namespace;
    const slots = table.columns.items.map((column, ordinal): ColumnSlot => ({
      column,
      spelling: xmlSpellingOf(column.valueType, column.annotations[XML_ANNOTATION.xsdType]),
      holdsMarkup: holdsMarkup(column),
      ordinal,
      fastPath: column.isComputed || column.autoIncrement ? undefined : new FastCells(column.store.vector),
      tag: undefined,
      successor: undefined,
    }));
    for (const slot of slots) {
      const { annotations, columnMapping } = slot.column;
      const name = annotations[XML_ANNOTATION.localName] ?? slot.column.name;
      if (columnMapping === 'Element') this.elements.add(name, slot.column.namespace, slot);
      if (columnMapping === 'Attribute') this.attributes.add(name, slot.column.namespace, slot);
      if (columnMapping === 'Hidden') this.attributes.add(HIDDEN_PREFIX + name, MSDATA, slot);
    }
    this.text = slots.find(({ column }) => column.columnMapping === 'SimpleContent');
    this.defaulted = slots.filter(
      ({ column }) => takesDefaultWhenMissing(column) && (column.autoIncrement || column.defaultValue !== null),
    );
  }

  /** `elements.get`, with no look-up while the elements come in the order that they did before. */
  cellFor(tag: XmlName): ColumnSlot | undefined {
    const { last } = this;
    if (last?.successor?.tag === tag) {
      this.last = last.successor;
      return this.last;
    }
    const slot = this.elements.get(tag);
    if (slot) slot.tag = tag;
    if (last) last.successor = slot;
    this.last = slot;
    return slot;
  }

  /**
   * The array in which a row notes the columns that it has given. Rows at one depth never overlap, so they share it.
   */
  givenAt(depth: number): Int32Array {
    this.givenByDepth[depth] ??= new Int32Array(this.table.columns.count).fill(-1);
    return this.givenByDepth[depth];
  }
}

export function takesDefaultWhenMissing(column: DataColumn): boolean {
  return !column.isComputed && (!column.allowNull || column.autoIncrement || column.columnMapping === 'Hidden');
}
