import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { SetDescription } from '../../../model/transfer/description';
import { attributeOf } from '../syntax/tags';
import { parseFragment, serialize, type XmlElement } from '../syntax/tree';
import { XML_ANNOTATION, schemaBindings, schemaScope } from './annotations';

// Visual Studio keeps a typed DataSet's TableAdapters in an annotation, which names tables and columns.

const DATA_SOURCE = 'urn:schemas-microsoft-com:xml-msdatasource';

/** Records in each table and column the name by which the adapters know it. */
export function noteAdapterNames(set: SetDescription): void {
  if (!set.annotations?.[XML_ANNOTATION.topLevel]?.includes(DATA_SOURCE)) return;
  for (const item of set.tables.flatMap((table) => [table, ...table.columns]))
    item.annotations = { ...item.annotations, [XML_ANNOTATION.adapterName]: item.name };
}

/**
 * Updates the adapters' annotation to the present names of tables and columns, dropping what refers to removed ones.
 */
export function withCurrentNames(markup: string, set: DataSet): string {
  const tables = byAdapterName(set.tables.items);
  if (tables.size === 0) return markup;
  const bindings = schemaBindings(set.namespace);
  const follow = (node: XmlElement | string, table?: DataTable): (XmlElement | string)[] => {
    if (typeof node === 'string') return [node];
    const within = (element: XmlElement, owner = table): XmlElement[] => [
      { ...element, content: element.content.flatMap((child) => follow(child, owner)) },
    ];
    if (node.uri === DATA_SOURCE && node.local === 'TableAdapter') {
      const adapted = tables.get(attributeOf(node, 'Name'));
      return adapted ? within(withAttribute(node, 'Name', adapted.name), adapted) : [];
    }
    if (node.uri === DATA_SOURCE && node.local === 'Mapping' && table) {
      const column = byAdapterName(table.columns.items).get(attributeOf(node, 'DataSetColumn'));
      return column ? [withAttribute(node, 'DataSetColumn', column.name)] : [];
    }
    return within(node);
  };
  return parseFragment(markup, schemaScope(set.namespace))
    .flatMap((node) => follow(node))
    .map((node) => serialize(node, bindings))
    .join('');
}

function byAdapterName<Item extends Pick<DataTable, 'annotations'>>(
  items: readonly Item[],
): Map<string | undefined, Item> {
  const named = items.filter(({ annotations }) => XML_ANNOTATION.adapterName in annotations);
  // A copy of a column has its annotations too, and comes after it.
  return new Map(named.reverse().map((item) => [item.annotations[XML_ANNOTATION.adapterName], item]));
}

function withAttribute(element: XmlElement, name: string, value: string): XmlElement {
  return {
    ...element,
    attributes: element.attributes.map((existing) => (existing.name === name ? { ...existing, value } : existing)),
  };
}
