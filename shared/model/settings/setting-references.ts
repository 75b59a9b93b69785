import { unlessItFails } from '../../expression/operand';
import { parentColumnName } from '../../expression/syntax/quoting';
import { bindExpression } from '../computed/binding';
import { resolveExpression } from '../computed/respelling';
import type { DataTable } from '../data-table';
import type { Workspace } from '../workspace';
import { decodeSetting, type SettingOwner, writeSetting } from './setting';
import { ownSettings } from './setting-list';

/** Resolves a text to the tables and columns that it names. The function that it returns spells the text with their present names. */
type Resolve = (table: DataTable, text: string) => () => string;

/**
 * The members that hold names, at any depth of any setting's JSON. Columns are those of the nearest enclosing `table`,
 * or else of the setting's owner. A new kind of setting follows renames by calling its members so.
 */
const RESOLVERS = new Map<string, Resolve>([
  ['table', resolveName],
  ['column', resolveColumn],
  ['expression', resolveExpression],
  ['filter', resolveExpression],
  ['when', resolveExpression],
]);

/** Settings are not nested half as deep, but a file may have anything there. */
const DEEPEST = 16;

/**
 * Resolves the names in all settings. The function that it returns rewrites the names that have changed since.
 * Unlike formulas, settings keep nothing from being removed, and a name that stands for nothing is left alone.
 */
export function resolveSettings(workspace: Workspace): () => void {
  const [firstTable] = workspace.tables();
  const set = firstTable?.dataSet;
  const columns = [...workspace.notedColumns].filter(({ extendedProperties }) => extendedProperties.count > 0);

  const resolveMembers = (value: unknown, enclosing: DataTable | null | undefined, depth: number): (() => void)[] => {
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return [];
    const members = value as Record<string, unknown>;
    const table = typeof members.table === 'string' ? set?.tables.tryGet(members.table) : enclosing;
    return Object.entries(members).flatMap(([member, text]) => {
      if (typeof text !== 'string') return resolveMembers(text, table, depth + 1);
      const spell = table && RESOLVERS.get(member)?.(table, text);
      if (!spell) return [];
      return () => {
        members[member] = spell();
      };
    });
  };
  const resolveOwner = (owner: SettingOwner, table: DataTable | undefined): (() => void)[] =>
    ownSettings(owner).flatMap(([property, text]) => {
      const setting = decodeSetting(text);
      const updates = resolveMembers(setting, table, 0);
      if (updates.length === 0) return [];
      const before = JSON.stringify(setting);
      return () => {
        for (const update of updates) update();
        const after = JSON.stringify(setting);
        if (after !== before) writeSetting(owner, property, after);
      };
    });

  const rewrites = [
    ...workspace.columnsInOrder(columns).flatMap((column) => resolveOwner(column, column.table)),
    ...workspace.inOrder(workspace.tablesWithSettings).flatMap((table) => resolveOwner(table, table)),
    ...(set ? resolveOwner(set, undefined) : []),
  ];
  return () => {
    for (const rewrite of rewrites) rewrite();
  };
}

function resolveName(named: { readonly name: string }, text: string): () => string {
  const before = named.name;
  return () => (named.name === before ? text : named.name);
}

/** The name of one of the table's columns, or such as `Parent(Placed).City` of a parent's. */
function resolveColumn(table: DataTable, text: string): () => string {
  const own = table.columns.tryGet(text);
  if (own) return resolveName(own, text);
  const target = unlessItFails(() => bindExpression(table, text))?.targets.at(0);
  if (target?.relations.length !== 1) return () => text;
  return () => parentColumnName(target.relations[0].name, target.column.name);
}
