import { ACCEPT_REJECT_RULES, oneOf, RULES } from '../../../model/arguments/options';
import type { Described, SetDescription, TableDescription } from '../../../model/transfer/description';
import { DataError, FileFormatError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import { decodeName } from '../syntax/names';
import { attributeOf } from '../syntax/tags';
import type { XmlElement } from '../syntax/tree';
import { msdata, type SchemaIndex, xsdBoolean, xsChild, xsChildren } from './schema-index';

const UNDERSTOOD = [
  'AcceptRejectRule',
  'ConstraintName',
  'ConstraintOnly',
  'DeleteRule',
  'IsNested',
  'PrimaryKey',
  'RelationName',
  'UpdateRule',
];

interface Key {
  readonly table: TableDescription;
  readonly columns: string[];
}

/** Reads xs:unique, xs:key, xs:keyref and msdata:Relationship into a description that has its tables. */
export class KeyReader {
  private readonly tables: Map<string, TableDescription>;
  private readonly uniques = new Map<string, Key>();

  constructor(
    private readonly index: SchemaIndex,
    private readonly set: SetDescription,
  ) {
    this.tables = new Map(set.tables.map((table) => [table.name, table]));
  }

  /**
   * Reads the keys, and returns those that it skipped. As in .NET, a key on a table that the schema lacks is skipped.
   */
  constraints(all: readonly XmlElement[]): XmlElement[] {
    const hasTable = (key: XmlElement): boolean => this.tables.has(decodeName(lastStep(xsChild(key, 'selector'))));
    const absent = new Set(all.filter((key) => !hasTable(key)).map((key) => attributeOf(key, 'name')));
    const referred = (key: XmlElement): string | undefined => attributeOf(key, 'refer')?.replace(/.*:/, '');
    const elements = new Set(all.filter((key) => hasTable(key) && !absent.has(referred(key))));
    for (const element of elements) if (element.local !== 'keyref') withLineOf(element, () => this.unique(element));
    for (const element of elements) if (element.local === 'keyref') withLineOf(element, () => this.keyref(element));
    return all.filter((key) => !elements.has(key));
  }

  relationship(element: XmlElement, nested: boolean): void {
    const side = (end: 'parent' | 'child'): Key => {
      const table = this.table(msdata(element, end) ?? '');
      return {
        table,
        columns: (msdata(element, `${end}key`) ?? '')
          .trim()
          .split(/[\s+]+/)
          .map((name) => columnIn(table, name)),
      };
    };
    const described = this.index.describe(
      element,
      ['parent', 'child', 'parentkey', 'childkey'],
      attributeOf(element, 'name') ?? 'Relation',
    );
    withLineOf(element, () => this.relate(described, side('parent'), side('child'), nested));
  }

  private unique(element: XmlElement): void {
    const key = this.keyOf(element);
    this.uniques.set(attributeOf(element, 'name') ?? '', key);
    key.table.uniques.push({
      ...this.named(element),
      columns: key.columns,
      primary: xsdBoolean(msdata(element, 'PrimaryKey')),
    });
    if (element.local !== 'key') return;
    for (const column of key.table.columns) if (key.columns.includes(column.name)) column.allowNull = false;
  }

  private keyref(element: XmlElement): void {
    const refer = attributeOf(element, 'refer') ?? '';
    const parent = this.uniques.get(refer.slice(refer.indexOf(':') + 1));
    if (!parent) throw new FileFormatError(`The schema has no key named ${quoted(refer)}.`);
    const child = this.keyOf(element);
    const described = this.named(element);
    const isConstraintOnly = xsdBoolean(msdata(element, 'ConstraintOnly'));
    // One element stands for both the foreign key and the relation, so their properties are told apart by a prefix.
    const withPrefix = (prefix: string): Described['properties'] =>
      described.properties
        ?.filter(([name]) => name.startsWith(prefix))
        .map(([name, text]) => [name.slice(prefix.length), text]);
    child.table.foreignKeys.push({
      ...described,
      properties: isConstraintOnly ? described.properties : withPrefix('fk_'),
      columns: child.columns,
      parentTable: parent.table.name,
      parentColumns: parent.columns,
      deleteRule: oneOf(RULES, msdata(element, 'DeleteRule') ?? 'Cascade', 'DeleteRule'),
      updateRule: oneOf(RULES, msdata(element, 'UpdateRule') ?? 'Cascade', 'UpdateRule'),
      acceptRejectRule: oneOf(ACCEPT_REJECT_RULES, msdata(element, 'AcceptRejectRule') ?? 'None', 'AcceptRejectRule'),
    });
    if (isConstraintOnly) return;
    const name = decodeName(msdata(element, 'RelationName') ?? attributeOf(element, 'name') ?? '');
    const unprefixed = described.properties?.filter(([key]) => !/^(fk|rel)_/.test(key)) ?? [];
    this.relate(
      { name, properties: [...unprefixed, ...(withPrefix('rel_') ?? [])] },
      parent,
      child,
      xsdBoolean(msdata(element, 'IsNested')),
    );
  }

  private relate(described: Described, parent: Key, child: Key, nested: boolean | undefined): void {
    const parentTable = parent.table.name;
    const childTable = child.table.name;
    this.set.relations.push({
      ...described,
      parentTable,
      parentColumns: parent.columns,
      childTable,
      childColumns: child.columns,
      nested,
    });
  }

  private named(element: XmlElement): Described {
    const described = this.index.describe(element, UNDERSTOOD);
    return { ...described, name: msdata(element, 'ConstraintName') ?? described.name };
  }

  private keyOf(element: XmlElement): Key {
    const table = this.table(lastStep(xsChild(element, 'selector')));
    const text = table.columns.find(({ mapping }) => mapping === 'SimpleContent');
    return {
      table,
      columns: xsChildren(element, 'field').map((field) =>
        lastStep(field) === '.' && text ? text.name : columnIn(table, lastStep(field)),
      ),
    };
  }

  private table(encoded: string): TableDescription {
    const table = this.tables.get(decodeName(encoded));
    if (!table)
      throw new FileFormatError(
        `A key names the table ${quoted(decodeName(encoded))}, which the schema does not have.`,
      );
    return table;
  }
}

function lastStep(path: XmlElement | undefined): string {
  return /[^/:@]*$/.exec((path && attributeOf(path, 'xpath')) ?? '')?.[0].trim() ?? '';
}

function columnIn(table: TableDescription, encoded: string): string {
  const wanted = decodeName(encoded);
  const column =
    table.columns.find(({ name }) => name === wanted) ??
    table.columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (!column)
    throw new FileFormatError(`A key names the column ${quoted(wanted)}, which ${quoted(table.name)} does not have.`);
  return column.name;
}

function withLineOf(element: XmlElement, read: () => void): void {
  try {
    read();
  } catch (error) {
    throw error instanceof DataError ? new FileFormatError(error.message, element.line) : error;
  }
}
