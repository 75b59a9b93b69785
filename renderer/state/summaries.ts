import type { Summary } from '../../shared/pages/summaries/definition';
import { ask } from '../ipc/connection';

/** Adds or changes the summary of that name, or without `summary` deletes it. */
export async function saveSummary(name: string, summary: Summary | undefined): Promise<void> {
  await ask('run', { name: 'savePage', input: { kind: 'summaries', name, page: summary } });
}
