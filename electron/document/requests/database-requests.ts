import { type ConflictInfo, type FillChoice, type WriteOutcome } from '../../../shared/protocol/messages/database';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { cellText, rowSummary } from '../../../shared/protocol/messages/row-text';
import { moveTable } from '../../../shared/model/transfer/move-table';
import type { DataRow } from '../../../shared/model/data-row';
import { DataSet } from '../../../shared/model/data-set';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { DataError } from '../../../shared/values/errors';
import { ConcurrencyError, type Conflict, type DataAdapter, type Stored } from '../../database';
import { describeStatement } from '../../database/adapter/errors';
import { localEdits as editsOf } from '../../database/adapter/reading/local-edits';
import { mapTables } from '../../database/adapter/mapping';
import { SIDES } from '../../../shared/protocol/messages/conflicts';
import { exportNotes } from '../../database/dialects/postgres/export';
import { selectionOf } from '../../database/adapter/reading/read-tables';
import { noteReceipt } from '../../database/adapter/writing/receipts';
import { ConsentError, planWrite, writeReviewed } from '../../database/adapter/writing/reviewed-write';
import { withDatabase } from '../../files/databases';
import type { Job } from '../../files/job';
import type { OpenDocument } from '../open-document';
import { runInDocument } from './edit-requests';

const SHOWN_STATEMENTS = 200;
const SHOWN_CONFLICTS = 200;

export interface DatabaseHost {
  /** Does `work` in its turn among the changes, with progress. */
  inTurn<T>(label: string, work: (document: OpenDocument, job: Job) => Promise<T>): Promise<T>;
  password(): string | undefined;
}

export function databaseRequests(
  host: DatabaseHost,
): Handlers<Pick<DocumentApi, Extract<keyof DocumentApi, `${string}Database`>>> {
  const using = <T>(
    label: string,
    readOnly: boolean,
    work: (adapter: DataAdapter, document: OpenDocument, onProgress: () => void) => Promise<T>,
  ): Promise<T> =>
    host.inTurn(label, (document, job) => {
      const { database } = document.file;
      if (!database) throw new DataError('Choose the database first.');
      if (document.receipt) noteReceipt(document.set, document.receipt);
      return withDatabase(database, { readOnly, password: host.password() }, job, async (adapter) => {
        adapter.onReceipt = (text) => {
          document.receipt = text;
          document.recovery?.log.keepReceipt(text);
        };
        try {
          return await work(adapter, document, () => job.step(0));
        } finally {
          // Work that failed may first have accepted the rows of an earlier commit. Such a change has no label, and is in no log.
          if (document.history.undoLabel === '') document.restart(true);
        }
      });
    });
  const reading = (work: (adapter: DataAdapter, document: OpenDocument) => Promise<string[]>): Promise<void> =>
    using('Reading', true, async (adapter, document) => {
      const isUnsaved = document.unsaved.isDirty || document.file.binding !== null;
      const warnings = await work(adapter, document);
      document.restart(isUnsaved);
      document.notices.show(warnings);
    });

  return {
    listDatabase: () =>
      using('Reading', true, async ({ provider }, { set }) => {
        const mappings = await mapTables(set, provider);
        return (await provider.listTables()).map((listing) => {
          const mapping = mappings.find(({ source }) => source.name === listing.name);
          const { where, related } = mapping ? selectionOf(mapping) : {};
          return { ...listing, filled: mapping && { name: mapping.table.name, where, related } };
        });
      }),
    previewExportToDatabase: () => host.inTurn('Checking', async ({ set }) => exportNotes(set)),
    fillFromDatabase: (choice) =>
      reading(async (adapter, { set, profile }) => {
        const known = new Set(set.tables);
        const notes = await fill(adapter, set, choice);
        const added = set.tables.items.filter((table) => !known.has(table));
        profile?.applyToTables(set, added);
        return notes;
      }),
    refreshFromDatabase: () => reading((adapter, { set }) => adapter.refresh(set)),
    previewDatabase: () =>
      using('Reading', true, async ({ provider }, document, onProgress) => {
        const plan = await planWrite(provider, document.set, SHOWN_STATEMENTS, {
          isFromFile: isFromFile(document),
          onProgress,
        });
        return { ...plan, statements: plan.statements.map(describeStatement) };
      }),
    writeToDatabase: ({ accepted }) =>
      using('Writing', false, async (adapter, document, onProgress): Promise<WriteOutcome> => {
        const { set, file } = document;
        const localEdits = editsOf(set, await mapTables(set, adapter.provider));
        const markRefused = (row: DataRow, message: string): unknown =>
          runInDocument(document, {
            name: 'markRow',
            input: { table: row.table.name, row: row.id, message },
          });
        try {
          const written = await writeReviewed(adapter, set, {
            isFromFile: isFromFile(document),
            accepts: (consequence) => accepted.includes(consequence),
            markRefused,
            onProgress,
          });
          // A file that still has these changes as pending must be saved again, or they could be written twice.
          document.restart(file.binding !== null || localEdits.length > 0);
          return { written, localEditCount: localEdits.length };
        } catch (error) {
          if (error instanceof ConsentError) return { consequences: error.consequences };
          if (!(error instanceof ConcurrencyError)) throw error;
          return {
            conflicts: error.conflicts.slice(0, SHOWN_CONFLICTS).map(conflictInfo),
            conflictCount: error.conflicts.length,
          };
        }
      }),
  };
}

/** Changes that only this window has cannot have been written by anyone else. */
function isFromFile({ file }: OpenDocument): boolean {
  return file.binding !== null || file.base !== null;
}

/** The query is run first and added last, so that a fault in either part changes nothing. */
async function fill(adapter: DataAdapter, set: DataSet, { tables, query }: FillChoice): Promise<string[]> {
  const taken = [...set.tables.items, ...tables].some(({ name }) => name === query?.name);
  if (query && taken) throw new DataError(`There is already a table named ${query.name}.`);
  const parameters = Object.fromEntries(query?.parameters.map(([name, text]) => [name, typedParameter(text)]) ?? []);
  const result = query && (await adapter.fillQuery(new DataSet(), query.name, query.sql, parameters));
  const notes = await adapter.fill(set, tables);
  if (result) moveTable(result, set);
  return notes;
}

/** A number only where it would be written the same way again, so that 007 stays text. */
function typedParameter(text: string): Stored {
  if (/^(0|-?[1-9]\d{0,17})$/.test(text)) return BigInt(text);
  return /^-?\d+\.\d+$/.test(text) && String(Number(text)) === text ? Number(text) : text;
}

function conflictInfo({ row: { table, id, rowState }, theirs }: Conflict): ConflictInfo {
  const cells = table.columns.items
    .filter((column) => !column.isComputed && (theirs?.has(column) ?? true))
    .map((column) => {
      const base = cellText(column, column.store.valueAt(id, 'Original'));
      const mine = cellText(column, column.store.vector.get(id));
      const other = cellText(column, theirs?.get(column) ?? null);
      return { column: column.name, base, mine, theirs: other };
    });
  return {
    table: table.name,
    row: id,
    id: `${table.name} ${id}`,
    subject: rowSummary(table, id),
    reason: `Someone else has ${theirs ? 'changed' : 'deleted'} it.`,
    missingIn: SIDES.filter((side) => (side === 'mine' ? rowState === 'Deleted' : !theirs)),
    theirs:
      theirs &&
      Array.from(theirs, ([{ name, valueType }, value]) => [name, value === null ? null : valueType.format(value)]),
    cells: cells.filter((cell) => cell.mine !== cell.base || (theirs && cell.theirs !== cell.base)),
  };
}
