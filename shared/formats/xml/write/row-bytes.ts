import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { type RowList } from '../../../storage/row-list';
import { Encoded, type Utf8Buffer } from '../../text/utf8-buffer';
import type { WriteProgress } from '../../write-progress';
import { holdsMarkup, XML_ANNOTATION } from '../schema/annotations';
import type { RowMarkup } from './row-markup';
import { cellBytes, chunksOfRows, FastBytes, printableBut } from '../../text/fast-bytes';

const UNESCAPED = printableBut('&<>');

/** Attributes of a row's element that differ from row to row. */
export interface RowAttributeWriter {
  textOf(table: DataTable, row: number): string;
  /** Returns a function that writes the same text as bytes. */
  writerFor(table: DataTable): (out: Utf8Buffer, row: number) => void;
}

function fastBytesOf(column: DataColumn): FastBytes | undefined {
  const isPartialDate =
    column.dataType === 'DateTime' && (column.annotations[XML_ANNOTATION.xsdType] ?? 'dateTime') !== 'dateTime';
  return isPartialDate || holdsMarkup(column) ? undefined : new FastBytes(column.store.vector, UNESCAPED);
}

/**
 * The rows of a table that has only elements and no nesting, as UTF-8. It is a fast path for what `RowMarkup` gives.
 * @param extra The attributes that every row's element has.
 * @param marks Writes the attributes that differ by row, which come before `extra`.
 */
export function rowBytes(
  markup: RowMarkup,
  rows: RowList,
  extra: string,
  indent: string,
  progress: WriteProgress,
  marks?: RowAttributeWriter,
): Generator<Uint8Array> {
  const cells = markup
    .cellsAt(indent)
    .map(({ column, open, close, part }) => cellBytes(fastBytesOf(column), open, close, part));
  const start = new Encoded(indent + markup.start);
  const open = new Encoded(`${extra}>`);
  const close = new Encoded(`${indent}</${markup.name}>`);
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
