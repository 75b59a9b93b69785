import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod';
import { writeJson } from '../../shared/formats/json/json';
import { isServerUrl, serverUrl } from '../../shared/protocol/messages/server-url';
import type { DataRow } from '../../shared/model/data-row';
import type { DataSet } from '../../shared/model/data-set';
import { ADDED } from '../../shared/storage/row-state';
import { mapTables } from '../database/adapter/mapping';
import { addressOf } from '../database/dialects/postgres/connection/address';
import type { Provider } from '../database/adapter/provider';
import { rowsWith } from '../database/adapter/writing/receipts';
import { realPath } from './real-path';

const ROWS_PER_TABLE = 5;
const VERSION = 1;
const ROWS = z.array(z.object({ table: z.string(), column: z.string(), key: z.string().regex(/^-?\d+$/) }));
const RECORD = z.object({ version: z.literal(VERSION), rows: ROWS });

/**
 * Remembers, in the user's own folder, some keys that a database generated for a file's new rows. That tells a second
 * write of the file even where a trigger or a later edit has changed the rows' values.
 */
export class AppliedChanges {
  /** Missing where there are no new rows. */
  private readonly file: string | undefined;
  private readonly added: readonly DataRow[];

  /** To be made while the changes are pending. */
  constructor(
    private readonly provider: Provider,
    private readonly set: DataSet,
    location: string,
  ) {
    this.added = set.tables.items.flatMap((table) =>
      Array.from(table.store.rowsIn(ADDED).subarray(0, ROWS_PER_TABLE), (id) => table.rowWithId(id)),
    );
    this.file = this.added.length > 0 ? recordFile(set, location) : undefined;
  }

  /** Whether the database still has a row that an earlier write of the same changes added. */
  async wereWritten(): Promise<boolean> {
    const record = this.read();
    const tables = record.length > 0 ? await this.provider.tableNames() : [];
    for (const { table, column, key } of record.filter((row) => tables.includes(row.table))) {
      const { primaryKey } = await this.provider.describe(table);
      if (primaryKey.includes(column) && (await rowsWith(this.provider, table, [[column, key]])).length > 0)
        return true;
    }
    return false;
  }

  /** Once the rows have their keys. The write has succeeded, so a failure here is none of the command's. */
  async remember(): Promise<void> {
    if (!this.file) return;
    try {
      const mappings = await mapTables(this.set, this.provider);
      const record = mappings.flatMap(({ table, source, key }) => {
        const generated = key.find((one) => one.source.isAutoIncrement);
        if (!generated) return [];
        return this.added
          .filter((row) => row.table === table && row.rowState !== 'Detached')
          .map((row) => ({
            table: source.name,
            column: generated.source.name,
            key: String(row.get(generated.column)),
          }));
      });
      if (record.length === 0) return;
      fs.mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(this.file, JSON.stringify({ version: VERSION, rows: record }), { mode: 0o600 });
    } catch {
      // A second write is then told only by the rows' values.
    }
  }

  private read(): z.output<typeof ROWS> {
    if (!this.file) return [];
    try {
      return RECORD.parse(JSON.parse(fs.readFileSync(this.file, 'utf8'))).rows;
    } catch {
      return [];
    }
  }
}

/** By all the rows, since a file that was made after the write has the earlier rows too, and adds its own on purpose. */
function recordFile(set: DataSet, location: string): string {
  const hash = createHash('sha256').update(identityOf(location));
  for (const chunk of writeJson(set)) hash.update(chunk);
  return path.join(stateFolder(), 'rowhouse', 'applied', `${hash.digest('hex')}.json`);
}

function identityOf(location: string): string {
  if (!isServerUrl(location)) return realPath(location);
  const { host, port, dbname } = addressOf(location);
  return serverUrl({ host, port, dbname });
}

function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return XDG_STATE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.local', 'state');
}
