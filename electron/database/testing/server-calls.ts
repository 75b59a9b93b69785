import { onTestFinished } from 'vitest';
import { DataAdapter, openPostgres } from '../dialects/postgres';
import { setTimeout } from 'node:timers/promises';

export function adapterFor(url, options, onProgress) {
  const adapter = new DataAdapter(openPostgres(url, options), onProgress);
  onTestFinished(() => adapter.provider.close());
  return adapter;
}

export async function until(ask, query) {
  while ((await ask(query))[0] === '0') await setTimeout(20);
}
