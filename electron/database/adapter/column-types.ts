import { attempt } from '../../../shared/values/reading/spelling';
import type { TypeName } from '../../../shared/values/value-type';
import { likelyEpoch } from '../../../shared/values/reading/dates/epochs';
import type { Provider, SourceColumn, Stored } from './provider';

/** Tried in turn when the declared type cannot hold a column's values. */
const FALLBACKS: readonly TypeName[] = ['Int64', 'Double', 'Byte[]'];
const DECIMAL_DIGITS = 15;

/** Sees a column's values, and gives it the first type that holds them all: that asked for, the declared type, or a fallback. */
export class TypeChoice {
  private readonly candidates: Set<TypeName>;
  private hasValues = false;
  private hasFloatTails = false;
  private range = [Infinity, -Infinity];

  /** @param isKey A row is found again by its key, which must be written just as it was read. */
  constructor(
    private readonly provider: Provider,
    private readonly column: SourceColumn,
    private readonly isKey: boolean,
    private readonly asked?: TypeName,
  ) {
    this.candidates = new Set([asked ?? [], column.type ?? [], FALLBACKS].flat());
  }

  /** The column, with the way that it counts time if its numbers are to be dates. */
  get source(): SourceColumn {
    return this.type === 'DateTime' ? this.withEpoch : this.column;
  }

  get type(): TypeName {
    if (!this.hasValues) return this.asked ?? this.column.type ?? 'String';
    const [first = 'String'] = this.candidates;
    // 0.30000000000000004 is no decimal, and sums with it could not be written back as one.
    return first === 'Decimal' && first !== this.asked && this.hasFloatTails && this.candidates.has('Double')
      ? 'Double'
      : first;
  }

  see(values: readonly Stored[]): void {
    const present = values.filter((stored) => stored !== null);
    this.hasValues ||= present.length > 0;
    const numbers = this.asked === 'DateTime' ? present.filter(isNumber).map(Number) : [];
    this.range = numbers.reduce(([least, most], one) => [Math.min(least, one), Math.max(most, one)], this.range);
    this.hasFloatTails ||= this.candidates.has('Decimal') && present.some(hasFloatTail);
    const column = this.withEpoch;
    for (const type of this.candidates)
      if (!present.every((stored) => this.fits(stored, type, column))) this.candidates.delete(type);
  }

  /** Whether a batch has values that the chosen type can hold, but not faithfully: float tails, or keys that it would respell. */
  doubts(batch: readonly Stored[][], at: number): boolean {
    const { type, column, isKey } = this;
    if (type === 'Decimal' && type !== this.asked && batch.some((row) => hasFloatTail(row[at]))) return true;
    return isKey && batch.some((row) => typeof row[at] === 'string' && !this.fits(row[at], type, column));
  }

  private get withEpoch(): SourceColumn {
    const [least, most] = this.range;
    return least <= most ? { ...this.column, epoch: likelyEpoch(least, most) } : this.column;
  }

  private fits(stored: Stored, type: TypeName, column: SourceColumn): boolean {
    const { provider } = this;
    const value = provider.decode(stored, type, column);
    const mustReturn = this.isKey && typeof stored === 'string';
    return value !== undefined && (!mustReturn || attempt(() => provider.encode(value, type, column)) === stored);
  }
}

function hasFloatTail(stored: Stored): boolean {
  if (typeof stored !== 'number' || (Math.abs(stored) < 1e11 && Math.round(stored * 1e4) / 1e4 === stored))
    return false;
  return Number(stored.toPrecision(DECIMAL_DIGITS)) !== stored;
}

function isNumber(stored: Stored): boolean {
  return typeof stored === 'number' || typeof stored === 'bigint';
}

/** A column of which only the type is known, as that of a query's result. */
export function columnOfType(name: string, type: TypeName | null): SourceColumn {
  const flags = { allowNull: true, isFilledIn: false, isAutoIncrement: false, isComputed: false };
  return { name, type, declared: '', defaultValue: null, ...flags };
}
