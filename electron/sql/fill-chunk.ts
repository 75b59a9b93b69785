import type { DuckDBDataChunk } from '@duckdb/node-api';
import { BLOCK_ROWS } from '../../shared/storage/row-list';
import { NumberBlock, rescaled } from '../../shared/storage/vectors/number-block';
import type { Vector } from '../../shared/storage/vectors/vector';
import type { ColumnPlan } from './column-plan';
import { bindings } from './duck';

export interface ColumnToCopy {
  readonly name: string;
  readonly plan: ColumnPlan;
  readonly vector: Vector;
  readonly collation?: string;
  /** Texts to copy in place of some rows' own. */
  readonly respelt?: ReadonlyMap<number, string>;
}

const block = new NumberBlock();
const doubles = new Float64Array(BLOCK_ROWS);
const words = new Int32Array(doubles.buffer);
/** A bit for each row, which is set unless it is null. */
const validity = new Uint8Array(BLOCK_ROWS / 8);

/** The usual types go straight into DuckDB's memory. By the driver's objects, a million orders take twice as long. */
export function fillColumn(chunk: DuckDBDataChunk, place: number, column: ColumnToCopy, rows: Int32Array): void {
  const { plan, vector, respelt } = column;
  const duck = bindings();
  const target = duck.data_chunk_get_vector(chunk.chunk, place);
  validity.fill(0xff);
  if (plan.declared === 'VARCHAR') {
    for (let at = 0; at < rows.length; at++) {
      const value = respelt?.get(rows[at]) ?? vector.get(rows[at]);
      if (value === null) markNull(at);
      else duck.vector_assign_string_element(target, at, plan.encode(value) as string);
    }
  } else if (packNumbers(column, rows)) {
    duck.copy_data_to_vector(target, 0, doubles.buffer, 0, rows.length * (plan.declared === 'INTEGER' ? 4 : 8));
  } else {
    const values = Array.from(rows, (row) => vector.get(row));
    return chunk.setColumnValues(
      place,
      values.map((value) => (value === null ? null : plan.encode(value))),
    );
  }
  duck.vector_ensure_validity_writable(target);
  duck.copy_data_to_vector_validity(target, 0, validity.buffer, 0, validity.length);
}

/** Packs a column's numbers into `doubles`, as DuckDB lays them out. False if its type or a value cannot go that way. */
function packNumbers({ plan: { declared, scale }, vector }: ColumnToCopy, rows: Int32Array): boolean {
  const isInteger = declared === 'INTEGER';
  const isDouble = declared === 'DOUBLE';
  if (!isInteger && !isDouble && scale === undefined) return false;
  vector.readBlock(rows, block);
  for (let at = 0; at < rows.length; at++) {
    const units = rescaled(block.units[at], block.scales[at], scale ?? 0);
    if (Number.isNaN(units)) {
      if (!vector.isNull(rows[at])) return false;
      markNull(at);
    }
    if (isDouble) doubles[at] = units;
    else if (isInteger) words[at] = units;
    else {
      words[2 * at] = units;
      words[2 * at + 1] = Math.floor(units / 2 ** 32);
    }
  }
  return true;
}

function markNull(at: number): void {
  validity[at >> 3] &= ~(1 << (at & 7));
}
