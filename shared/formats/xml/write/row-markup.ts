import { unlessItFails } from '../../../expression/operand';
import { type ColumnReader, versionReader } from '../../../model/computed/table-scope';
import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import type { StoredVersion } from '../../../storage/row-state';
import { ConversionError, FileFormatError } from '../../../values/errors';
import { typedOf } from '../../../values/types/object';
import type { Present } from '../../../values/value-type';
import { isWrittenAsValues } from '../formula-columns';
import { takesDefaultWhenMissing } from '../read/table-map';
import { holdsMarkup, XML_ANNOTATION } from '../schema/annotations';
import { HIDDEN_PREFIX } from '../schema/infer-schema';
import { xmlSpellingOf } from '../schema/xml-values';
import { typeForXsd, XSD_TYPES } from '../schema/xsd-types';
import { attribute, escapeText, isBlank } from '../syntax/escape';
import { encodeName, MSDATA, XML, XS, XSI } from '../syntax/names';
import { isWellFormed } from '../syntax/tree';
import type { ExtraQueue } from './extra-writer';
import { columnsMapped, qualified } from './layout';
import { isFreePrefix } from '../../../model/schema/xml-names';

const NIL = ` xsi:nil="true" xmlns:xsi="${XSI}"`;
const PRESERVE = ' xml:space="preserve"';

export interface RowMarkupOptions {
  readonly version: StoredVersion;
  readonly withHidden: boolean;
  /** No schema is written, so columns that inference had to rename go back to their names in the file. */
  readonly isSchemaless: boolean;
}

type Part = (row: number) => string;

export interface CellMarkup {
  readonly column: DataColumn;
  /** The start and end tags around an ordinary value. */
  readonly open: string;
  readonly close: string;
  /** The whole element, for any value. */
  readonly part: Part;
}

/** Writes the parts of one table's row elements. All that is the same for every row is worked out once. */
export class RowMarkup {
  readonly name: string;
  /** The start tag of a row, up to its attributes. */
  readonly start: string;
  readonly namespace: string;
  private readonly attributeParts: Part[];
  /** The markup of the cells, cached by the indent that is built into it. */
  private readonly cells = new Map<string, CellMarkup[]>();
  private readonly textPart: Part | undefined;

  constructor(
    readonly table: DataTable,
    private readonly options: RowMarkupOptions,
  ) {
    const { name, start } = qualified(table, encodeName(table.name));
    this.name = name;
    this.start = start;
    this.namespace = table.namespace;
    const attributes = options.withHidden
      ? columnsMapped(table, 'Attribute', 'Hidden')
      : columnsMapped(table, 'Attribute');
    this.attributeParts = attributes.map((column, at) => this.attributePart(column, at));
    const [text] = columnsMapped(table, 'SimpleContent');
    this.textPart = text && this.contentPart(text, this.name, true);
  }

  /** The element of a row that has no nested rows. */
  element(row: number, extra: string, indent: string, extras?: ExtraQueue): string {
    const start = this.startTag(row, extra, indent, extras);
    if (this.textPart) return start + this.textPart(row);
    let cells = '';
    for (const { column, part } of this.cellsAt(indent)) {
      if (extras) cells += extras.before(column, `${indent}  `);
      cells += part(row);
    }
    if (extras) cells += extras.rest(`${indent}  `);
    return cells === '' ? `${start} />` : `${start}>${cells}${indent}</${this.name}>`;
  }

  /** A row's start tag, without its closing bracket. */
  startTag(row: number, extra: string, indent: string, extras?: ExtraQueue): string {
    let text = indent + this.start + extra;
    for (const part of this.attributeParts) text += part(row);
    return extras ? text + extras.attributes : text;
  }

  get hasOnlyElements(): boolean {
    return this.attributeParts.length === 0 && !this.textPart;
  }

  cellsAt(indent: string): CellMarkup[] {
    const cached = this.cells.get(indent);
    if (cached) return cached;
    const cells = columnsMapped(this.table, 'Element').map((column) => this.cellMarkup(column, `${indent}  `));
    this.cells.set(indent, cells);
    return cells;
  }

