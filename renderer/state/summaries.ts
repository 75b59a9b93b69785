import type { Summary } from '../../shared/operations/summary/definition';
import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { storeLayout, useLayout } from './layout';
import { inBackground } from './notices';

/** One step of undo. Without `summary`, it deletes the one of that name. */
export async function saveSummary(name: string, summary: Summary | undefined): Promise<void> {
  await ask('run', { name: 'saveSummary', input: { name, summary } });
}

/** Where the file cannot hold summaries, the profile has a copy of the document's, and gives it back at each opening. */
export function followProfileSummaries(): void {
  const differ = (a: readonly Summary[], b: readonly Summary[]): boolean => JSON.stringify(a) !== JSON.stringify(b);
  const wear = (): void => {
    const [{ summaries }, { schema, status }] = [useLayout.getState(), useApp.getState()];
    if (schema && !status?.savesLooks && summaries.length > 0 && differ(summaries, schema.summaries))
      inBackground(ask('wearSummaries', { summaries }));
  };
  useLayout.subscribe((now, before) => now.summaries !== before.summaries && wear());
  useApp.subscribe(({ schema, status }, before) => {
    if (!schema || !before.schema) return void (schema && wear());
    const hasMoved = status?.savesLooks !== before.status?.savesLooks;
    if (
      !hasMoved &&
      (status?.savesLooks || schema === before.schema || !differ(schema.summaries, before.schema.summaries))
    )
      return;
    useLayout.setState({ summaries: status?.savesLooks ? [] : schema.summaries });
    storeLayout();
  });
}
