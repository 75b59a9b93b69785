import type { DataColumn } from '../../../model/data-column';
import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { MappingType } from '../../../model/arguments/options';
import { FileFormatError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import { isFreePrefix } from '../../../model/schema/xml-names';
import { attribute } from '../syntax/escape';

export function nestedChildren(table: DataTable): DataRelation[] {
  return table.childRelations.filter((relation) => relation.nested);
}

export function nestedParents(table: DataTable): DataRelation[] {
  return table.parentRelations.filter((relation) => relation.nested);
}

export function columnsMapped(table: DataTable, ...mappings: MappingType[]): DataColumn[] {
  return table.columns.items.filter((column) => mappings.includes(column.columnMapping));
}

/** Refuses the schemas that XML cannot express, and that .NET would therefore not read back. */
export function checkLayout(set: DataSet): void {
  for (const table of set.tables) {
    const refuse = (reason: string): never => {
      throw new FileFormatError(`${quoted(table.name)} cannot be written as XML: ${reason}.`);
    };
    const texts = columnsMapped(table, 'SimpleContent');
    const elements = columnsMapped(table, 'Element');
    const children = nestedChildren(table).map(({ childTable }) => childTable.name);
    if (texts.length > 1 || (texts.length === 1 && elements.length + children.length > 0)) {
      refuse('a SimpleContent column can share its table only with attributes');
    }
    const clash = children.find(
      (name, at) => children.indexOf(name) < at || table.columns.items.some((column) => column.name === name),
    );
    if (clash !== undefined)
      refuse(`the nested table ${quoted(clash)} has the name of one of its columns, or is nested in it twice`);
    const attribute = columnsMapped(table, 'Attribute', 'Hidden').find(({ dataType }) => dataType === 'Object');
    if (attribute) refuse(`the Object column ${quoted(attribute.name)} must be an Element`);
    if (ancestorsOf(table).has(table)) refuse('its nested relations form a cycle with another table');
  }
}

function ancestorsOf(table: DataTable): Set<DataTable> {
  const parentsOf = (child: DataTable): DataTable[] =>
    nestedParents(child)
      .map(({ parentTable }) => parentTable)
      .filter((parent) => parent !== child);
  const ancestors = new Set(parentsOf(table));
  for (const ancestor of ancestors) for (const parent of parentsOf(ancestor)) ancestors.add(parent);
  return ancestors;
}

/** An element's name with its prefix, if it has one and a namespace, and the attribute that declares that. */
export function qualified(
  { prefix, namespace }: Pick<DataTable, 'prefix' | 'namespace'>,
  local: string,
): { name: string; start: string } {
  if (!namespace || !isFreePrefix(prefix)) return { name: local, start: `<${local}` };
  return { name: `${prefix}:${local}`, start: `<${prefix}:${local}${attribute(`xmlns:${prefix}`, namespace)}` };
}
