import {
  type DataRow,
  type DataSet,
  type DataTable,
  DataView,
  DateTime,
  Decimal,
  TimeSpan,
  type TypeName,
  type Value,
  type DataViewRowState,
} from '../../shared';
import { expectSame, expectSameValue, Mismatch } from './compare';
import type { Step, Text } from './notation';
import { buildFixture, tableSnapshot, textOf, valueOf } from './snapshot';

interface Context {
  readonly set: DataSet;
  readonly step: Required<Step>;
  readonly table: DataTable;
  readonly row: DataRow;
}

/** Each plays its step. Those that have an answer return a function that compares it with the recorded one. */
const OPERATIONS: Record<string, (context: Context) => (() => void) | void> = {
  add({ table, step }) {
    const row = table.newRow();
    assign(row, step);
    table.rows.add(row);
  },
  set: ({ row, step }) => assign(row, step),
  edit({ row, step }) {
    row.beginEdit();
    try {
      assign(row, step);
      if (!step.cancel) row.endEdit();
    } finally {
      row.cancelEdit();
    }
  },
  delete: ({ row }) => row.delete(),
  remove: ({ table, row }) => table.rows.remove(row),
  accept: ({ set, table, row }) => (row ?? table ?? set).acceptChanges(),
  reject: ({ set, table, row }) => (row ?? table ?? set).rejectChanges(),
  rowError: ({ row, step }) => {
    row.rowError = step.text;
  },
  columnError: ({ row, step }) => row.setColumnError(step.column, step.text),
  merge({ set, step }) {
    const other = buildFixture(step.source);
    for (const edit of step.sourceSteps ?? []) play(other, edit);
    set.merge(other, { preserveChanges: step.preserveChanges, missingSchema: step.missingSchema });
  },
  find({ table, step }) {
    const key = step.key.map((text, at) => valueOf(text, table.primaryKey[at]?.dataType ?? 'String'));
    return gives(step, table.rows.indexOf(table.rows.find(key)));
  },
  children: ({ row, step }) => gives(step, ascending(positions(row.getChildRows(step.relation)))),
  filter({ table, step }) {
    const states = (step.rowState ?? 'CurrentRows').split(/,\s*/) as DataViewRowState[];
    return gives(step, ascending(positions(table.select(step.expression, '', states))));
  },
  sort: ({ table, step }) => gives(step, positions(table.select('', step.sort))),
  distinct({ table, step }) {
    const { rows = [] } = tableSnapshot(new DataView(table).toTable(true, step.columns));
    return gives(
      step,
      rows.map(({ current }) => current),
    );
  },
  compute({ table, step }) {
    const value = table.compute(step.expression, step.filter);
    return () => {
      const expected = step.result as { type: TypeName | null; value: Text };
      if (expected.type === null || value === null)
        return expectSame('result', value === null ? null : String(value), expected.value);
      expectSame('type of the result', kindOf(value), kindOf(valueOf(expected.value, expected.type)));
      expectSameValue('result', textOf(value, expected.type), expected.value, expected.type, true);
    };
  },
  evaluate({ set, step }) {
    const table = set.copy().tables.get(step.table);
    const column = table.columns.add(null, step.type, step.expression);
    const values = [...table.rows]
      .filter((row) => row.rowState !== 'Deleted')
      .map((row) => textOf(row.get(column), step.type));
    return () => {
      const expected = step.result as Text[];
      expectSame('number of results', values.length, expected.length);
      values.forEach((text, at) => expectSameValue(`row ${at}`, text, expected[at], step.type, true));
    };
  },
};

export function play(set: DataSet, step: Step): (() => void) | void {
  if (!Object.hasOwn(OPERATIONS, step.op)) throw new Mismatch(`the step '${step.op}' is not known`);
  const table = step.table === undefined ? undefined : set.tables.get(step.table);
  const row = step.row === undefined ? undefined : table?.rows.get(step.row);
  return OPERATIONS[step.op]({ set, step, table, row } as Context);
}

function assign(row: DataRow, { values = {} }: Step): void {
  for (const [name, text] of Object.entries(values)) row.set(name, valueOf(text, row.table.columns.get(name).dataType));
}

function gives(step: Step, result: unknown): () => void {
  return () => expectSame('result', result, step.result);
}

function positions(rows: DataRow[]): number[] {
  return rows.map((row) => row.table.rows.indexOf(row));
}

function ascending(numbers: number[]): number[] {
  return numbers.sort((a, b) => a - b);
}

function kindOf(value: Value): string {
  return [Decimal, DateTime, TimeSpan].find((kind) => value instanceof kind)?.name ?? typeof value;
}
