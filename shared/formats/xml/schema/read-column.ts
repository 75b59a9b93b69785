import type { MappingType } from '../../../model/arguments/options';
import type { ColumnDescription } from '../../../model/transfer/description';
import { DataError, FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { typeNamed } from '../../../values/type-list';
import { INT64 } from '../../../values/types/integers';
import { quoted } from '../../../values/wording';
import { XS } from '../syntax/names';
import { attributeOf } from '../syntax/tags';
import { elementsOf, type XmlElement } from '../syntax/tree';
import { XML_ANNOTATION } from './annotations';
import { msdata, type SchemaIndex, xsdBoolean, xsChild, xsChildren } from './schema-index';
import { xmlSpellingOf } from './xml-values';
import { typeForDotNetName, typeForXsd, XSD_TYPES } from './xsd-types';

const UNDERSTOOD = [
  ...['AllowDBNull', 'AutoIncrement', 'AutoIncrementSeed', 'AutoIncrementStep', 'Caption', 'ColumnName', 'DataType'],
  ...['DefaultValue', 'Expression', 'Ordinal', 'ReadOnly', 'targetNamespace'],
];

interface SimpleType {
  /** The built-in type that this type derives from. */
  readonly base: string;
  readonly length?: number;
  readonly maxLength?: number;
}

export interface ColumnSite {
  /** The element with the column's name and its msdata attributes. */
  readonly declaration: XmlElement;
  /** The element with the column's type, in the attribute named by `typeAttribute` or as a child. */
  readonly typed: XmlElement;
  readonly typeAttribute: 'type' | 'base';
  readonly mapping: MappingType;
  readonly allowNull: boolean;
  /** The column's name, if the declaration has none. */
  readonly name?: string;
}

export function readColumn(index: SchemaIndex, site: ColumnSite, warn: (text: string) => void): ColumnDescription {
  const { declaration, mapping } = site;
  const column = { ...index.describe(declaration, UNDERSTOOD, site.name), mapping } as ColumnDescription;
  try {
    Object.assign(column, readType(index, site, column, warn));
    const type = xmlSpellingOf(typeNamed(column.type), column.annotations?.[XML_ANNOTATION.xsdType]);
    const whole = (name: string): bigint | undefined =>
      msdata(declaration, name) ? INT64.parse(msdata(declaration, name) as string) : undefined;
    const defaultText =
      attributeOf(declaration, 'default') ?? msdata(declaration, 'DefaultValue') ?? attributeOf(declaration, 'fixed');
    return {
      ...column,
      allowNull: xsdBoolean(msdata(declaration, 'AllowDBNull')) ?? site.allowNull,
      readOnly: !msdata(declaration, 'Expression') && xsdBoolean(msdata(declaration, 'ReadOnly')),
      defaultValue: defaultText === undefined ? undefined : type.parse(defaultText),
      autoIncrement: xsdBoolean(msdata(declaration, 'AutoIncrement')),
      seed: whole('AutoIncrementSeed'),
      step: whole('AutoIncrementStep'),
      caption: msdata(declaration, 'Caption'),
      expression: msdata(declaration, 'Expression'),
    };
  } catch (error) {
    if (!(error instanceof DataError) || error instanceof FileFormatError) throw error;
    throw new FileFormatError(`In the declaration of ${quoted(column.name)}: ${error.message}`, declaration.line);
  }
}

function readType(
  index: SchemaIndex,
  { declaration, typed, typeAttribute }: ColumnSite,
  { name, annotations }: ColumnDescription,
  warn: (text: string) => void,
): Pick<ColumnDescription, 'type' | 'maxLength' | 'annotations'> {
  const details = { ...annotations };
  const simple = simpleTypeOf(index, typed, typeAttribute, 0);
  const dotNetName = msdata(declaration, 'DataType');
  const named = dotNetName ? typeForDotNetName(dotNetName)?.name : undefined;
  const implied = simple.base === 'string' && simple.length === 1 ? 'Char' : typeForXsd(simple.base);
  const type = dotNetName ? (named ?? 'String') : implied;

  if (dotNetName) details[XML_ANNOTATION.dataType] = dotNetName;
  if (dotNetName && !named)
    warn(
      `${quoted(name)} has the type ${quoted(dotNetName.split(',')[0])}, which is not loaded. Its values are kept as text.`,
    );
  if (simple.base !== XSD_TYPES[type]) details[XML_ANNOTATION.xsdType] = simple.base;
  const maxLength = type === 'String' ? (simple.maxLength ?? simple.length) : undefined;
  const typeName = index.nameIn(typed, typeAttribute);
  if (typeName?.uri === index.namespace && index.find(typeName, 'simpleType'))
    details[XML_ANNOTATION.namedType] = `${typeName.local} ${maxLength ?? -1}`;
  const modelled = type === 'String' || type === 'Char' ? ['maxLength', 'length'] : [];
  const restriction = xsChild(xsChild(typed, 'simpleType'), 'restriction');
  const facets = (restriction ? elementsOf(restriction) : []).filter(
    ({ local }) => local !== 'simpleType' && !modelled.includes(local),
  );
  if (facets.length > 0) details[XML_ANNOTATION.facets] = index.markup(facets);
  return { type, maxLength, annotations: details };
}

/** Follows restrictions down to a built-in type. Lists and unions are text. */
function simpleTypeOf(index: SchemaIndex, user: XmlElement, typeAttribute: string, depth: number): SimpleType {
  if (depth > LIMITS.fileDepth) throw new FileFormatError('A simple type of the schema is based on itself.', user.line);
  const name = index.nameIn(user, typeAttribute);
  if (name?.uri === XS) return { base: name.local };
  const complex = name && index.find(name, 'complexType');
  let definition: XmlElement | undefined;
  if (complex) definition = xsChild(complex, 'simpleContent');
  else definition = name ? index.require(name, 'simpleType', user) : xsChild(user, 'simpleType');
  const derivation = xsChild(definition, 'restriction', 'extension');
  if (!derivation) return { base: 'string' };
  const facet = (local: string): { length?: number } =>
    Object.fromEntries(xsChildren(derivation, local).map((element) => [local, Number(attributeOf(element, 'value'))]));
  return { ...simpleTypeOf(index, derivation, 'base', depth + 1), ...facet('length'), ...facet('maxLength') };
}
