import type { MappingType } from '../../../model/arguments/options';
import type { ColumnDescription, SetDescription, TableDescription } from '../../../model/transfer/description';
import { LimitError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { counted } from '../../../values/wording';
import { CellTally } from '../../cell-limits';
import { addNestingKeys, freeName } from '../../nesting-keys';
import { isBlank } from '../syntax/escape';
import { decodeName, DIFFGRAM, MSDATA, XML, XS, XSI } from '../syntax/names';
import type { Tag, XmlName } from '../syntax/tags';
import type { XmlHandler } from '../syntax/tokenizer';
import { XML_ANNOTATION } from './annotations';

/** Attributes that say something about the XML, and are not data. */
export function isMarkupAttribute({ uri, local }: XmlName): boolean {
  return uri === XSI || uri === DIFFGRAM || uri === MSDATA || uri === XS || (uri === XML && local === 'space');
}

/** In a DiffGram, the value of a Hidden column is the attribute `msdata:hiddenName`. */
export const HIDDEN_PREFIX = 'hidden';

/** What has been seen of all the elements at one path. */
class Shape {
  readonly children: Shape[] = [];
  readonly byName = new Map<string, Shape>();
  readonly attributes = new Map<string, XmlName>();
  readonly hidden = new Set<string>();
  /** How many elements have this path, and how many attributes they have between them. */
  count = 0;
  attributeCount = 0;
  hasText = false;
  repeats = false;
  /** Whether the children have come in more than one order. */
  isUnordered = false;
  /** The number of the parent element in which such an element was last seen. */
  lastSeenIn = -1;

  constructor(
    readonly local: string,
    readonly uri: string,
  ) {}

  get isTable(): boolean {
    return this.repeats || this.children.length > 0 || this.attributes.size + this.hidden.size > 0;
  }
}

interface Visit {
  readonly shape: Shape;
  readonly number: number;
  /** The position of the latest child among the shape's children. */
  cursor: number;
}

/** Works out a schema from data, by .NET's rules. Every column is a String. */
export class Inference implements XmlHandler {
  private root: Shape | undefined;
  private readonly visits: Visit[] = [];
  private count = 0;
  private shapeCount = 0;

  /** @param isDiffGram If true, each block that is fed in is the data set, and each element in a block is a row. */
  constructor(private readonly isDiffGram: boolean) {}

  open(tag: Tag): void {
    const parent = this.visits.at(-1);
    this.root ??= new Shape(tag.local, tag.uri);
    const shape = parent ? this.childOf(parent, tag) : this.root;
    if (this.isDiffGram && this.visits.length === 1) shape.repeats = true;
    shape.count++;
    shape.attributeCount += tag.attributes.length;
    for (const attribute of tag.attributes) {
      if (attribute.uri === MSDATA && attribute.local.startsWith(HIDDEN_PREFIX))
        shape.hidden.add(attribute.local.slice(HIDDEN_PREFIX.length));
      else if (!isMarkupAttribute(attribute) && !shape.attributes.has(`${attribute.local} ${attribute.uri}`))
        shape.attributes.set(`${attribute.local} ${attribute.uri}`, attribute);
    }
    this.visits.push({ shape, number: this.count++, cursor: -1 });
  }

  text(text: string, isCData: boolean): void {
    const { shape } = this.visits[this.visits.length - 1];
    shape.hasText ||= isCData || !isBlank(text);
  }

  close(): void {
    this.visits.pop();
  }

  /** The root is the data set, unless it has attributes or columns of its own, which make it a row. */
  describe(): { description: SetDescription; rootIsRow: boolean } {
    const root = this.root ?? new Shape('NewDataSet', '');
    requireDenseEnough(root);
    const rootIsRow = !this.isDiffGram && (root.attributes.size > 0 || root.children.some((child) => !child.isTable));
    const isBlock = root.uri === DIFFGRAM;
    const name = rootIsRow || isBlock ? 'NewDataSet' : decodeName(root.local);
    const set: SetDescription = {
      name,
      namespace: isBlock ? (root.children[0]?.uri ?? '') : root.uri,
      tables: [],
      relations: [],
    };
    const nestings = new Map<string, [TableDescription, TableDescription]>();
    const hidden: [TableDescription, string][] = [];

    const visit = (shape: Shape): TableDescription => {
      const table = tableFor(set, shape);
      for (const child of shape.children) {
        if (!child.isTable) addColumn(table, child, 'Element', shape.uri);
        else nestings.set(`${shape.local} ${child.local}`, [table, visit(child)]);
      }
      for (const attribute of shape.attributes.values()) addColumn(table, attribute, 'Attribute', '');
      const holdsText =
        shape.hasText &&
        shape.children.length === 0 &&
        !table.columns.some(({ mapping }) => mapping === 'SimpleContent');
      if (holdsText)
        table.columns.push({
          name: freeName(`${table.name}_Text`, table.columns),
          type: 'String',
          mapping: 'SimpleContent',
        });
      for (const local of shape.hidden) hidden.push([table, decodeName(local)]);
      return table;
    };
    for (const shape of rootIsRow ? [root] : root.children) visit(shape);
    for (const [parent, child] of nestings.values()) {
      // As with <link> beside <atom:link>: a data set cannot have a column and a nested table of the same name.
      const twin = parent.columns.find((column) => column.name === child.name);
      if (twin) {
        twin.annotations = { [XML_ANNOTATION.localName]: twin.name, ...twin.annotations };
        twin.name = freeName(twin.name, [...parent.columns, ...set.tables]);
      }
      addNestingKeys(set, parent, child);
    }
    for (const [table, column] of hidden) {
      if (!table.columns.some((other) => other.name === column))
        table.columns.push({ name: column, type: 'String', mapping: 'Hidden' });
    }
    return { description: set, rootIsRow };
  }

  /** A new element takes its place after the one before it, so that columns keep the order of the file. */
  private childOf(parent: Visit, tag: Tag): Shape {
    const { children, byName } = parent.shape;
    const next = children[parent.cursor + 1] as Shape | undefined;
    let shape = next?.local === tag.local && next.uri === tag.uri ? next : byName.get(`${tag.local} ${tag.uri}`);
    if (!shape) {
      this.shapeCount++;
      if (children.length === LIMITS.columnsPerTable || this.shapeCount > LIMITS.columnsPerTable * 64) {
        throw new LimitError(
          `<${parent.shape.local}> has too many kinds of element. A table holds ${counted(LIMITS.columnsPerTable, 'column')}.`,
        );
      }
      shape = new Shape(tag.local, tag.uri);
      byName.set(`${tag.local} ${tag.uri}`, shape);
      children.splice(parent.shape.isUnordered ? children.length : parent.cursor + 1, 0, shape);
    }
    const position = shape === next ? parent.cursor + 1 : children.indexOf(shape);
    if (position < parent.cursor) parent.shape.isUnordered = true;
    if (shape.lastSeenIn === parent.number) shape.repeats = true;
    shape.lastSeenIn = parent.number;
    parent.cursor = position;
    return shape;
  }
}

/**
 * Refuses a file whose tables would be nearly all empty cells. Elements of one name count as one table, wherever they
 * stand.
 */
function requireDenseEnough(root: Shape): void {
  const tables = new Map<string, { rows: number; names: Set<string>; values: number }>();
  const visit = (shape: Shape): void => {
    const table = tables.get(shape.local) ?? { rows: 0, names: new Set(), values: 0 };
    tables.set(shape.local, table);
    table.rows += shape.count;
    table.values += shape.attributeCount;
    for (const name of [...shape.attributes.keys(), ...shape.hidden]) table.names.add(`@${name}`);
    for (const child of shape.children) {
      if (child.isTable) {
        visit(child);
      } else {
        table.names.add(`${child.local} ${child.uri}`);
        table.values += child.count;
      }
    }
  };
  visit(root);
  const tally = new CellTally('Each different name is a column, so where names are data, write them as values.');
  for (const [local, { rows, names, values }] of tables)
    tally.add(`The table of <${local}>`, { rows, columns: names.size, values });
  tally.requireDenseEnough();
}

function tableFor(set: SetDescription, { local, uri }: Shape): TableDescription {
  const name = decodeName(local);
  let table = set.tables.find((other) => other.name === name);
  if (!table) {
    const annotations = uri === set.namespace ? undefined : { [XML_ANNOTATION.namespace]: uri };
    table = { name, annotations, columns: [], uniques: [], foreignKeys: [] };
    set.tables.push(table);
  }
  return table;
}

/** Where .NET gives up on two kinds of node with one name, the second gets a name of its own and remembers the real one. */
function addColumn(
  table: TableDescription,
  { local, uri, name: written }: Pick<XmlName, 'local' | 'uri'> & Partial<XmlName>,
  mapping: MappingType,
  inherited: string,
): void {
  const name = decodeName(local);
  const isSame = (other: ColumnDescription): boolean =>
    (other.annotations?.[XML_ANNOTATION.localName] ?? other.name) === name &&
    other.mapping === mapping &&
    (other.annotations?.[XML_ANNOTATION.namespace] ?? inherited) === uri;
  if (table.columns.some(isSame)) return;
  const annotations: Record<string, string> = uri === inherited ? {} : { [XML_ANNOTATION.namespace]: uri };
  if (mapping === 'Attribute' && written?.includes(':')) annotations[XML_ANNOTATION.prefix] = written.split(':')[0];
  const isTaken = table.columns.some((other) => other.name === name);
  if (isTaken) annotations[XML_ANNOTATION.localName] = name;
  table.columns.push({ name: isTaken ? freeName(name, table.columns) : name, type: 'String', mapping, annotations });
}
