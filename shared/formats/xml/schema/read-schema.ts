import type { ColumnDescription, SetDescription, TableDescription } from '../../../model/transfer/description';
import { FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { quoted } from '../../../values/wording';
import { addNestingKeys, freeName } from '../../nesting-keys';
import { decodeName, XML } from '../syntax/names';
import { attributeOf } from '../syntax/tags';
import { elementsOf, type XmlElement } from '../syntax/tree';
import { XML_ANNOTATION } from './annotations';
import { type ColumnSite, readColumn } from './read-column';
import { KeyReader } from './read-keys';
import { msdata, relationshipsIn, SchemaIndex, xsdBoolean, xsChild, xsChildren } from './schema-index';
import { noteAdapterNames } from './table-adapters';

const KEY_ELEMENTS = ['unique', 'key', 'keyref'];

/** Reads XSD as a DataSet's schema, by .NET's rules: complex and repeated elements are tables, the rest columns. */
export function readSchema(schemas: readonly XmlElement[], warnings: string[]): SetDescription {
  return new SchemaReader(new SchemaIndex(schemas), warnings).read();
}

class SchemaReader {
  private readonly set: SetDescription = { name: '', tables: [], relations: [] };
  private readonly tables = new Map<
    string,
    { table: TableDescription; namespace: string; declarations: Set<XmlElement> }
  >();
  private readonly nestings: [parent: TableDescription, child: TableDescription][] = [];
  private readonly keyElements = new Set<XmlElement>();
  private readonly nestedRelationships = new Set<XmlElement>();

  constructor(
    private readonly index: SchemaIndex,
    private readonly warnings: string[],
  ) {}

  read(): SetDescription {
    const { index, set } = this;
    const globals = index.schemas.flatMap((schema) => xsChildren(schema, 'element'));
    const root = globals.find((element) => xsdBoolean(msdata(element, 'IsDataSet'))) ?? this.impliedRoot(globals);
    this.describeSet(root);
    const members = index.membersOf(root && index.complexTypeOf(root)).filter(({ local }) => local === 'element');
    // In a named type, .NET makes no table of a simple element.
    const isNamed = root && attributeOf(root, 'type') !== undefined;
    for (const member of members) if (!isNamed || this.isTable(member)) this.table(member, 0);
    for (const element of globals) if (element !== root && index.complexTypeOf(element)) this.table(element, 0);

    const keys = new KeyReader(index, set);
    const passedOver = (key: XmlElement, reason: string): unknown =>
      this.warnings.push(
        `Line ${key.line}: the key ${quoted(attributeOf(key, 'name') ?? '')} was left out, as .NET leaves it out: ${reason}.`,
      );
    for (const key of keys.constraints(root ? xsChildren(root, ...KEY_ELEMENTS) : [...this.keyElements]))
      passedOver(key, 'the schema lacks its table');
    if (root) for (const key of this.keyElements) passedOver(key, "it is not declared on the data set's element");
    for (const relationship of this.nestedRelationships) keys.relationship(relationship, true);
    for (const [parent, child] of this.nestings) {
      const isRelated = set.relations.some(
        (relation) => relation.nested && relation.parentTable === parent.name && relation.childTable === child.name,
      );
      if (!isRelated) addNestingKeys(set, parent, child);
    }
    const notes = index.schemas.flatMap((schema) => xsChildren(schema, 'annotation'));
    for (const relationship of notes.flatMap(relationshipsIn)) keys.relationship(relationship, false);
    noteAdapterNames(set);
    return set;
  }

  /** A schema's only element is the data set if it holds nothing but tables, and its type has no name. */
  private impliedRoot(globals: XmlElement[]): XmlElement | undefined {
    const type =
      globals.length === 1 && msdata(globals[0], 'IsDataSet') === undefined && xsChild(globals[0], 'complexType');
    if (!type || xsChild(type, 'simpleContent')) return undefined;
    return this.index.membersOf(type).every((member) => member.local === 'element' && this.isTable(member))
      ? globals[0]
      : undefined;
  }

  private describeSet(root: XmlElement | undefined): void {
    const { index, set } = this;
    const [schema] = index.schemas;
    const described = root
      ? index.describe(root, ['IsDataSet', 'CaseSensitive', 'EnforceConstraints'])
      : { name: decodeName(attributeOf(schema, 'id') ?? 'NewDataSet'), annotations: {} as Record<string, string> };
    const isPreserved = (child: XmlElement): boolean =>
      child.local === 'simpleType' || (child.local === 'annotation' && relationshipsIn(child).length === 0);
    const inNamespace = index.schemas.filter(
      (candidate) => (attributeOf(candidate, 'targetNamespace') ?? '') === index.namespace,
    );
    const topLevel = index.markup(inNamespace.flatMap(elementsOf).filter(isPreserved));
    const schemaAttributes = index.foreignAttributes(schema, ['schemafragmentcount']);
    // Set even when empty, which tells the writer not to add the locale that it gives new sets.
    described.annotations[XML_ANNOTATION.attributes] ??= '';
    if (topLevel) described.annotations[XML_ANNOTATION.topLevel] = topLevel;
    if (schemaAttributes) described.annotations[XML_ANNOTATION.schemaAttributes] = schemaAttributes;
    Object.assign(set, described, { namespace: index.namespace });
    set.caseSensitive = root && xsdBoolean(msdata(root, 'CaseSensitive'));
    set.enforceConstraints = root && xsdBoolean(msdata(root, 'EnforceConstraints'));
  }

  private isTable(member: XmlElement): boolean {
    const declaration = this.index.declarationOf(member);
    const repeats = (attributeOf(member, 'maxOccurs') ?? '1') !== '1';
    const type = this.index.complexTypeOf(declaration);
    if (!type || msdata(declaration, 'DataType')) return repeats;
    return repeats || !xsChild(type, 'simpleContent') || this.index.membersOf(type).length > 0;
  }

  /** Declarations with one name are one table, with the columns of them all. */
  private table(member: XmlElement, depth: number): TableDescription {
    const { index } = this;
    if (depth > LIMITS.fileDepth)
      throw new FileFormatError(`Tables are nested more than ${LIMITS.fileDepth} deep.`, member.line);
    const declaration = index.declarationOf(member);
    const described = index.describe(declaration, ['CaseSensitive', 'targetNamespace']);
    const namespace = index.namespaceOf(declaration);
    let entry = this.tables.get(described.name);
    if (entry && entry.namespace !== namespace) {
      throw new FileFormatError(
        `Two tables named ${quoted(described.name)} differ only by namespace, which Rowhouse cannot hold.`,
        member.line,
      );
    }
    if (!entry) {
      if (namespace !== index.namespace) described.annotations[XML_ANNOTATION.namespace] = namespace;
      const table = {
        ...described,
        caseSensitive: xsdBoolean(msdata(declaration, 'CaseSensitive')),
        columns: [],
        uniques: [],
        foreignKeys: [],
      };
      entry = { table, namespace, declarations: new Set() };
      this.tables.set(table.name, entry);
      this.set.tables.push(table);
    }
    if (!entry.declarations.has(declaration)) {
      entry.declarations.add(declaration);
      for (const key of xsChildren(declaration, ...KEY_ELEMENTS)) this.keyElements.add(key);
      this.columns(entry.table, namespace, declaration, depth);
    }
    return entry.table;
  }

  /** Attributes come first, and each element then goes to its msdata:Ordinal or else to the end. */
  private columns(table: TableDescription, tableNamespace: string, declaration: XmlElement, depth: number): void {
    const { index } = this;
    const type = index.complexTypeOf(declaration);
    const members = index.membersOf(type);
    const byName = new Map(table.columns.map((column) => [column.name, column]));
    const add = (site: ColumnSite, inherited?: string): void => {
      const column = readColumn(index, site, (text) => this.warnings.push(`In ${table.name}, ${text}`));
      const namespace = inherited === undefined ? undefined : index.namespaceOf(site.declaration);
      if (namespace !== inherited)
        column.annotations = { ...column.annotations, [XML_ANNOTATION.namespace]: namespace as string };
      insertColumn(table, column, byName.get(column.name), site.declaration);
      if (!byName.has(column.name)) byName.set(column.name, column);
    };

    for (const member of members.filter(({ local }) => local === 'attribute')) {
      if (index.nameIn(member, 'ref')?.uri === XML) continue;
      const use = attributeOf(member, 'use');
      const resolved = index.declarationOf(member);
      const mapping = use === 'prohibited' ? 'Hidden' : 'Attribute';
      add(
        { declaration: resolved, typed: resolved, typeAttribute: 'type', mapping, allowNull: use !== 'required' },
        mapping === 'Hidden' ? undefined : '',
      );
    }
    const text = this.textSite(table, declaration, type);
    if (text) add(text);
    for (const member of members.filter(({ local }) => local === 'element')) {
      if (this.isTable(member)) {
        this.nest(table, member, depth);
        continue;
      }
      const resolved = index.declarationOf(member);
      const derivation = xsChild(
        xsChild(xsChild(resolved, 'complexType'), 'simpleContent'),
        'extension',
        'restriction',
      );
      const allowNull = attributeOf(member, 'minOccurs') === '0' || !!xsdBoolean(attributeOf(resolved, 'nillable'));
      add(
        {
          declaration: resolved,
          typed: derivation ?? resolved,
          typeAttribute: derivation ? 'base' : 'type',
          mapping: 'Element',
          allowNull,
        },
        tableNamespace,
      );
    }
  }

  /** The column for a table's own text, if its type has any. */
  private textSite(
    table: TableDescription,
    declaration: XmlElement,
    type: XmlElement | undefined,
  ): ColumnSite | undefined {
    const content = xsChild(type, 'simpleContent');
    if ((type && !content) || table.columns.some(({ mapping }) => mapping === 'SimpleContent')) return undefined;
    const allowNull = !!xsdBoolean(attributeOf(declaration, 'nillable'));
    const derivation = xsChild(content, 'extension', 'restriction');
    if (!content || !derivation) {
      const bare = { ...declaration, attributes: declaration.attributes.filter(({ uri }) => uri === ''), content: [] };
      return {
        declaration: bare,
        typed: declaration,
        typeAttribute: 'type',
        mapping: 'SimpleContent',
        allowNull,
        name: `${table.name}_Column`,
      };
    }
    const name = msdata(content, 'ColumnName') ?? freeName(`${table.name}_text`, table.columns);
    return {
      declaration: content,
      typed: derivation,
      typeAttribute: 'base',
      mapping: 'SimpleContent',
      allowNull,
      name,
    };
  }

  private nest(parent: TableDescription, member: XmlElement, depth: number): void {
    const child = this.table(member, depth + 1);
    const notes = [member, this.index.declarationOf(member)].flatMap((element) => xsChildren(element, 'annotation'));
    for (const relationship of notes.flatMap(relationshipsIn)) this.nestedRelationships.add(relationship);
    this.nestings.push([parent, child]);
  }
}

function insertColumn(
  table: TableDescription,
  column: ColumnDescription,
  twin: ColumnDescription | undefined,
  declaration: XmlElement,
): void {
  if (twin && twin.mapping !== column.mapping) {
    throw new FileFormatError(
      `${quoted(table.name)} has both an attribute and an element named ${quoted(column.name)}.`,
      declaration.line,
    );
  }
  const ordinal = Number(msdata(declaration, 'Ordinal') ?? NaN);
  if (!twin) table.columns.splice(ordinal >= 0 ? ordinal : table.columns.length, 0, column);
}
