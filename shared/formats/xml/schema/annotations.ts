import type { DataColumn } from '../../../model/data-column';
import { MSDATA, MSPROP, XS } from '../syntax/names';
import { NamespaceScope } from '../syntax/tags';
import { NAMESPACE, PREFIX } from '../../../model/schema/xml-names';

/** The keys under which XML keeps, in an object's annotations, what the model has no use for. */
export const KEPT = {
  /** Of a table or column, where it is not the one that it would inherit. */
  namespace: NAMESPACE,
  /** What stands before a name that is in a namespace. */
  prefix: PREFIX,
  /** Of an inferred column that had to be given another name, because two kinds of node share this one. */
  localName: 'xml.localName',
  /** Attributes of the object's declaration that were not understood, as markup. */
  attributes: 'xml.attributes',
  /** An xs:annotation in the object's declaration, as markup. */
  documentation: 'xml.documentation',
  /** Markup at the top level of the schema, such as TableAdapter annotations and named simple types. */
  topLevel: 'xml.topLevel',
  /** Of a table or column: the name that the TableAdapter annotations have for it. */
  adapterName: 'xml.adapterName',
  schemaAttributes: 'xml.schemaAttributes',
  /** A column's XSD type, where it is not the usual one for its column type. */
  xsdType: 'xml.xsdType',
  /** The name of a simple type of the schema's own that a column has, and the maxLength that this gave it. */
  namedType: 'xml.namedType',
  /** Facets that the model does not enforce, such as xs:pattern, as markup. */
  facets: 'xml.facets',
  /** A column's msdata:DataType as written. */
  dataType: 'xml.dataType',
} as const;

/** The prefixes that every written schema declares, and that kept markup may therefore rely on. */
export function schemaBindings(namespace: string): Map<string, string> {
  const bindings = new Map([
    ['', namespace],
    ['xs', XS],
    ['msdata', MSDATA],
    ['msprop', MSPROP],
  ]);
  return namespace ? bindings.set('mstns', namespace) : bindings;
}

/** Those prefixes, for parsing kept markup. */
export function schemaScope(namespace: string): NamespaceScope {
  return new NamespaceScope(new Map([...new NamespaceScope().bindings, ...schemaBindings(namespace)]));
}

/** A column of a type that Rowhouse does not know, whose values are XML of that type's own making. */
export function holdsMarkup(column: DataColumn): boolean {
  return column.dataType === 'String' && column.annotations[KEPT.xsdType] === 'anyType';
}
