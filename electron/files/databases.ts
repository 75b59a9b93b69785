import path from 'node:path';
import type { ReadResult } from '../../shared/formats/reading';
import { isServerUrl, parseServerUrl } from '../../shared/protocol/messages/server-url';
import { DataSet } from '../../shared/model/data-set';
import { DataAdapter } from '../database/adapter/data-adapter';
import { nameAmong } from '../database/adapter/mapping';
import { openPostgres } from '../database/dialects/postgres/postgres-provider';
import { findTable } from '../database/adapter/reading/read-tables';
import { openSqlite } from '../database/dialects/sqlite/sqlite-provider';
import type { OpenOptions } from './file-format';
import type { Job } from './job';

// A database is named by the path of its file, or by the URL of its server.

export function databaseTitle(location: string): string {
  if (!isServerUrl(location)) return path.basename(location);
  const { dbname = 'PostgreSQL', host } = parseServerUrl(location);
  return host ? `${dbname} on ${host}` : dbname;
}

export function setNameFor(location: string): string {
  return isServerUrl(location) ? (parseServerUrl(location).dbname ?? 'NewDataSet') : path.parse(location).name;
}

export async function withDatabase<T>(
  location: string,
  options: { readOnly: boolean; password?: string },
  job: Job,
  work: (adapter: DataAdapter) => Promise<T>,
): Promise<T> {
  const provider = isServerUrl(location) ? openPostgres(location, options) : openSqlite(location, options);
  try {
    return await work(new DataAdapter(provider, (fraction) => job.step(fraction)));
  } finally {
    await provider.close();
  }
}

export async function readDatabase(
  location: string,
  { columns = {}, part }: OpenOptions,
  job: Job,
): Promise<ReadResult> {
  const dataSet = new DataSet(setNameFor(location));
  const types = Object.fromEntries(Object.entries(columns).flatMap(([name, { type }]) => (type ? [[name, type]] : [])));
  const warnings = await withDatabase(location, { readOnly: true }, job, async (adapter) => {
    const listings = await adapter.provider.listTables();
    const names = listings.map(({ name }) => name);
    // When two files are given, each has one of the tables that were named.
    const present = part?.tables.filter((name) => nameAmong(names, name) !== undefined) ?? [];
    const named = (present.length > 0 ? present : (part?.tables ?? [])).map((name) => findTable(listings, name).name);
    const where = part?.relatedTo;
    const wanted =
      named.length > 0 && where === undefined ? listings.filter(({ name }) => named.includes(name)) : listings;
    const choices = wanted
      .filter(({ name, fault, kind }) => !fault && (where === undefined || kind !== 'view' || named.includes(name)))
      .map(({ name: source }) => ({
        source,
        types,
        ...(where !== undefined && { related: true, where: source === named[0] ? where : undefined }),
      }));
    const leftOut = wanted.flatMap(({ name, fault }) => (fault ? `${name} is left out. ${fault}` : []));
    return [...leftOut, ...(await adapter.fill(dataSet, choices))];
  });
  return { dataSet, warnings };
}
