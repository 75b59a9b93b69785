import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { DataAdapter, openSqlite } from '..';
import { DataSet } from '../../../shared';
import { Connection } from '../dialects/sqlite/connection';
import { LIBRARY } from './library';

/** A database, a set filled from it, and a second connection that stands for another program. */
export async function filled(sql = LIBRARY, tables) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  const file = path.join(folder, 'test.sqlite');
  const other = new Connection(file, { timeout: 0 });
  other.exec(sql);
  const adapter = new DataAdapter(openSqlite(file, { timeoutMs: 100 }));
  const close = async () => {
    if (!fs.existsSync(folder)) return;
    await adapter.provider.close();
    other.close();
    fs.rmSync(folder, { recursive: true });
  };
  onTestFinished(close);
  const set = new DataSet();
  const notes = await adapter.fill(set, tables);
  const ask = (query) => other.all(query).map((row) => row.join('|'));
  return { set, adapter, other, notes, ask, folder, close, tables: [...set.tables] };
}
