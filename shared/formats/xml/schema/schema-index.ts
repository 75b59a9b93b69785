import type { Described } from '../../../model/transfer/description';
import { FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { quoted } from '../../../values/wording';
import { attribute } from '../syntax/escape';
import { decodeName, MSDATA, MSPROP, XS } from '../syntax/names';
import { attributeOf, NamespaceScope, type XmlName } from '../syntax/tags';
import { declarations, elementsOf, neededBindings, serialize, type XmlElement } from '../syntax/tree';
import { SQL_TYPES_NAMESPACE, xsdForSqlType } from './xsd-types';
import { XML_ANNOTATION, schemaBindings } from './annotations';

export function xsChildren(parent: XmlElement | undefined, ...locals: string[]): XmlElement[] {
  return parent ? elementsOf(parent).filter((child) => child.uri === XS && locals.includes(child.local)) : [];
}

export function xsChild(parent: XmlElement | undefined, ...locals: string[]): XmlElement | undefined {
  return xsChildren(parent, ...locals)[0];
}

export function msdata(element: XmlElement, name: string): string | undefined {
  return attributeOf(element, name, MSDATA);
}

export function xsdBoolean(text: string | undefined): boolean | undefined {
  return text === undefined ? undefined : /^\s*(true|1)\s*$/i.test(text);
}

/** The global declarations of one or more schemas, by name. */
export class SchemaIndex {
  /** The namespace of the data set, which is that of the schema with its element. */
  readonly namespace: string;
  private readonly globals = new Map<string, XmlElement>();
  private readonly schemaOf = new Map<XmlElement, XmlElement>();

  constructor(readonly schemas: readonly XmlElement[]) {
    for (const schema of schemas) {
      const namespace = attributeOf(schema, 'targetNamespace') ?? '';
      for (const child of elementsOf(schema))
        this.globals.set(`${child.local} ${namespace} ${attributeOf(child, 'name')}`, child);
      const pending = [schema];
      for (const element of pending) {
        this.schemaOf.set(element, schema);
        for (const child of elementsOf(element)) pending.push(child);
      }
    }
    const main = schemas.find((schema) =>
      xsChildren(schema, 'element').some((element) => xsdBoolean(msdata(element, 'IsDataSet'))),
    );
    this.namespace = attributeOf(main ?? schemas[0], 'targetNamespace') ?? '';
  }

  /** The name that an attribute such as `type` or `ref` holds. */
  nameIn(element: XmlElement, attributeName: string): XmlName | undefined {
    const text = attributeOf(element, attributeName)?.trim();
    try {
      const name = text ? element.scope.resolve(text) : undefined;
      return name?.uri === SQL_TYPES_NAMESPACE && attributeName !== 'ref'
        ? { ...name, uri: XS, local: xsdForSqlType(name.local) }
        : name;
    } catch (error) {
      throw new FileFormatError((error as Error).message, element.line);
    }
  }

  find({ local, uri }: XmlName, kind: string): XmlElement | undefined {
    return this.globals.get(`${kind} ${uri} ${local}`);
  }

  require(name: XmlName, kind: string, user: XmlElement): XmlElement {
    const found = this.find(name, kind);
    if (found) return found;
    const imports = this.schemas.some((schema) => xsChild(schema, 'include', 'import'));
    const hint = imports
      ? ' The schema refers to other files. Only those in its own folder that it names with no path are read.'
      : '';
    throw new FileFormatError(`The schema does not declare the ${kind} ${quoted(name.name)}.${hint}`, user.line);
  }

  /** What a `ref` points to, or the element itself. */
  declarationOf(element: XmlElement): XmlElement {
    const reference = this.nameIn(element, 'ref');
    return reference ? this.require(reference, element.local, element) : element;
  }

  complexTypeOf(declaration: XmlElement): XmlElement | undefined {
    const name = this.nameIn(declaration, 'type');
    return name ? this.find(name, 'complexType') : xsChild(declaration, 'complexType');
  }

  /** The namespace of the elements or attributes that a declaration describes. */
  namespaceOf(declaration: XmlElement): string {
    const schema = this.schemaOf.get(declaration) as XmlElement;
    const form = attributeOf(declaration, 'form') ?? attributeOf(schema, `${declaration.local}FormDefault`);
    const isQualified = form === 'qualified' || schema.content.includes(declaration);
    return (
      msdata(declaration, 'targetNamespace') ?? (isQualified ? (attributeOf(schema, 'targetNamespace') ?? '') : '')
    );
  }

  /** The elements and attributes that a complex type declares, through its groups and its base types. */
  membersOf(type: XmlElement | undefined, depth = 0): XmlElement[] {
    if (type && depth > LIMITS.fileDepth)
      throw new FileFormatError('A type or group of the schema contains itself.', type.line);
    return (type ? elementsOf(type) : []).flatMap((child) => {
      if (child.uri !== XS || ['annotation', 'simpleType'].includes(child.local)) return [];
      if (child.local === 'element' || child.local === 'attribute') return [child];
      const baseName = child.local === 'extension' ? this.nameIn(child, 'base') : undefined;
      const base = baseName && this.find(baseName, 'complexType');
      return [...this.membersOf(base, depth + 1), ...this.membersOf(this.declarationOf(child), depth + 1)];
    });
  }

  /**
   * The name, extended properties and not understood parts of a declaration.
   * @param understood The msdata attributes that the model holds.
   */
  describe(
    element: XmlElement,
    understood: readonly string[],
    name = attributeOf(element, 'name'),
  ): Described & { annotations: Record<string, string> } {
    if (!name) throw new FileFormatError(`This <${element.name}> has no name.`, element.line);
    const properties = element.attributes
      .filter(({ uri }) => uri === MSPROP)
      .map(({ local, value }): [string, string] => [decodeName(local), value]);
    const annotations: Record<string, string> = {};
    const prefix = msdata(element, 'Prefix');
    if (prefix) annotations[XML_ANNOTATION.prefix] = prefix;
    const attributes = this.foreignAttributes(element, [...understood, 'Prefix']);
    const documentation = xsChildren(element, 'annotation').filter((note) => relationshipsIn(note).length === 0);
    if (attributes) annotations[XML_ANNOTATION.attributes] = attributes;
    if (documentation.length > 0) annotations[XML_ANNOTATION.documentation] = this.markup(documentation);
    return { name: decodeName(name), properties: properties.length > 0 ? properties : undefined, annotations };
  }

  foreignAttributes(element: XmlElement, understood: readonly string[]): string {
    const isKnown = ({ uri, local }: XmlName): boolean =>
      uri === '' || uri === MSPROP || (uri === MSDATA && understood.includes(local));
    const schemaPrefixes = schemaBindings(this.namespace);
    const inScope = new Map(element.scope.bindings);
    // A file may use one of the written schema's prefixes for something else.
    const renamed = (text: string): string => {
      const [prefix, ...rest] = text.split(':');
      const uri = element.scope.bindings.get(prefix);
      if (rest.length === 0 || uri === undefined || (schemaPrefixes.get(prefix) ?? uri) === uri) return text;
      let free = prefix;
      while (element.scope.bindings.has(free)) free += '_';
      inScope.set(free, uri);
      return [free, ...rest].join(':');
    };
    const attributes = element.attributes
      .filter((foreign) => !isKnown(foreign))
      .map((foreign) => ({
        ...foreign,
        name: foreign.uri === MSDATA ? `msdata:${foreign.local}` : renamed(foreign.name),
      }));
    const bindings = neededBindings({ attributes, scope: new NamespaceScope(inScope) }, schemaPrefixes).filter(
      ([prefix]) => !schemaPrefixes.has(prefix),
    );
    return attributes.map(({ name, value }) => attribute(name, value)).join('') + declarations(bindings);
  }

  markup(elements: readonly XmlElement[]): string {
    return elements.map((element) => serialize(element, schemaBindings(this.namespace))).join('');
  }
}

/** The msdata:Relationship elements of an xs:annotation. */
export function relationshipsIn(annotation: XmlElement): XmlElement[] {
  return xsChildren(annotation, 'appinfo')
    .flatMap(elementsOf)
    .filter(({ uri, local }) => uri === MSDATA && local === 'Relationship');
}
