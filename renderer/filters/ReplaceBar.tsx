import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState, useSyncExternalStore } from 'react';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { afterTyping } from '../state/unfinished';
import { runCommand } from '../ui/commands';
import { Button, Checkbox, type Choice, IconButton, Select } from '../ui/fields';

export const FIND_FIELD = 'find-field';

type Scope = 'selection' | 'column' | 'table';

/** Stands in for a grid's `subscribe` while no grid is active. */
function subscribeToNothing(): () => void {
  return () => undefined;
}

/** Finds and replaces in the rows that the active grid shows. */
export function ReplaceBar(): ReactNode {
  const [search, setSearch] = useState({ text: '', matchCase: false, wholeCell: false });
  const [replacement, setReplacement] = useState('');
  const active = useActiveGrid((state) => state.grid);
  const [chosenScope, setScope] = useState<Scope>();
  const selection = useSyncExternalStore(active?.store.subscribe ?? subscribeToNothing, () => active?.state.selection);
  const isRange =
    !!selection &&
    (selection.active.row !== selection.corner.row || selection.active.column !== selection.corner.column);
  const scope = chosenScope ?? (isRange ? 'selection' : 'column');
  const scopes: Choice<Scope>[] = [
    ['selection', 'in the selection'],
    ['column', `in ${active?.activeColumn?.caption || active?.activeColumn?.name || 'the column'}`],
    ['table', 'in all columns'],
  ];
  const runOnGrid = (work: (grid: GridModel) => Promise<void>): void =>
    afterTyping(() => active && search.text !== '' && work(active));

  const find = async (grid: GridModel, backwards: boolean): Promise<void> => {
    const { view, columns } = grid.setup;
    const { row: position, column } = grid.state.selection?.active ?? { row: 0, column: -1 };
    const found = await ask('find', {
      view,
      columns: columns.map(({ name }) => name),
      search,
      position,
      column,
      backwards,
    });
    if (found) grid.select({ row: found.position, column: found.column });
    else notify(`No cell has “${search.text}”.`);
  };
  const replace = async (grid: GridModel, everywhere: boolean): Promise<void> => {
    const { view, columns } = grid.setup;
    const row = grid.state.selection?.active.row ?? 0;
    const scopeSpan = scope === 'selection' ? grid.span : grid.spanOf(0, grid.total);
    const rows = await ask('rowIds', everywhere ? scopeSpan : grid.spanOf(row, row + 1));
    const activeOnly = columns.filter((column) => column === grid.activeColumn);
    const scopeColumns = { selection: grid.selectedColumns, column: activeOnly, table: columns }[scope];
    const wanted = everywhere ? scopeColumns : activeOnly;
    const names = wanted.flatMap(({ name, owner }) => (owner ? [] : name));
    const isDone = await runCommand({
      name: 'replaceText',
      input: { table: view.table, rows, columns: names, search, replacement },
    });
    if (isDone && !everywhere) await find(grid, false);
  };
  const close = (): void => {
    useApp.setState({ showsReplace: false });
    active?.surface?.focus();
  };
  const onEnter =
    (work: (grid: GridModel, shiftKey: boolean) => Promise<void>) =>
    ({ key, shiftKey }: KeyboardEvent): void => {
      if (key === 'Enter') runOnGrid((grid) => work(grid, shiftKey));
    };

  return (
    <div
      className="pane-bar replace-bar"
      role="search"
      aria-label="Find and replace"
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <input
        id={FIND_FIELD}
        type="text"
        autoFocus
        aria-label="Find"
        placeholder="Find"
        value={search.text}
        onChange={({ target }) => setSearch({ ...search, text: target.value })}
        onKeyDown={onEnter(find)}
      />
      <input
        type="text"
        aria-label="Replace with"
        placeholder="Replace with"
        value={replacement}
        onChange={({ target }) => setReplacement(target.value)}
        onKeyDown={onEnter((grid) => replace(grid, false))}
      />
      <IconButton icon={ChevronUp} label="Find previous" onClick={() => runOnGrid((grid) => find(grid, true))} />
      <IconButton icon={ChevronDown} label="Find next" onClick={() => runOnGrid((grid) => find(grid, false))} />
      <Button onClick={() => runOnGrid((grid) => replace(grid, false))}>Replace</Button>
      <Button onClick={() => runOnGrid((grid) => replace(grid, true))}>Replace all</Button>
      <Select label="Where to replace all" value={scope} choices={scopes} onChange={setScope} />
      <Checkbox
        label="Match case"
        value={search.matchCase}
        onChange={(matchCase) => setSearch({ ...search, matchCase })}
      />
      <Checkbox
        label="Whole cell"
        value={search.wholeCell}
        onChange={(wholeCell) => setSearch({ ...search, wholeCell })}
      />
      <span className="spacer" />
      <IconButton icon={X} label="Close find and replace" onClick={close} />
    </div>
  );
}
