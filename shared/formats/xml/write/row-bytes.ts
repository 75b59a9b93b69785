import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { type RowList } from '../../../storage/row-list';
import { Encoded, type Utf8Buffer } from '../../text/utf8-buffer';
import type { WriteProgress } from '../../write-progress';
import { holdsMarkup, KEPT } from '../schema/annotations';
import type { RowMarkup } from './row-markup';
import { cellBytes, chunksOfRows, PlainBytes, printableBut } from '../../text/plain-bytes';

const AS_THEY_ARE = printableBut('&<>');

/** Attributes of a row's element that differ from row to row. */
export interface RowMarks {
  textOf(table: DataTable, row: number): string;
  /** Writes the same. */
  writerFor(table: DataTable): (out: Utf8Buffer, row: number) => void;
}

function plainBytesOf(column: DataColumn): PlainBytes | undefined {
  const isPartialDate =
    column.dataType === 'DateTime' && (column.annotations[KEPT.xsdType] ?? 'dateTime') !== 'dateTime';
  return isPartialDate || holdsMarkup(column) ? undefined : new PlainBytes(column.store.vector, AS_THEY_ARE);
}

/**
 * The rows of a table that has only elements and no nesting, as UTF-8. It is what `RowMarkup` gives, made quicker.
 * @param extra The attributes of every row's element.
 * @param marks Those that come before them.
 */
export function rowBytes(
  markup: RowMarkup,
  rows: RowList,
  extra: string,
  indent: string,
  progress: WriteProgress,
  marks?: RowMarks,
): Generator<Uint8Array> {
  const cells = markup
    .cellsAt(indent)
    .map(({ column, open, close, part }) => cellBytes(plainBytesOf(column), open, close, part));
  const [start, open, close] = [indent + markup.start, `${extra}>`, `${indent}</${markup.name}>`].map(
    (text) => new Encoded(text),
  );
  const writeMarks = marks?.writerFor(markup.table);
  return chunksOfRows(rows, cells, progress, (out, at, row) => {
    const before = out.length;
    out.encoded(start);
    writeMarks?.(out, row);
    out.encoded(open);
    const inside = out.length;
    for (let place = 0; place < cells.length; place++) cells[place].write(out, at, row);
    if (out.length > inside) return out.encoded(close);
    out.length = before;
    out.text(markup.element(row, (marks?.textOf(markup.table, row) ?? '') + extra, indent));
  });
}
