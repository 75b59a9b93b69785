import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { XML_ANNOTATION, schemaBindings } from '../schema/annotations';
import { withCurrentNames } from '../schema/table-adapters';
import { attribute } from '../syntax/escape';
import { encodeName } from '../syntax/names';
import { declarations } from '../syntax/tree';
import { columnsMapped, nestedChildren, nestedParents } from './layout';
import {
  element,
  annotationAttributes,
  annotationMarkup,
  type Lines,
  namespaceAttributes,
  properties,
} from './schema-markup';
import { attributeDeclaration, elementDeclaration, textDeclaration, textTypeDeclaration } from './write-column';
import { keyDeclarations, relationshipAnnotation } from './write-keys';

const REPEATS = ' minOccurs="0" maxOccurs="unbounded"';

/** A set's xs:schema element, laid out as .NET lays it out. */
export function schemaLines(set: DataSet): Lines {
  const { namespace } = set;
  const name = encodeName(set.name);
  const tables = set.tables.items;
  const topLevel = tables.filter((table) => nestedParents(table).every(({ parentTable }) => parentTable === table));
  const settings =
    attribute('msdata:IsDataSet', 'true') +
    attribute('msdata:CaseSensitive', set.caseSensitive ? 'true' : undefined) +
    (XML_ANNOTATION.attributes in set.annotations ? '' : ' msdata:UseCurrentLocale="true"') +
    annotationAttributes(set) +
    attribute('msdata:EnforceConstraints', set.enforceConstraints ? undefined : 'False') +
    properties(set);
  const choice = element(
    'xs:choice',
    REPEATS,
    topLevel.flatMap((table) => tableUse(table)),
  );
  const content = [
    ...annotationMarkup(set, XML_ANNOTATION.topLevel).map((markup) => withCurrentNames(markup, set)),
    ...tables.flatMap((table) => columnsMapped(table, 'SimpleContent')).flatMap(textTypeDeclaration),
    ...tables.filter(isGlobal).flatMap((table) => tableDeclaration(table, '', [])),
    ...element('xs:element', attribute('name', name) + settings, [
      ...annotationMarkup(set, XML_ANNOTATION.documentation),
      ...element('xs:complexType', '', choice),
      ...keyDeclarations(set),
    ]),
    ...relationshipAnnotation(set.relations.items.filter((relation) => !relation.nested)),
  ];

  const bindings = schemaBindings(namespace);
  if (!content.some((line) => line.includes('msprop:'))) bindings.delete('msprop');
  const forms = namespace ? ' attributeFormDefault="qualified" elementFormDefault="qualified"' : '';
  const attributes =
    attribute('id', name) + attribute('targetNamespace', namespace || undefined) + declarations(bindings);
  return element('xs:schema', attributes + forms + annotationAttributes(set, XML_ANNOTATION.schemaAttributes), content);
}

/** A table that is nested in itself or in several others is declared once, and referred to. */
function isGlobal(table: DataTable): boolean {
  const parents = nestedParents(table);
  return parents.length > 1 || parents.some(({ parentTable }) => parentTable === table);
}

function tableUse(table: DataTable, relation?: DataRelation): Lines {
  const occurs = relation ? REPEATS : '';
  const relationship = relationshipAnnotation(relation ? [relation] : []);
  if (!isGlobal(table)) return tableDeclaration(table, occurs, relationship);
  return element('xs:element', attribute('ref', encodeName(table.name)) + occurs, relationship);
}

function tableDeclaration(table: DataTable, occurs: string, relationship: Lines): Lines {
  const target = table.dataSet?.namespace ?? '';
  const [text] = columnsMapped(table, 'SimpleContent');
  const attributeColumns = columnsMapped(table, 'Attribute', 'Hidden');
  const attributes = attributeColumns.flatMap((column) => attributeDeclaration(column, target));
  const elements = [
    ...columnsMapped(table, 'Element').flatMap((column) =>
      elementDeclaration(column, target, attributeColumns.length > 0),
    ),
    ...nestedChildren(table).flatMap((relation) => tableUse(relation.childTable, relation)),
  ];
  const body = text
    ? textDeclaration(text, attributes)
    : [...(elements.length > 0 ? element('xs:sequence', '', elements) : []), ...attributes];

  const { caseSensitive } = table.settings;
  const caseText = caseSensitive ? 'True' : 'False';
  const { namespace } = table;
  const settings =
    (isGlobal(table) && namespace !== target
      ? attribute('msdata:targetNamespace', namespace)
      : namespaceAttributes(namespace, target)) +
    attribute('msdata:CaseSensitive', caseSensitive === null ? undefined : caseText) +
    attribute('nillable', text?.allowNull ? 'true' : undefined) +
    annotationAttributes(table) +
    properties(table);
  // XSD allows one annotation here, and the relation matters more than a note.
  const annotation = relationship.length > 0 ? relationship : annotationMarkup(table, XML_ANNOTATION.documentation);
  return element('xs:element', attribute('name', encodeName(table.name)) + settings + occurs, [
    ...annotation,
    ...element('xs:complexType', '', body),
  ]);
}
