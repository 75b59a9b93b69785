import { type ReactNode, useState } from 'react';
import { ACTION_LIST, type ActionId } from '../../shared/protocol/actions';
import { isEnabled, runAction, shortcutOf } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { showTable } from '../state/navigation';
import { notify } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog, Modal } from '../ui/Dialog';
import { PickList } from '../ui/PickList';
import type { Topic } from './ManualPage';
import { rankFor } from './palette-words';

interface Entry {
  readonly id?: ActionId;
  readonly label: string;
  readonly isDisabled?: boolean;
  readonly hint: string;
  run(): void;
}

const GRID_KEYS = [
  ['Replace a cell', 'Just type'],
  ['Edit a cell', 'F2'],
  ['Finish and move on', 'Enter, Tab'],
  ['Enter into all selected cells', 'Ctrl+Enter'],
  ['Give up an edit', 'Esc'],
  ['New line in a cell', 'Alt+Enter'],
  ['Extend the selection', 'Shift+Arrows'],
  ['Go to the edge', 'Ctrl+Arrows'],
  ['Select the row', 'Shift+Space'],
  ['Select the column', 'Ctrl+Space'],
  ['Context menu', 'Shift+F10'],
];

export async function showPalette(): Promise<void> {
  const actionEntry = (id: ActionId, label: string, menu: string): Entry => ({
    id,
    label,
    isDisabled: !isEnabled(id),
    hint: isEnabled(id) ? (shortcutOf(id) ?? menu) : 'Not for what is selected now',
    run: isEnabled(id)
      ? () => runAction(id)
      : () => notify(`${label.replace('…', '')} does not apply to what is selected now.`),
  });
  const actions = ACTION_LIST.filter(([id]) => id !== 'palette').map(([id, { label, menu }]) =>
    actionEntry(id, label, menu),
  );
  const tables =
    useApp.getState().schema?.tables.map(({ name }): Entry => ({
      label: `Go to ${name}`,
      hint: 'Table',
      run: () => showTable(name),
    })) ?? [];
  (await showOverlay<Entry>((close) => <Palette entries={[...actions, ...tables]} close={close} />))?.run();
}

function Palette({ entries, close }: { entries: readonly Entry[]; close: Close<Entry> }): ReactNode {
  const [search, setSearch] = useState('');
  const rank = ({ label, id }: Entry): number => rankFor(search, label, id) ?? NaN;
  const found = entries.filter((entry) => rank(entry) >= 0).sort((a, b) => rank(a) - rank(b));
  const usable = found.filter(({ isDisabled }) => !isDisabled);
  // Disabled actions are listed only if nothing else matches, so that they do not seem to be missing.
  const items = usable.length > 0 ? usable : found;
  const render = ({ label, hint }: Entry): ReactNode => (
    <>
      {label} <kbd>{hint}</kbd>
    </>
  );
  return (
    <Modal className="popup palette" label="Command palette" onClose={close}>
      <PickList
        label="Type a command or a table"
        search={search}
        onSearch={setSearch}
        items={items}
        render={render}
        onPick={close}
      />
    </Modal>
  );
}

export function showShortcuts(): Promise<void> {
  const lines = [
    ...GRID_KEYS,
    ...ACTION_LIST.flatMap(([id, { label, keys }]) => (keys ? [[label.replace('…', ''), shortcutOf(id)]] : [])),
  ];
  return showOverlay((close) => (
    <Dialog title="Keyboard shortcuts" size="large" onClose={close}>
      <dl className="shortcuts" tabIndex={0} data-first>
        {lines.map(([label, keys]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <kbd>{keys}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  ));
}

export function showAbout(): Promise<void> {
  return showOverlay((close) => (
    <Dialog title={`Rowhouse ${useApp.getState().shell?.version}`} onClose={close}>
      <p>A spreadsheet for related tables, with the model and the files of ADO.NET's DataSet.</p>
    </Dialog>
  ));
}

export async function showReference(title: string, topic: Topic): Promise<void> {
  const { ManualPage } = await import('./ManualPage');
  return showOverlay((close) => (
    <Dialog title={title} size="large" onClose={close}>
      <ManualPage topic={topic} />
    </Dialog>
  ));
}
