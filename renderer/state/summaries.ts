import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { Summary } from '../../shared/pages/summaries/definition';
import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { storeLayout, useLayout } from './layout';
import { inBackground } from './notices';
import type { KeptKind } from '../../shared/model/schema/kept-lists';

/** One step of undo. Without `summary`, it deletes the one of that name. */
export async function saveSummary(name: string, summary: Summary | undefined): Promise<void> {
  await ask('run', { name: 'saveSummary', input: { name, summary } });
}

/** Where the file cannot hold summaries or queries, the profile has a copy of the document's, and gives it back at each opening. */
export function followProfile(kind: KeptKind): void {
  const wear = (): void => {
    const kept = useLayout.getState()[kind];
    const { schema, status } = useApp.getState();
    if (schema?.[kind].length === 0 && !status?.savesLooks && kept.length > 0)
      inBackground(ask('wearKept', { [kind]: kept }));
  };
  useLayout.subscribe((now, before) => now[kind] !== before[kind] && wear());
  useApp.subscribe(({ schema, status }, before) => {
    if (!schema || !before.schema) {
      if (schema) wear();
      return;
    }
    // A rename may yet be thrown away, so the profile hears of it only when the file does.
    const isEdited =
      schema !== before.schema &&
      differ(schema[kind], before.schema[kind]) &&
      !differ(namesIn(schema), namesIn(before.schema));
    if (!isEdited && !(before.status?.isDirty && !status?.isDirty) && status?.savesLooks === before.status?.savesLooks)
      return;
    const kept = status?.savesLooks ? [] : schema[kind];
    if (!differ(kept, useLayout.getState()[kind])) return;
    useLayout.setState({ [kind]: kept });
    storeLayout();
  });
}

function differ(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) !== JSON.stringify(b);
}

function namesIn({ tables, relations }: SchemaInfo): string[] {
  return [...tables, ...tables.flatMap(({ columns }) => columns), ...relations].map(({ name }) => name);
}
