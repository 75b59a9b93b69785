import fs from 'node:fs';
import { DataError, type DataRow, DataSet, type DataTable, type LoadOption, type DataTableEvents } from '../../shared';
import { expectSame } from './compare';
import type { Trial } from './suites';

// Every state of a row by every operation on it, as `system-data matrix` has recorded them.

const accepted = (table: DataTable): DataRow => after(STATES.added(table), (row) => row.acceptChanges());
const edit = (row: DataRow): void => (row.beginEdit(), row.set(1, 'Draft'));

const STATES: Record<string, (table: DataTable) => DataRow> = {
  draft: (table) => after(table.newRow(), (row) => row.setValues([1, 'Rex'])),
  added: (table) => table.rows.add(1, 'Rex'),
  unchanged: accepted,
  modified: (table) => after(accepted(table), (row) => row.set(1, 'Tom')),
  rekeyed: (table) => after(accepted(table), (row) => row.set(0, 2)),
  deleted: (table) => after(accepted(table), (row) => row.delete()),
  'modified and deleted': (table) => after(STATES.modified(table), (row) => row.delete()),
  removed: (table) => after(accepted(table), (row) => table.rows.remove(row)),
  'added in edit': (table) => after(STATES.added(table), edit),
  'unchanged in edit': (table) => after(accepted(table), edit),
  'modified in edit': (table) => after(STATES.modified(table), edit),
};

type Operation = (table: DataTable, row: DataRow, other: DataTable) => unknown;

const OPERATIONS: Record<string, Operation | undefined> = {
  set: (_, row) => row.set(1, 'Kit'),
  'set the same': (_, row) => row.set(1, 'Rex'),
  'set all': (_, row) => (row.itemArray = [1, 'Kit']),
  beginEdit: (_, row) => row.beginEdit(),
  endEdit: (_, row) => row.endEdit(),
  cancelEdit: (_, row) => row.cancelEdit(),
  'empty edit': (_, row) => (row.beginEdit(), row.endEdit()),
  delete: (_, row) => row.delete(),
  accept: (_, row) => row.acceptChanges(),
  reject: (_, row) => row.rejectChanges(),
  setAdded: (_, row) => row.setAdded(),
  setModified: (_, row) => row.setModified(),
  add: (table, row) => table.rows.add(row),
  remove: (table, row) => table.rows.remove(row),
  import: (_, row, other) => other.importRow(row),
  'merge out': (table, _, other) => other.merge(table),
  'accept table': (table) => table.acceptChanges(),
  'reject table': (table) => table.rejectChanges(),
  clear: (table) => table.clear(),
};

const EVENTS: (keyof DataTableEvents)[] = [
  'columnChanging',
  'columnChanged',
  'rowChanging',
  'rowChanged',
  'rowDeleting',
  'rowDeleted',
  'tableNewRow',
  'tableClearing',
  'tableCleared',
];

/** In these Rowhouse is more lenient than .NET: the row stays as it was. `docs/compatibility.md` lists them. */
const LENIENT = /^(draft: (cancelEdit|reject|clear)|removed: reject)$/;

export function matrixTrials(file: string): Trial[] {
  return fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const [state, operation, rows, events] = line.split('\t');
      const name = `${state}: ${operation}`;
      const run = (): void => {
        const [ownRows, ownEvents] = outcomeOf(state, operation);
        if (LENIENT.test(name)) return expectSame('rows', ownRows, shown(STATES[state](pets())));
        expectSame(
          'rows',
          ownRows,
          rows.startsWith('throws') && ownRows.startsWith('throws') ? refusalLike(rows) : rows,
        );
        expectSame('events', ownEvents, events);
      };
      return { name, run };
    });
}

/** Rowhouse has no class for these of .NET's. */
function refusalLike(recorded: string): string {
  return recorded
    .replace('InvalidOperation', 'Argument')
    .replace('IndexOutOfRange', 'RowNotInTable')
    .replace('Exception', 'Error');
}

function outcomeOf(state: string, operation: string): [rows: string, events: string] {
  const table = pets();
  const other = pets();
  const row = STATES[state](table);
  const events: string[] = [];
  for (const one of [table, other]) {
    for (const name of EVENTS)
      one.on(name, (event) =>
        events.push(
          'column' in event ? `${name}:${event.column.name}` : 'action' in event ? `${name}:${event.action}` : name,
        ),
      );
  }
  try {
    operationNamed(operation)(table, row, other);
  } catch (error) {
    if (error instanceof DataError) return [`throws ${error.name}`, ''];
    throw error;
  }
  return [[...new Set([row, ...table.rows, ...other.rows])].map(shown).join(' '), events.join(' ')];
}

function operationNamed(name: string): Operation {
  const [verb, what, how] = name.split(' ');
  const merge: Operation = (table) => table.merge(STATES[what](pets()).table, how === 'true');
  const load: Operation = (table) =>
    table.loadDataRow(what.split(','), /^(true|false)$/.test(how) ? how === 'true' : (how as LoadOption));
  return OPERATIONS[name] ?? (verb === 'load' ? load : merge);
}

function pets(): DataTable {
  const table = new DataSet().tables.add('T');
  table.primaryKey = table.columns.add('No', 'Int32');
  table.columns.add('Name');
  return table;
}

function after(row: DataRow, step: (row: DataRow) => void): DataRow {
  step(row);
  return row;
}

function shown(row: DataRow): string {
  const versions = (['Original', 'Current', 'Proposed'] as const).map((version) =>
    row.hasVersion(version) ? [row.get(0, version), row.get(1, version)].join() : '-',
  );
  return `${row.rowState}(${versions.join(' ')})`;
}
