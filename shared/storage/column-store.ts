import type { Collation } from '../values/collation';
import type { Key, Value, ValueType } from '../values/value-type';
import type { StoredVersion } from './row-state';
import { createVector } from './vectors/create-vector';
import { ENTRY_BYTES, type Vector } from './vectors/vector';
import type { ValuesByRow } from './values-by-row';

/** All that a column holds for its rows. */
export interface ColumnValues {
  readonly vector: Vector;
  readonly originals: ValuesByRow;
  /** Original values that became null because the column's new type could not hold them, as a message would show them. */
  readonly lostOriginals: Map<number, string> | undefined;
}

/** A column's current values, and the original ones of just those cells that have changed. */
export class ColumnStore implements ColumnValues {
  vector: Vector;
  originals: ValuesByRow = new Map<number, Value>();
  lostOriginals: Map<number, string> | undefined = undefined;

  constructor(type: ValueType) {
    this.vector = createVector(type, 0);
  }

  get bytes(): number {
    return this.vector.bytes + (this.originals.bytes ?? this.originals.size * ENTRY_BYTES);
  }

  /** An added row has no original version, and reads as its current one. */
  valueAt(row: number, version: StoredVersion): Value {
    const original = version === 'Original' && this.originals.size > 0 ? this.originals.get(row) : undefined;
    return original === undefined ? this.vector.get(row) : original;
  }

  keyAt(row: number, version: StoredVersion, collation: Collation): Key {
    if (version === 'Current' || !this.originals.has(row)) return this.vector.keyAt(row, collation);
    return this.keyOf(this.valueAt(row, version), collation);
  }

  keyOf(value: Value, collation: Collation): Key {
    return value === null ? null : this.vector.type.key(value, collation);
  }
}
