import { decoderFor } from '../../../../shared/formats/text/encodings';
import type { SourceTable, Statement, Stored } from '../../adapter/provider';
import { quoteIdentifier } from '../../adapter/sql';
import { BATCH_ROWS, type Connection } from './connection';

const DECODE = 'rowhouse_text';

/** Reads whole rows, and keeps the text that the driver would spoil: it stops at a NUL, and replaces bytes that are not UTF-8. */
export class RowReader {
  private readonly misencoded = new Set<number>();
  private isUtf8: boolean | undefined;

  constructor(private readonly connection: Connection) {
    const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const codePage = decoderFor('windows-1252');
    connection.define(DECODE, (bytes, column) => {
      try {
        return strict.decode((bytes ?? undefined) as Uint8Array | undefined);
      } catch {
        this.misencoded.add(Number(column));
        return codePage.decode(bytes as Uint8Array);
      }
    });
  }

  /** @param isCareful Looks at the bytes of every text, which is slow. */
  sql({ name, columns }: SourceTable, isCareful = true): string {
    this.isUtf8 ??= this.connection.all('PRAGMA encoding')[0][0] === 'UTF-8';
    const values = columns.map((column, at) => {
      const own = quoteIdentifier(column.name);
      const text = isCareful && this.isUtf8 ? `${DECODE}(CAST(${own} AS BLOB), ${at})` : own;
      return `iif(typeof(${own}) = 'text', iif(instr(${own}, char(0)), CAST(${own} AS BLOB), ${text}), ${own})`;
    });
    return `SELECT ${values.join(', ')} FROM ${quoteIdentifier(name)}`;
  }

  /** Reads by the driver's own decoding until a replacement character shows, and from there on looks at the bytes. */
  *all(table: SourceTable, warn?: (note: string) => void, where?: Statement): Generator<Stored[][]> {
    const order = table.primaryKey.map((name) => comparable(table, name)).join(', ');
    const given = where?.parameters ?? [];
    const rest = `${where ? ` WHERE ${where.sql}` : ''}${order && ` ORDER BY ${order}`} LIMIT -1 OFFSET ?`;
    const isSpoilt = (stored: Stored): boolean => typeof stored === 'string' && stored.includes('\ufffd');
    let done = 0n;
    let isWhole = true;
    for (const batch of this.readPages(table, rest, where)) {
      isWhole = !batch.some((row) => row.some(isSpoilt));
      if (!isWhole) break;
      done += BigInt(batch.length);
      yield batch;
    }
    if (isWhole) return;
    this.misencoded.clear();
    yield* this.connection.batches(this.sql(table) + rest, BATCH_ROWS, [...given, done]);
    for (const at of this.misencoded)
      warn?.(
        `${table.name}.${table.columns[at].name} has text that is not UTF-8. It was read as windows-1252; check its accented letters.`,
      );
  }

  /** The driver gives a list of rows sooner than it gives them one by one, and a whole-number key says where to go on. */
  private *readPages(table: SourceTable, rest: string, where: Statement | undefined): Generator<Stored[][]> {
    const select = this.sql(table, false);
    const [name, ...others] = table.primaryKey;
    const at = where || others.length > 0 ? -1 : table.columns.findIndex((column) => column.name === name);
    let done = 0;
    let last: Stored = null;
    while (at >= 0 && (done === 0 || typeof last === 'bigint')) {
      const key = comparable(table, name);
      const batch = this.connection.all(
        `${select}${done === 0 ? '' : ` WHERE ${key} > ?`} ORDER BY ${key} LIMIT ${BATCH_ROWS}`,
        done === 0 ? [] : [last],
      );
      yield batch;
      if (batch.length < BATCH_ROWS) return;
      done += batch.length;
      last = batch[batch.length - 1][at];
    }
    yield* this.connection.batches(select + rest, BATCH_ROWS, [...(where?.parameters ?? []), BigInt(done)]);
  }
}

/** A column as a comparison or a sort can use it, even if it names a collation that only its own program has. */
export function comparable({ columns }: SourceTable, name: string): string {
  const isUnknown = columns.some((column) => column.name === name && column.textRule === 'unknown');
  return quoteIdentifier(name) + (isUnknown ? ' COLLATE BINARY' : '');
}
