import { IN_TABLE } from '../../storage/row-state';
import { ArgumentError } from '../../values/errors';
import { coerce } from '../../values/type-list';
import type { Decimal } from '../../values/decimal';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';

export const COUNTING_TYPES = ['Int16', 'Int32', 'Int64', 'Decimal'];

/** Hands out a column's automatic numbers. */
export class Counter {
  seed = 0n;
  step = 1n;
  next = 0n;

  constructor(private readonly column: DataColumn) {}

  take(): Value {
    const value = coerce(this.next, this.column.valueType);
    this.skip();
    return value;
  }

  skip(): void {
    this.moveTo(this.next + this.step);
  }

  /** Moves the counter past a number that it did not hand out. */
  notice(value: Value): void {
    if (value === null) return;
    const number = typeof value === 'object' ? (value as Decimal).toBigInt() : BigInt(value as number | bigint);
    if (this.isAhead(number)) this.moveTo(number + this.step);
  }

  noticeAllRows(): void {
    const { store, table, valueType } = this.column;
    let farthest: Value = null;
    for (const row of table.store.rowsIn(IN_TABLE)) {
      const value = store.vector.get(row);
      if (value === null) continue;
      const order = farthest === null ? 0 : valueType.compare(value, farthest, table.store.collation);
      if (farthest === null || order > 0 === this.step > 0n) farthest = value;
    }
    this.notice(farthest);
  }

  setSeed(seed: number | bigint): void {
    const value = whole(seed, 'seed');
    this.column.workspace.atomically(() => {
      if (this.next === this.seed || this.isAhead(value)) this.moveTo(value);
      this.column.workspace.assign(this as Counter, 'seed', value);
    });
  }

  setStep(step: number | bigint): void {
    const value = whole(step, 'step');
    if (value === 0n) throw new ArgumentError('The step of an auto-increment column cannot be zero.');
    this.column.workspace.atomically(() => {
      if (this.next !== this.seed) this.moveTo(this.next - this.step + value);
      this.column.workspace.assign(this as Counter, 'step', value);
    });
  }

  private isAhead(number: bigint): boolean {
    return this.step > 0n ? number >= this.next : number <= this.next;
  }

  private moveTo(next: bigint): void {
    this.column.workspace.journal.assign(this as Counter, 'next', next);
  }
}

function whole(given: number | bigint, what: string): bigint {
  if (typeof given === 'bigint' || Number.isSafeInteger(given)) return BigInt(given);
  throw new ArgumentError(`The ${what} of an auto-increment column must be a whole number.`);
}
