import { TOOLS } from '../tools/parts/calls';
import { COMMAND } from '../protocol/commands/command-list';
import { settingsOf } from '../protocol/commands/design/columns';
import { relationSettingsOf } from '../protocol/commands/design/keys';
import { relatedTables } from './sets';

// Inputs are made from the commands' schemas and the tools' fields, so a new command or tool is tried with no more ado.

const TEXTS = ['1', '2', '3', '7', '2.50', 'Ann', 'ann', ' Bob ', 'a b', '2024-01-31', '$1,200.50'];
const NAMES = ['Extra', 'Other', 'Name', 'Note'];

export const COMMAND_NAMES = COMMAND.options.map(({ shape }) => shape.name.value);

/** Related tables, and one without keys whose texts look like numbers and dates. Some rows have changes and errors. */
export function untidyTables() {
  const set = relatedTables();
  const notes = set.tables.add('Notes');
  for (const name of ['Name', 'Note', 'Amount', 'Day']) notes.columns.add(name);
  notes.columns.add('Any', 'Object');
  notes.load([
    ['Annabel', 'a b', '1', '2024-01-31', 1],
    ['annabel', 'c d', '2', '2024-02-29', 'one'],
    [' Bob ', null, '3', null, 2n],
    ['Annabel', 'a b', '1', '2024-01-31', null],
  ]);
  notes.rows.get(0).set('Amount', 'none');
  notes.rows.get(0).acceptChanges();
  notes.rows.get(0).set('Amount', '1');
  notes.rows.get(1).setColumnError('Note', 'Is this right?');
  notes.rows.get(2).rowError = 'Ask Bob.';
  set.tables.get('Lines').rows.get(1).delete();
  return set;
}

/** Chooses from a set as it is now. `below(n)` gives a number under n. */
export function chooser(set, below) {
  const pick = (list) => [...list][below([...list].length)];
  const some = (list) => [...list].filter(() => below(3) === 0);
  const table = pick(set.tables);
  const other = pick(set.tables);
  const names = Array.from(table?.columns ?? [], ({ name }) => name);
  const column = () => pick(names) ?? '';
  const ids = Array.from(table?.rows ?? [], ({ id }) => id);
  return {
    pick,
    table,
    other,
    column,
    otherColumn: () => pick(other?.columns ?? [])?.name ?? '',
    columns: () => [...new Set([column(), ...some(names)])],
    row: () => pick(ids) ?? 0,
    rows: () => pick([[], ...ids.map((id) => [id, 1]), some(ids).flatMap((id) => [id, 1])]),
    text: () => pick(TEXTS),
    name: () => pick(NAMES),
    flag: () => below(2) === 0,
    expression: () => pick([`[${column()}]`, `[${column()}] + 1`, `[${column()}] IS NOT NULL`, 'true', 'Today()']),
  };
}

export function randomCommand(set, name, below) {
  const choose = chooser(set, below);
  const { pick, table, other } = choose;
  const column = pick(table?.columns ?? []);
  const relation = pick(set.relations);
  const columns = choose.columns();
  const columnChange = () =>
    pick([
      { type: pick(['String', 'Int32', 'Int64', 'Decimal', 'DateTime']) },
      { type: 'Int32' },
      { name: choose.name() },
      { expression: pick(['', choose.expression()]) },
      { autoIncrement: !column.autoIncrement, seed: '10' },
      { unique: !column.unique },
      { defaultValue: '2', caption: choose.name() },
      { check: choose.expression(), checkOnlyMarks: true },
    ]);
  const byName = {
    table: () => table?.name ?? '',
    childTable: () => table?.name ?? '',
    parentTable: () => other?.name ?? '',
    column: () => column?.name ?? '',
    childColumn: choose.column,
    parentColumn: choose.otherColumn,
    columns: () => columns,
    relation: () => relation?.name ?? '',
    key: () => pick(table?.constraints ?? [])?.name ?? '',
    name: choose.name,
    expression: choose.expression,
    when: choose.expression,
    filter: () => '',
    row: choose.row,
    before: choose.row,
    rows: choose.rows,
    from: choose.rows,
    to: choose.rows,
    texts: () => [columns.map(() => pick([null, choose.text(), choose.text()]))],
    theirs: () => (column?.isComputed === false ? [[column.name, choose.text()]] : []),
    page: () => ({ name: choose.name(), sql: 'SELECT 1' }),
    exact: () => undefined,
    parent: () => undefined,
    settings: () =>
      name === 'saveRelation'
        ? relation && { ...relationSettingsOf(relation), ...pick([{ deleteRule: 'SetNull' }, { name: choose.name() }]) }
        : column && { ...settingsOf(column, {}), ...columnChange() },
  };
  const valueFor = (schema, key) => {
    const { type, innerType, shape, element, entries, values, options } = schema.def;
    if (type === 'optional' && below(3) === 0) return undefined;
    const named = byName[key]?.();
    if (key in byName && schema.safeParse(named).success) return named;
    if (innerType) return valueFor(innerType);
    if (shape) return Object.fromEntries(Object.entries(shape).map(([member, own]) => [member, valueFor(own, member)]));
    if (element) return [valueFor(element)];
    if (options) return valueFor(pick(options));
    if (entries || values) return pick(values ?? Object.values(entries));
    return type === 'boolean' ? choose.flag() : type === 'number' ? below(3) : choose.text();
  };
  const { shape } = COMMAND.options[COMMAND_NAMES.indexOf(name)];
  return COMMAND.safeParse({ name, input: valueFor(shape.input) }).data;
}

export function randomToolCall(set, name, below) {
  const choose = chooser(set, below);
  const { pick, table, other } = choose;
  const byKind = {
    column: (field) => (field.of ? choose.otherColumn() : choose.column()),
    columns: choose.columns,
    choice: (field) => pick(Object.keys(field.choices)),
    flag: choose.flag,
    text: () => pick([' ', choose.text(), choose.name()]),
    names: () => [choose.name(), 'Second'],
    texts: () => [`Count([${choose.column()}])`],
    expression: choose.expression,
    order: () => `[${choose.column()}] DESC`,
    pairs: () => [[choose.column(), choose.otherColumn()]],
    table: () => other && { table: other.name, isInFile: choose.flag() },
    tables: () => (other ? [other.name] : []),
    file: choose.flag,
    ticks: () => ({ positions: [], allBut: true }),
  };
  const fields = Object.entries(TOOLS.find((tool) => tool.name === name).fields);
  const given = fields.filter(([, field]) => field.needs || field.kind === 'table' || below(3) > 0);
  const input = Object.fromEntries(given.map(([member, field]) => [member, byKind[field.kind]?.(field)]));
  return { name, table: table?.name ?? '', input };
}
