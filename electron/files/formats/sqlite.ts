import fs from 'node:fs';
import { rowHistoryLosses, ruleLosses } from '../../../shared/formats/losses';
import { DataError } from '../../../shared/values/errors';
import { exportSqlite } from '../../database';
import { designLosses } from '../../database/adapter/reading/filled-design';
import { exportedKeys } from '../../database/dialects/sqlite/export-keys';
import { readDatabase } from '../databases';
import type { FileFormat } from '../file-format';
import { throughScratchFile } from '../saving/scratch-file';

/** A database is never saved over as a document: its changes are written back row by row. */
export const SQLITE_FORMAT: FileFormat = {
  label: 'SQLite database',
  extensions: ['sqlite', 'db', 'sqlite3'],
  variants: () => [
    { id: 'sqlite', label: 'SQLite database', description: 'A new database of all tables, with their keys.' },
  ],
  read: ({ path: file, options, job }) => readDatabase(file, options, job),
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
      outputs: [{ path: file, chunks: () => throughScratchFile((scratch) => exportSqlite(set, scratch)) }],
      losses: [...designLosses(set), ...rowHistoryLosses(tables), ...ruleLosses(tables), ...relations, ...unmatched],
      notes: [],
    };
  },
};
