import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { SetDescription } from '../../../model/transfer/description';
import { attributeOf } from '../syntax/tags';
import { parseFragment, serialize, type XmlElement } from '../syntax/tree';
import { KEPT, schemaBindings, schemaScope } from './annotations';

// Visual Studio keeps a typed DataSet's TableAdapters in an annotation, which names tables and columns.

const DATA_SOURCE = 'urn:schemas-microsoft-com:xml-msdatasource';

/** Lets each table and column remember the name by which the adapters know it. */
export function noteAdapterNames(set: SetDescription): void {
  if (!set.annotations?.[KEPT.topLevel]?.includes(DATA_SOURCE)) return;
  for (const item of set.tables.flatMap((table) => [table, ...table.columns]))
    item.annotations = { ...item.annotations, [KEPT.adapterName]: item.name };
}

/** The annotation, with the tables and columns under today's names. An adapter or mapping of a removed one goes too. */
export function withAdaptersFollowing(markup: string, set: DataSet): string {
  const tables = byAdapterName(set.tables.items);
  if (tables.size === 0) return markup;
  const bindings = schemaBindings(set.namespace);
  const follow = (node: XmlElement | string, table?: DataTable): (XmlElement | string)[] => {
    if (typeof node === 'string') return [node];
    const within = (element: XmlElement, owner = table): XmlElement[] => [
      { ...element, content: element.content.flatMap((child) => follow(child, owner)) },
    ];
    if (node.uri === DATA_SOURCE && node.local === 'TableAdapter') {
      const own = tables.get(attributeOf(node, 'Name'));
      return own ? within(withAttribute(node, 'Name', own.name), own) : [];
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
  const known = items.filter(({ annotations }) => KEPT.adapterName in annotations);
  // A copy of a column has its annotations too, and comes after it.
  return new Map(known.reverse().map((item) => [item.annotations[KEPT.adapterName], item]));
}

function withAttribute(element: XmlElement, name: string, value: string): XmlElement {
  return { ...element, attributes: element.attributes.map((one) => (one.name === name ? { ...one, value } : one)) };
}
