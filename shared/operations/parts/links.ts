import type { DataTable } from '../../model/data-table';
import { foreignKeysTo } from '../../model/schema/constraints';
import type { Link } from '../../model/schema/link';

/** The links by which rows refer to this table's, whether a foreign key or only a relation has them. */
export function linksTo(table: DataTable): Link[] {
  return distinctLinks([...foreignKeysTo(table), ...table.childRelations]);
}

export function linksFrom(table: DataTable): Link[] {
  return distinctLinks([...table.constraints.foreignKeys, ...table.parentRelations]);
}

function distinctLinks(owners: readonly { link: Link }[]): Link[] {
  const links = owners.map(({ link }) => link);
  return links.filter((link, at) => links.findIndex((other) => other.equals(link)) === at);
}