  private attributePart(column: DataColumn, at: number): Part {
    const namespace = column.columnMapping === 'Hidden' ? '' : column.namespace;
    const { table } = this;
    const wanted = column.prefix;
    const sharing = wanted ? table.columns.items.filter(({ prefix }) => prefix === wanted) : [];
    const isTablePrefix = this.name.startsWith(`${wanted}:`);
    const isFree =
      isFreePrefix(wanted) &&
      !/^a\d+$/.test(wanted) &&
      [...sharing, ...(isTablePrefix ? [table] : [])].every((other) => other.namespace === namespace);
    let prefix = isFree ? wanted : `a${at}${table.prefix === `a${at}` ? '_' : ''}`;
    if (namespace === XML) prefix = 'xml';
    // Of the attributes that share a prefix, the first with a value declares it.
    const earlier = (isFree ? sharing.slice(0, sharing.indexOf(column)) : [])
      .filter(({ columnMapping }) => columnMapping === 'Attribute')
      .map((other) => this.readerOf(other));
    const local = this.nameOf(column);
    let name = namespace ? `${prefix}:${local}` : local;
    if (column.columnMapping === 'Hidden') name = `msdata:${HIDDEN_PREFIX}${local}`;
    const declaration = attribute(
      `xmlns:${prefix}`,
      namespace && namespace !== XML && !(isFree && isTablePrefix) ? namespace : undefined,
    );
    const read = this.readerOf(column);
    const format = formatterOf(column);
    return (row) => {
      const value = read(row);
      return value === null
        ? ''
        : attribute(name, format(value)) + (earlier.some((other) => other(row) !== null) ? '' : declaration);
    };
  }

  private cellMarkup(column: DataColumn, indent: string): CellMarkup {
    const { name, start: tag } = qualified(column, this.nameOf(column));
    const { namespace } = column;
    const start = `${indent}${tag}${attribute('xmlns', namespace === this.namespace ? undefined : namespace)}`;
    // A missing element would be read as the default or the next number, so such a null is spelled out.
    const spellsNull = takesDefaultWhenMissing(column) && (column.autoIncrement || column.defaultValue !== null);
    return { column, open: `${start}>`, close: `</${name}>`, part: this.contentPart(column, name, spellsNull, start) };
  }

  /** What follows an element's name and attributes, up to its end, after `start`. Nothing for a null. */
  private contentPart(column: DataColumn, name: string, spellsNull: boolean, start = ''): Part {
    const read = this.readerOf(column);
    const format = formatterOf(column);
    // `join` gives a flat string, where `+` would give a rope that V8 must follow again for every row.
    const open = [start, '>'].join('');
    const end = ['</', name, '>'].join('');
    const isObject = column.dataType === 'Object';
    const isText = isObject || column.valueType.family === 'text';
    const isMarkup = holdsMarkup(column);
    return (row) => {
      const value = read(row);
      if (value === null) return spellsNull ? `${start}${NIL} />` : '';
      const text = format(value);
      if (!isText && text !== '') return open + text + end;
      if (!isObject && !isMarkup && !isBlank(text)) return open + escapeText(text) + end;
      const type = isObject ? typeAttributes(value) : '';
      if (text === '') return `${start}${type} />`;
      const content = isMarkup && isWellFormed(text) ? text : escapeText(text);
      return `${start}${type}${isBlank(text) ? PRESERVE : ''}>${content}${end}`;
    };
  }

  private nameOf(column: DataColumn): string {
    return encodeName(
      (this.options.isSchemaless ? column.annotations[XML_ANNOTATION.localName] : undefined) ?? column.name,
    );
  }

  /** The original value of a computed column matters only where .NET takes it for an ordinary one. */
  private readerOf(column: DataColumn): ColumnReader {
    const read = versionReader(column, this.options.version);
    if (!column.isComputed || this.options.version !== 'Original') return read;
    return isWrittenAsValues(column) ? (row) => unlessItFails(() => read(row)) ?? null : () => null;
  }
}

function formatterOf(column: DataColumn): (value: Present) => string {
  const form = xmlSpellingOf(column.valueType, column.annotations[XML_ANNOTATION.xsdType]);
  return (value) => {
    try {
      return form.format(value);
    } catch (error) {
      throw error instanceof ConversionError ? new FileFormatError(`${column.path}: ${error.message}`) : error;
    }
  };
}

function typeAttributes(value: Present): string {
  const { name } = typedOf(value).type;
  if (typeForXsd(XSD_TYPES[name]) === name)
    return ` xsi:type="xs:${XSD_TYPES[name]}" xmlns:xs="${XS}" xmlns:xsi="${XSI}"`;
  return ` msdata:InstanceType="System.${name}" xmlns:msdata="${MSDATA}"`;
}
