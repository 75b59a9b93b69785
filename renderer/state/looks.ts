import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { changeTableLayout, tableLayout, useLayout } from './layout';
import { inBackground } from './notices';
import { type ColumnLook, withLooks } from './stored-layout';

// Formats, names and colours are part of the document where its file can hold them, and otherwise of the profile.

export async function changeLooks(table: string, changes: readonly ColumnLook[]): Promise<void> {
  const kept = tableLayout(table)?.looks ?? [];
  if (!useApp.getState().status?.savesLooks) return changeTableLayout(table, { looks: withLooks(kept, changes) });
  const others = kept.filter((look) => !changes.some(({ column }) => column === look.column));
  if (others.length < kept.length) changeTableLayout(table, { looks: others });
  await ask('run', { name: 'setLooks', input: { looks: changes.map((look) => ({ table, ...look })) } });
}

/** After a save that has put them into the file. */
export function forgetProfileLooks(): void {
  for (const { table, looks } of useLayout.getState().tables)
    if (looks?.length) changeTableLayout(table, { looks: [] });
}

/** Keeps the document wearing the profile's looks, which an undo or a reload takes off. */
export function followProfileLooks(): void {
  const wear = (): void => {
    const looks = useLayout
      .getState()
      .tables.flatMap(({ table, looks: own = [] }) => own.map((look) => ({ table, ...look })));
    if (looks.length > 0 && useApp.getState().schema) inBackground(ask('wearLooks', { looks }));
  };
  useApp.subscribe((now, before) => now.schema !== before.schema && wear());
  useLayout.subscribe((now, before) => now.tables !== before.tables && wear());
}
