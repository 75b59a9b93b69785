import type { DataColumn } from '../../../model/data-column';
import { FORMULA_PROPERTY, isWrittenAsValues } from '../formula-columns';
import { XML_ANNOTATION } from '../schema/annotations';
import { xmlSpellingOf } from '../schema/xml-values';
import { DATA_TYPE_NAMES, XSD_TYPES } from '../schema/xsd-types';
import { attribute } from '../syntax/escape';
import { encodeName } from '../syntax/names';
import {
  element,
  flag,
  annotationAttributes,
  annotationMarkup,
  type Lines,
  namespaceAttributes,
  properties,
} from './schema-markup';

/** @param withOrdinal Attributes are read before elements, so a table that has both must number its elements. */
export function elementDeclaration(column: DataColumn, target: string, withOrdinal: boolean): Lines {
  const { attributes, content } = typeOf(column);
  const rest =
    attribute('default', defaultText(column)) +
    (allowsNull(column) ? ' minOccurs="0"' : '') +
    attribute('msdata:Ordinal', withOrdinal ? String(column.ordinal) : undefined);
  return element('xs:element', head(column, target) + attributes + rest, content);
}

export function attributeDeclaration(column: DataColumn, target: string): Lines {
  const { attributes, content } = typeOf(column);
  const isHidden = column.columnMapping === 'Hidden';
  // XSD allows `default` only on an optional attribute.
  const requirement = allowsNull(column) ? undefined : 'required';
  const defaultName = isHidden || !allowsNull(column) ? 'msdata:DefaultValue' : 'default';
  const rest =
    attribute('msdata:AllowDBNull', isHidden && !allowsNull(column) ? 'false' : undefined) +
    attribute(defaultName, defaultText(column)) +
    attribute('use', isHidden ? 'prohibited' : requirement);
  return element('xs:attribute', head(column, target) + attributes + rest, content);
}

/** @param attributes The declarations of the table's other columns. */
export function textDeclaration(column: DataColumn, attributes: Lines): Lines {
  const settings =
    settingsOf(column) +
    attribute('msdata:DefaultValue', defaultText(column)) +
    attribute('msdata:ColumnName', column.name) +
    attribute('msdata:Ordinal', String(column.ordinal));
  const base = namedType(column) ?? (needsRestriction(column) ? textTypeName(column) : `xs:${xsdType(column)}`);
  return element('xs:simpleContent', settings, element('xs:extension', attribute('base', base), attributes));
}

/** Simple content can only be restricted through a named type. */
export function textTypeDeclaration(column: DataColumn): Lines {
  return namedType(column) || !needsRestriction(column)
    ? []
    : restriction(column, attribute('name', textTypeName(column)));
}

function textTypeName(column: DataColumn): string {
  return encodeName(`${column.table.name}_${column.name}_${maxLengthOf(column)}`);
}

function head(column: DataColumn, target: string): string {
  const namespace = column.columnMapping === 'Hidden' ? '' : namespaceAttributes(column.namespace, target);
  // Without form="qualified", .NET ignores an element's own namespace, and reads null.
  const form = column.columnMapping === 'Element' && namespace.includes('targetNamespace') ? ' form="qualified"' : '';
  return attribute('name', encodeName(column.name)) + form + namespace + settingsOf(column);
}

function settingsOf(column: DataColumn): string {
  const { annotations, dataType, autoIncrementSeed: seed, autoIncrementStep: step } = column;
  const isOrdinary = isWrittenAsValues(column);
  const isBareText = column.columnMapping === 'SimpleContent' && dataType === 'Char';
  return (
    flag('msdata:ReadOnly', isOrdinary ? column.settings.readOnly : column.readOnly) +
    attribute(isOrdinary ? `msprop:${FORMULA_PROPERTY}` : 'msdata:Expression', column.expression || undefined) +
    flag('msdata:AutoIncrement', column.autoIncrement) +
    attribute('msdata:AutoIncrementSeed', seed === 0 ? undefined : String(seed)) +
    attribute('msdata:AutoIncrementStep', step === 1 ? undefined : String(step)) +
    attribute('msdata:Caption', column.caption === column.name ? undefined : column.caption) +
    annotationAttributes(column) +
    attribute(
      'msdata:DataType',
      annotations[XML_ANNOTATION.dataType] ?? (isBareText ? 'System.Char' : DATA_TYPE_NAMES[dataType]),
    ) +
    properties(column, '', isOrdinary ? FORMULA_PROPERTY : undefined)
  );
}

function typeOf(column: DataColumn): { attributes: string; content: Lines } {
  const documentation = annotationMarkup(column, XML_ANNOTATION.documentation);
  const name = namedType(column) ?? (needsRestriction(column) ? undefined : `xs:${xsdType(column)}`);
  return {
    attributes: attribute('type', name),
    content: name ? documentation : [...documentation, ...restriction(column, '')],
  };
}

/** The schema's own type that the column came with, for as long as it still describes the column. */
function namedType(column: DataColumn): string | undefined {
  const [name, maxLength] = column.annotations[XML_ANNOTATION.namedType]?.split(' ') ?? [];
  const isDeclared = column.table.dataSet?.annotations[XML_ANNOTATION.topLevel]?.includes(attribute('name', name));
  return name && isDeclared && Number(maxLength) === maxLengthOf(column) ? name : undefined;
}

function needsRestriction(column: DataColumn): boolean {
  return maxLengthOf(column) >= 0 || column.dataType === 'Char' || XML_ANNOTATION.facets in column.annotations;
}

function restriction(column: DataColumn, attributes: string): Lines {
  const facets = [
    ...(maxLengthOf(column) >= 0 ? element('xs:maxLength', ` value="${maxLengthOf(column)}"`) : []),
    ...(column.dataType === 'Char' ? element('xs:length', ' value="1"') : []),
    ...annotationMarkup(column, XML_ANNOTATION.facets),
  ];
  return element(
    'xs:simpleType',
    attributes,
    element('xs:restriction', attribute('base', `xs:${xsdType(column)}`), facets),
  );
}

/** An attribute or a table's own text cannot be xs:anyType. */
function xsdType(column: DataColumn): string {
  const type = column.annotations[XML_ANNOTATION.xsdType] ?? XSD_TYPES[column.dataType];
  return type === 'anyType' && column.columnMapping !== 'Element' ? 'string' : type;
}

function defaultText({ defaultValue, valueType, annotations }: DataColumn): string | undefined {
  return defaultValue === null
    ? undefined
    : xmlSpellingOf(valueType, annotations[XML_ANNOTATION.xsdType]).format(defaultValue);
}

// Computed values are not held to these settings, but .NET would hold an ordinary column to them.

function allowsNull(column: DataColumn): boolean {
  return column.allowNull || isWrittenAsValues(column);
}

function maxLengthOf(column: DataColumn): number {
  return isWrittenAsValues(column) ? -1 : column.maxLength;
}
