import fs from 'node:fs/promises';
import { headOf } from '../../../shared/formats/source';
import { decoderFor, unicodeFormOf } from '../../../shared/formats/text/encodings';
import type { FirstRows } from '../../../shared/protocol/messages/document-state';
import type { SourcePreview } from '../../../shared/protocol/messages/importing';
import { rowData } from '../../../shared/protocol/messages/row-text';
import { IN_TABLE } from '../../../shared/storage/row-state';
import { headingsOf } from '../../../shared/tools/parts/preview';
import { DataError } from '../../../shared/values/errors';
import { typeNamed } from '../../../shared/values/type-list';
import { isNumeric } from '../../../shared/values/value-type';
import { errorCode } from '../../files/file-errors';
import { fileSource } from '../../files/reading/file-source';
import { formatToRead } from '../../files/format-list';
import { Job } from '../../files/job';
import type { ImportSource } from '../../ipc/import-spec';

/** Smaller files are open before their first rows would be seen. */
const LARGE_BYTES = 4 * 2 ** 20;
/** The second is for a file that starts with a long schema. */
const HEAD_BYTES = [1 << 15, 1 << 20];
const SHOWN_ROWS = 40;

/** The first rows of a large file, from its beginning alone. Whatever is wrong with it is left for the real reading to say. */
export async function firstRowsOf({ path, schema }: ImportSource): Promise<FirstRows | null> {
  try {
    if (!path || (await fs.stat(path)).size < LARGE_BYTES) return null;
    for (const length of HEAD_BYTES) {
      const head = await headOf(fileSource(path, new Job()), length);
      const firstRows = await firstRowsOfHead(path, head, schema).catch(ignoreFault);
      if (firstRows) return firstRows;
    }
    return null;
  } catch (error) {
    return ignoreFault(error);
  }
}

export function firstRowsOfPreview({ columns, rows }: SourcePreview): FirstRows {
  return {
    columns: columns.map(({ name, type }) => ({ name, isNumeric: isNumeric(typeNamed(type)) })),
    rows: rows.slice(0, SHOWN_ROWS),
  };
}

async function firstRowsOfHead(path: string, head: Uint8Array, schema: string | undefined): Promise<FirstRows | null> {
  const format = await formatToRead(path, head);
  if (!format.completeHead) return null;
  const text = decoderFor(unicodeFormOf(head)?.encoding ?? 'utf-8', true).decode(head);
  const source = format.completeHead(text.replace(/^\ufeff/, ''));
  const { dataSet } = await format.read({ path, source, options: { schema }, job: new Job() });
  const table = dataSet.tables.items.find(({ rows }) => rows.count > 1);
  // The last row may have been cut short.
  const ids = table?.store.rowsIn(IN_TABLE).subarray(0, Math.min(SHOWN_ROWS, table.rows.count - 1));
  if (!table || !ids) return null;
  return {
    columns: headingsOf(table),
    rows: Array.from(ids, (id) => rowData(table, id)),
  };
}

function ignoreFault(error: unknown): null {
  if (error instanceof DataError || errorCode(error)) return null;
  throw error;
}
