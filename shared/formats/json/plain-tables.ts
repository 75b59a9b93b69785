import type { DataSet } from '../../model/data-set';
import { buildSet } from '../../model/transfer/build';
import type { SetDescription, TableDescription } from '../../model/transfer/description';
import { quoted } from '../../values/wording';
import { CellTally } from '../cell-limits';
import { admitLoadedRows } from '../loaded-rows';
import { addNestingKeys, freeName } from '../nesting-keys';
import { KEPT_JSON } from './kept';
import type { ColumnValues } from './plain-columns';
import { type Member, PlainTable } from './plain-reader';
import { SHAPES_AS_READ } from './row-shapes';

/** What a bare value in a list is called when it has to be a column. */
const BARE_VALUE = 'Value';
const SPARSE_ADVICE =
  'Each different name is a column, so where names are data, write them as values: {"name": …, "value": …}.';

interface Planned {
  readonly source: PlainTable;
  readonly description: TableDescription;
  readonly readers: ColumnValues[];
  readonly parent?: Planned;
}

/** Whether one object holds nothing but lists of rows, as when Json.NET writes a DataSet. */
export function isSetOfTables(top: PlainTable): boolean {
  const isTable = ({ path, list, column }: Member): boolean =>
    path.length === 1 && (list ? !column : !!column?.isEmptyList);
  return top.parentRows.length === 1 && [...top.members].every(isTable);
}

/** Makes a data set of what a PlainReader has sorted. Nested tables get hidden keys, as they do in XML. */
export function plainDataSet(top: PlainTable, name: string, asSetOfTables: boolean, detectsTypes: boolean): DataSet {
  const set: SetDescription = {
    name: asSetOfTables ? name : 'NewDataSet',
    tables: [],
    relations: [],
    enforceConstraints: false,
  };
  tallyCells(top, name, new CellTally(SPARSE_ADVICE)).requireDenseEnough();
  const plans: Planned[] = [];
  const plan = (source: PlainTable, wanted: string, annotations: Record<string, string>, parent?: Planned): void => {
    const description: TableDescription = {
      name: exactlyFree(wanted || 'Table', set.tables),
      annotations,
      columns: [],
      uniques: [],
      foreignKeys: [],
    };
    const planned: Planned = { source, description, readers: [], parent };
    set.tables.push(description);
    plans.push(planned);
    const lists: [Member, number][] = [];
    for (const member of source.members) {
      if (member.list) lists.push([member, description.columns.length]);
      const isAccountedFor =
        (member.list && member.column?.holdsOnly('[]')) || (member.inner.size > 0 && member.column?.holdsOnly(''));
      if (!member.column || isAccountedFor) continue;
      const settled = member.column.settle(
        exactlyFree(member.path.join('.') || BARE_VALUE, description.columns),
        source.parentRows.length,
        (source.shapes.stored.spelt[JSON.stringify(member.path)] ??= {}),
        detectsTypes,
      );
      description.columns.push(settled.description);
      planned.readers.push(settled.values);
    }
    for (const [{ list, path }, position] of lists) {
      const kept = {
        [KEPT_JSON.path]: JSON.stringify(path),
        [KEPT_JSON.before]: description.columns[position]?.name ?? '',
      };
      const own = path.join('.');
      const isTaken =
        set.tables.some((table) => table.name === own) || description.columns.some((column) => column.name === own);
      plan(list as PlainTable, isTaken ? `${description.name}.${own}` : own, kept, planned);
    }
  };
  if (asSetOfTables) for (const { list, path } of top.members) plan(list ?? new PlainTable(), path[0], {});
  else plan(top, name, {});
  for (const { parent, description } of plans) if (parent) addNestingKeys(set, parent.description, description);
  return filled(buildSet(set), plans);
}

function tallyCells({ members, parentRows }: PlainTable, name: string, tally: CellTally): CellTally {
  let columns = 0;
  let values = 0;
  for (const { column, list, path } of members) {
    if (list) tallyCells(list, path.join('.'), tally);
    if (!column) continue;
    columns++;
    values += column.mentions;
  }
  return tally.add(`The table ${quoted(name)}`, { rows: parentRows.length, columns, values });
}

function filled(set: DataSet, plans: readonly Planned[]): DataSet {
  plans.forEach(({ source, readers }, at) => {
    const table = set.tables.get(at);
    const [parentKey] = table.parentRelations[0]?.childColumns ?? [];
    const [ownKey] = table.primaryKey;
    table.store.leaveRoom(source.parentRows.length);
    source.parentRows.forEach((parentRow) => {
      const row = table.store.allocate();
      parentKey?.store.vector.set(row, parentRow);
      ownKey?.store.vector.set(row, row);
    });
    readers.forEach((values, place) => {
      const { store } = table.columns.get(place);
      if (typeof values === 'function') values(store.vector);
      else table.store.replaceValues(store, values, new Map());
    });
    admitLoadedRows(table);
    SHAPES_AS_READ.set(table, source.shapes);
  });
  return set;
}

/** Names that differ by case alone are different names in JSON, and can stay so. */
function exactlyFree(name: string, taken: readonly { name: string }[]): string {
  return taken.some((other) => other.name === name) ? freeName(name, taken) : name;
}
