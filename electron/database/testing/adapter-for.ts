import { onTestFinished } from 'vitest';
import { DataAdapter, openPostgres } from '../postgres';

export function adapterFor(url, options, onProgress) {
  const adapter = new DataAdapter(openPostgres(url, options), onProgress);
  onTestFinished(() => adapter.provider.close());
  return adapter;
}
