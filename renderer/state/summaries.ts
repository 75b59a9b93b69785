import type { SchemaInfo } from '../../shared/messages/document-state';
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
  const wear = (): void => {
    const [{ summaries }, { schema, status }] = [useLayout.getState(), useApp.getState()];
    if (schema?.summaries.length === 0 && !status?.savesLooks && summaries.length > 0)
      inBackground(ask('wearSummaries', { summaries }));
  };
  useLayout.subscribe((now, before) => now.summaries !== before.summaries && wear());
  useApp.subscribe(({ schema, status }, before) => {
    if (!schema || !before.schema) return void (schema && wear());
    // A rename may yet be thrown away, so the profile hears of it only when the file does.
    const isEdited =
      schema !== before.schema &&
      differ(schema.summaries, before.schema.summaries) &&
      !differ(namesIn(schema), namesIn(before.schema));
    if (!isEdited && !(before.status?.isDirty && !status?.isDirty) && status?.savesLooks === before.status?.savesLooks)
      return;
    const summaries = status?.savesLooks ? [] : schema.summaries;
    if (!differ(summaries, useLayout.getState().summaries)) return;
    useLayout.setState({ summaries });
    storeLayout();
  });
}

function differ(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) !== JSON.stringify(b);
}

function namesIn({ tables, relations }: SchemaInfo): string[] {
  return [...tables, ...tables.flatMap(({ columns }) => columns), ...relations].map(({ name }) => name);
}
