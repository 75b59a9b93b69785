import { blockFilterOf } from '../../expression/blocks';
import { compile } from '../../expression/compile';
import { condition } from '../../expression/logic';
import { bindExpression } from '../../model/computed/binding';
import { blockFiller } from '../../model/computed/column-blocks';
import { TableScope } from '../../model/computed/table-scope';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { formatOf } from '../../model/schema/column-spelling';
import { HAS_CURRENT } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import type { Vector } from '../../storage/vectors/vector';
import type { Decimal } from '../../values/decimal';
import { ArgumentError } from '../../values/errors';
import { roundDecimal } from '../../values/rounding';
import { DECIMAL } from '../../values/types/decimal';
import { isNumeric, type Value } from '../../values/value-type';
import { quoted } from '../../values/wording';
import { ELAPSED_FORMAT, type Summary, type SummaryValue, TOTAL_NAMES } from './definition';
import { Grouper } from './grouper';
import { canTotal, type Cells, type Measure, measure } from './measure';
import { Numbering } from './numbering';
import { eachBlock, type Steps } from './steps';
import { type Term, termOf, unusable } from './term';

const SHARE_PLACES = 6;

export interface Figure extends Measure {
  readonly label: string;
  /** The format of the column that the values come from. */
  readonly format: string | undefined;
}

/** A summary's totals for each cell, which is each combination of groups that some row has. */
export interface Tally {
  readonly summary: Summary;
  readonly table: DataTable;
  readonly rowCount: number;
  /** The groupers of the rows, and then of the columns. */
  readonly groupers: readonly Grouper[];
  /** By field, each cell's group. */
  readonly groups: readonly Int32Array[];
  readonly cells: readonly number[];
  readonly figures: readonly Figure[];
}

export function* tally(set: DataSet, summary: Summary): Steps<Tally> {
  const table = set.tables.tryGet(summary.table);
  if (!table) throw new ArgumentError(`The summary is of the table ${quoted(summary.table)}, which is not there.`);
  set.workspace.derivations.refreshValues();
  const groupers = [...summary.rows, ...summary.columns].map((field) => new Grouper(table, field));
  const terms = summary.values.map((value) => valueTerm(table, value));
  const rows = yield* filtered(table, summary.filter);
  const cellOf = new Int32Array(rows.length);
  let groups: Int32Array[] = [];
  for (const grouper of groupers) groups = yield* divided(rows, cellOf, groups, grouper);
  const count = groups.at(0)?.length ?? 1;
  const cells: Cells = { rows, cellOf, count, collation: table.store.collation };
  const all = Array.from({ length: count }, (_, cell) => cell);

  const figures: Figure[] = [];
  for (const [at, { total, isShare, label }] of summary.values.entries()) {
    const term = terms[at];
    const own = yield* measure(total, term && (yield* vectorOf(table, term, rows)), cells);
    const name = term ? `${TOTAL_NAMES[total]} of ${term.label}` : 'Rows';
    const formats = total.endsWith('Count') ? [] : (term?.targets.map(({ column }) => formatOf(column)) ?? []);
    const format =
      own.type.name === 'TimeSpan'
        ? ELAPSED_FORMAT
        : formats.find((one) => one && (term?.column || (isNumeric(own.type) && !/[%yh]/.test(one))));
    figures.push(
      isShare && isNumeric(own.type)
        ? { ...shares(own, all), label: `${label || name}, share`, format: '0.0%' }
        : { ...own, label: label || name, format },
    );
  }
  return { summary, table, rowCount: rows.length, groupers, groups, cells: all, figures };
}

function valueTerm(table: DataTable, { expression, total }: SummaryValue): Term | undefined {
  if (total === 'Count' && expression.trim() === '') return undefined;
  const term = termOf(table, expression);
  if (canTotal(total, term.type)) return term;
  throw new ArgumentError(
    `${quoted(term.label)} is ${term.type.name}, so it has no ${TOTAL_NAMES[total].toLowerCase()}.`,
  );
}

function* filtered(table: DataTable, filter: string): Steps<Int32Array> {
  try {
    const bound = bindExpression(table, filter);
    if (!bound) return table.store.rowsIn(HAS_CURRENT);
    const rows = table.store.rowsIn(HAS_CURRENT).slice();
    const operand = compile(bound.tree, new TableScope(table));
    const blockFilter = blockFilterOf(operand, condition(operand, 0));
    let count = 0;
    yield* eachBlock(rows, (block, start) => {
      const kept = blockFilter(block);
      rows.copyWithin(count, start, start + kept);
      count += kept;
    });
    return rows.subarray(0, count);
  } catch (error) {
    throw unusable(error, filter);
  }
}

/** Divides each cell by one more field, and gives the new cells' groups. */
function* divided(rows: Int32Array, cellOf: Int32Array, groups: Int32Array[], grouper: Grouper): Steps<Int32Array[]> {
  const read = grouper.reader();
  const known = new Numbering();
  const olds: number[] = [];
  const owns: number[] = [];
  const oldCount = groups.at(0)?.length ?? 1;
  yield* eachBlock(rows, (block, start) => {
    const found = read(block);
    if (groups.length === 0) return cellOf.set(found.subarray(0, block.length), start);
    for (let at = 0; at < block.length; at++) {
      const pair = found[at] * oldCount + cellOf[start + at];
      let cell = known.get(pair);
      if (cell < 0) {
        cell = olds.push(cellOf[start + at]) - 1;
        known.set(pair, cell);
        owns.push(found[at]);
      }
      cellOf[start + at] = cell;
    }
  });
  if (groups.length === 0) return [Int32Array.from(grouper.members.keys())];
  return [...groups.map((old) => Int32Array.from(olds, (cell) => old[cell])), Int32Array.from(owns)];
}

function* vectorOf(
  table: DataTable,
  { column, isOwnColumn, type, operand, label }: Term,
  rows: Int32Array,
): Steps<Vector> {
  if (column && isOwnColumn) return column.store.vector;
  const vector = createVector(type, table.store.capacity);
  yield* eachBlock(rows, blockFiller(operand, vector, quoted(label), table));
  return vector;
}

function shares({ type, of }: Measure, all: readonly number[]): Measure {
  const exact = (value: Value): Decimal | null => (value === null ? null : DECIMAL.convert(value, type));
  const whole = exact(of(all));
  const share = (part: Decimal | null): Value =>
    part && whole?.toNumber() ? roundDecimal(part.divide(whole), SHARE_PLACES, 'nearest') : null;
  return { type: DECIMAL, of: (cells) => share(exact(of(cells))) };
}
