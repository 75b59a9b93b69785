import type { Sequence } from '../../../adapter/provider';
import { type Session, statement } from '../connection/session';

/** A column's sequence is its own, or else the one that its default draws from. */
const DESCRIBE = `SELECT s.seqrelid::regclass, s.seqincrement, s.seqmin, s.seqmax,
    has_sequence_privilege(s.seqrelid, 'SELECT') AND has_sequence_privilege(s.seqrelid, 'UPDATE'),
    CASE WHEN has_sequence_privilege(s.seqrelid, 'SELECT, USAGE') THEN pg_sequence_last_value(s.seqrelid) END
  FROM pg_sequence s WHERE s.seqrelid = coalesce(
    (SELECT p.refobjid FROM pg_attribute a
      JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
      JOIN pg_depend p ON p.classid = 'pg_attrdef'::regclass AND p.objid = d.oid AND p.refclassid = 'pg_class'::regclass
      JOIN pg_sequence q ON q.seqrelid = p.refobjid
      WHERE a.attrelid = $1::text::regclass AND a.attname = $2::text LIMIT 1),
    pg_get_serial_sequence($1::text, $2::text)::regclass)`;

export async function sequenceOf(session: Session, table: string, column: string): Promise<Sequence | undefined> {
  const [[row]] = await session.all(statement(DESCRIBE, table, column));
  if (!row) return undefined;
  const [name, increment, least, most, isMovable, last] = row;
  const rises = BigInt(increment as string) > 0n;
  const isBeyond = (key: bigint, other: bigint): boolean => (rises ? key > other : key < other);
  /** The last of the keys that the sequence could come to. */
  const farthestOf = (keys: readonly bigint[]): bigint | undefined =>
    keys
      .filter((key) => key >= BigInt(least as string) && key <= BigInt(most as string))
      .reduce<bigint | undefined>((best, key) => (best === undefined || isBeyond(key, best) ? key : best), undefined);
  return {
    canPass(keys) {
      const farthest = farthestOf(keys);
      return isMovable === 't' || farthest === undefined || (last !== null && !isBeyond(farthest, BigInt(last)));
    },
    async pass(keys) {
      const farthest = farthestOf(keys);
      if (isMovable !== 't' || farthest === undefined) return;
      // Compared as it is moved, since others draw from it meanwhile.
      const lags = `last_value ${rises ? '<' : '>'} $2::int8 OR (last_value = $2::int8 AND NOT is_called)`;
      await session.all(statement(`SELECT setval($1::regclass, $2::int8) FROM ${name} WHERE ${lags}`, name, farthest));
    },
  };
}
