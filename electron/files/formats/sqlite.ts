import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { rowHistoryLosses, ruleLosses } from '../../../shared/formats/losses';
import { DataSet } from '../../../shared/model/data-set';
import { DataError } from '../../../shared/values/errors';
import { DataAdapter, exportSqlite, openSqlite } from '../../database';
import { exportedKeys } from '../../database/sqlite/export-keys';
import type { FileFormat } from '../file-format';

const CHUNK_BYTES = 1 << 20;

/** A database is never saved over as a document: its changes are written back row by row. */
export const SQLITE_FORMAT: FileFormat = {
  label: 'SQLite database',
  extensions: ['sqlite', 'db', 'sqlite3'],
  variants: () => [
    { id: 'sqlite', label: 'SQLite database', description: 'A new database of all tables, with their keys.' },
  ],
  async read({ path: file, options, job }) {
    const dataSet = new DataSet(path.parse(file).name);
    const types = Object.fromEntries(
      Object.entries(options.columns ?? {}).flatMap(([name, { type }]) => (type ? [[name, type]] : [])),
    );
    return {
      dataSet,
      warnings: await withDatabase(
        file,
        true,
        (fraction) => job.step(fraction),
        async (adapter) =>
          adapter.fill(
            dataSet,
            (await adapter.provider.tableNames()).map((source) => ({ source, types })),
          ),
      ),
    };
  },
  plan({ set, path: file }) {
    // SQLite would apply the old database's journal to the new one.
    if (['-wal', '-journal'].some((ending) => fs.statSync(file + ending, { throwIfNoEntry: false })?.size)) {
      throw new DataError('Another program is using that database. Choose another name.');
    }
    const tables = set.tables.items;
    const loose = set.relations.items.filter((relation) => !relation.childKeyConstraint);
    const relations = loose.map(
      ({ name }) => ({ kind: 'schema', what: `the relation ${name}, which has no foreign key` }) as const,
    );
    const unmatched = Array.from(
      exportedKeys(set).leftOut,
      ({ name }) =>
        ({ kind: 'schema', what: `the foreign key ${name}, whose values SQLite would not take for the same` }) as const,
    );
    return {
      outputs: [{ path: file, chunks: () => databaseBytes(set) }],
      losses: [...rowHistoryLosses(tables), ...ruleLosses(tables), ...relations, ...unmatched],
      notes: [],
    };
  },
};

export async function withDatabase<T>(
  file: string,
  readOnly: boolean,
  onProgress: (fraction: number) => void,
  work: (adapter: DataAdapter) => Promise<T>,
): Promise<T> {
  const provider = openSqlite(file, { readOnly });
  try {
    return await work(new DataAdapter(provider, onProgress));
  } finally {
    await provider.close();
  }
}

function* databaseBytes(set: DataSet): Generator<Uint8Array> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  let descriptor: number | undefined;
  try {
    exportSqlite(set, path.join(folder, 'new.sqlite'));
    descriptor = fs.openSync(path.join(folder, 'new.sqlite'), 'r');
    for (let chunk, length; (length = fs.readSync(descriptor, (chunk = new Uint8Array(CHUNK_BYTES)))) > 0;)
      yield chunk.subarray(0, length);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    fs.rmSync(folder, { recursive: true });
  }
}
