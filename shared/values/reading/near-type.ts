import { DECIMAL } from '../types/decimal';
import { DATE_TIME, TIME_SPAN } from '../types/times';
import type { ValueType } from '../value-type';
import { AS_TEXT, ColumnEvidence } from './column-evidence';

/** A column of text that would have a type but for a few values. */
export interface NearType {
  readonly type: ValueType;
  /** How many values do not fit. */
  readonly count: number;
  /** The first value that does not fit. */
  readonly first: string;
  /** The position of `first` among the texts, from 0. */
  readonly position: number;
}

/** The misfits that are allowed on top of `LARGEST_SHARE` before the search gives up on a column. */
const FIRST_MISFITS = 20;
const LARGEST_SHARE = 0.1;

export function nearTypeOf(texts: () => Iterable<string | null>): NearType | undefined {
  for (const asked of [DECIMAL, DATE_TIME, TIME_SPAN]) {
    const near = nearAs(asked, texts());
    if (near) return near;
  }
  return undefined;
}

function nearAs(asked: ValueType, texts: Iterable<string | null>): NearType | undefined {
  const evidence = new ColumnEvidence(asked);
  let first = '';
  let position = 0;
  let at = -1;
  for (const given of texts) {
    const text = given?.trim();
    const before = evidence.misfits;
    at++;
    if (text) evidence.see(text);
    // Leading zeros make the whole column one of codes, and bare numbers are dates only on request.
    if (/^\d+$/.test(text ?? '') && (asked !== DECIMAL || evidence.misfits > before)) return undefined;
    if (evidence.misfits === before) continue;
    if (before === 0) {
      first = text as string;
      position = at;
    }
    if (evidence.misfits > FIRST_MISFITS + evidence.values * LARGEST_SHARE) return undefined;
  }
  const { misfits: count, values } = evidence;
  const isFew = count > 0 && count <= Math.max(2, values * LARGEST_SHARE) && count * 3 <= values;
  const { spelling } = isFew ? evidence.detectedVerdict({}, '.') : { spelling: AS_TEXT };
  return spelling.type.name === 'String' ? undefined : { type: spelling.type, count, first, position };
}
