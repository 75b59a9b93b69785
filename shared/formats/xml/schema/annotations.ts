import type { DataColumn } from '../../../model/data-column';
import { MSDATA, MSPROP, XS } from '../syntax/names';
import { NamespaceScope } from '../syntax/tags';
import { NAMESPACE, PREFIX } from '../../../model/schema/xml-names';

/** The keys of the annotations in which a set, table or column keeps XML details that the model has no use for. */
export const XML_ANNOTATION = {
  /** A table's or column's namespace, where it differs from the inherited one. */
  namespace: NAMESPACE,
  /** The prefix of a name that is in a namespace. */
  prefix: PREFIX,
  /** The name in the file of an inferred column that was renamed, because two kinds of node have that name. */
  localName: 'xml.localName',
  /** Attributes of the object's declaration that were not understood, as markup. */
  attributes: 'xml.attributes',
  /** An xs:annotation in the object's declaration, as markup. */
  documentation: 'xml.documentation',
  /** Markup at the top level of the schema, such as TableAdapter annotations and named simple types. */
  topLevel: 'xml.topLevel',
  /** The name by which the TableAdapter annotations know a table or column. */
  adapterName: 'xml.adapterName',
  schemaAttributes: 'xml.schemaAttributes',
  /** A column's XSD type, where it is not the usual one for its column type. */
  xsdType: 'xml.xsdType',
  /** The name of a column's simple type, if the schema defines that type, and the maxLength that it gave the column. */
  namedType: 'xml.namedType',
  /** Facets that the model does not enforce, such as xs:pattern, as markup. */
  facets: 'xml.facets',
  /** A column's msdata:DataType as written. */
  dataType: 'xml.dataType',
} as const;

/** The prefixes that every written schema declares, and that markup in annotations may therefore rely on. */
export function schemaBindings(namespace: string): Map<string, string> {
  const bindings = new Map([
    ['', namespace],
    ['xs', XS],
    ['msdata', MSDATA],
    ['msprop', MSPROP],
  ]);
  return namespace ? bindings.set('mstns', namespace) : bindings;
}

/** The prefixes of `schemaBindings`, for parsing the markup in annotations. */
export function schemaScope(namespace: string): NamespaceScope {
  return new NamespaceScope(new Map([...new NamespaceScope().bindings, ...schemaBindings(namespace)]));
}

/** A column of a type that Rowhouse does not know, whose values are XML of that type's own making. */
export function holdsMarkup(column: DataColumn): boolean {
  return column.dataType === 'String' && column.annotations[XML_ANNOTATION.xsdType] === 'anyType';
}
