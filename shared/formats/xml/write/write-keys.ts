import type { DataColumn } from '../../../model/data-column';
import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import type { Constraint, ForeignKeyConstraint } from '../../../model/schema/constraints';
import { XML_ANNOTATION } from '../schema/annotations';
import { attribute } from '../syntax/escape';
import { encodeName } from '../syntax/names';
import { element, flag, annotationAttributes, annotationMarkup, type Lines, properties } from './schema-markup';

/** The xs:unique and xs:keyref elements of a set. Their names share one space, though the model's are per table. */
export function keyDeclarations(set: DataSet): Lines {
  const names = new Map<Constraint, string>();
  const taken = new Set<string>();
  const claim = (constraint: Constraint): string => {
    let name = encodeName(constraint.name);
    for (let tries = 0; taken.has(name); tries++)
      name = encodeName(`${constraint.table.name}_${constraint.name}${tries || ''}`);
    taken.add(name);
    names.set(constraint, name);
    return name;
  };
  const declare = (
    kind: string,
    constraint: Constraint,
    attributes: (name: string) => string,
    columns = constraint.columns,
  ): Lines => {
    const name = claim(constraint);
    const constraintName = attribute(
      'msdata:ConstraintName',
      name === encodeName(constraint.name) ? undefined : constraint.name,
    );
    const content = [...annotationMarkup(constraint, XML_ANNOTATION.documentation), ...paths(set, columns)];
    return element(
      kind,
      attribute('name', name) + constraintName + attributes(name) + annotationAttributes(constraint),
      content,
    );
  };

  const constraints = set.tables.items.map((table) => table.constraints);
  const uniques = constraints
    .flatMap(({ uniques }) => uniques)
    .flatMap((unique) =>
      declare('xs:unique', unique, () => flag('msdata:PrimaryKey', unique.isPrimaryKey) + properties(unique)),
    );
  // Foreign keys go in the order of their relations, because reading the file creates the relations in this order.
  const related = set.relations.items.flatMap((relation) => relation.childKeyConstraint ?? []);
  const keyrefs = [...new Set([...related, ...constraints.flatMap(({ foreignKeys }) => foreignKeys)])].flatMap(
    (key) => {
      const unique = key.relatedTable.constraints.uniqueOn(key.relatedColumns) as Constraint;
      // The fields pair up by position, so they must follow the order of the key that they refer to.
      const columns = unique.columns.map((parent) => key.columns[key.relatedColumns.indexOf(parent)]);
      return declare(
        'xs:keyref',
        key,
        (name) => attribute('refer', names.get(unique)) + keyrefAttributes(key, name),
        columns,
      );
    },
  );
  return [...uniques, ...keyrefs];
}

function keyrefAttributes(key: ForeignKeyConstraint, writtenName: string): string {
  const relation = key.table.parentRelations.find((candidate) => candidate.childKeyConstraint === key);
  const rules =
    attribute('msdata:AcceptRejectRule', key.acceptRejectRule === 'None' ? undefined : key.acceptRejectRule) +
    attribute('msdata:UpdateRule', key.updateRule === 'Cascade' ? undefined : key.updateRule) +
    attribute('msdata:DeleteRule', key.deleteRule === 'Cascade' ? undefined : key.deleteRule);
  if (!relation) return flag('msdata:ConstraintOnly', true) + rules + properties(key);
  const relationName = encodeName(relation.name);
  return (
    flag('msdata:IsNested', relation.nested) +
    attribute('msdata:RelationName', relationName === writtenName ? undefined : relationName) +
    rules +
    properties(key, 'fk_') +
    properties(relation, 'rel_')
  );
}

function paths(set: DataSet, columns: readonly DataColumn[]): Lines {
  const [{ table }] = columns;
  const step = (name: string, namespace: string): string =>
    (namespace && namespace === set.namespace ? 'mstns:' : '') + encodeName(name);
  const field = (column: DataColumn): string => {
    if (column.columnMapping === 'SimpleContent') return '.';
    return (column.columnMapping === 'Element' ? '' : '@') + step(column.name, column.namespace);
  };
  return [
    ...element('xs:selector', attribute('xpath', `.//${step(table.name, table.namespace)}`)),
    ...columns.flatMap((column) => element('xs:field', attribute('xpath', field(column)))),
  ];
}

/** Relations that have no foreign key, which XSD itself cannot express. */
export function relationshipAnnotation(relations: readonly DataRelation[]): Lines {
  const list = (columns: readonly DataColumn[]): string => columns.map(({ name }) => encodeName(name)).join(' ');
  const lines = relations
    .filter((relation) => !relation.childKeyConstraint)
    .flatMap((relation) => {
      const attributes =
        attribute('name', encodeName(relation.name)) +
        attribute('msdata:parent', encodeName(relation.parentTable.name)) +
        attribute('msdata:child', encodeName(relation.childTable.name)) +
        attribute('msdata:parentkey', list(relation.parentColumns)) +
        attribute('msdata:childkey', list(relation.childColumns));
      return element('msdata:Relationship', attributes + annotationAttributes(relation) + properties(relation));
    });
  return lines.length > 0 ? element('xs:annotation', '', element('xs:appinfo', '', lines)) : [];
}
