import { Funnel, Search, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import type { Failure } from '../../shared/protocol/messages/failure';
import type { RowChoice } from '../../shared/protocol/messages/view';
import { inBackground } from '../state/notices';
import { ExpressionInput } from '../expression/ExpressionInput';
import type { GridModel, GridSetup } from '../grid/grid-model';
import { ask, failureOf } from '../ipc/connection';
import { changeViewSettings } from '../state/layout';
import { type Choice, IconButton, Select } from '../ui/fields';

export const SEARCH_FIELD = 'search-field';
export const FILTER_FIELD = 'filter-field';

const SEARCH_DELAY_MS = 200;
const ROW_CHOICES: Choice<RowChoice>[] = [
  ['current', 'Current'],
  ['all', 'With deleted'],
  ['changed', 'Changed'],
  'Added',
  'Modified',
  'Deleted',
  'Unchanged',
  ['problems', 'With problems'],
];

/** The search takes plain text and the filter an expression, so that one is never mistaken for the other. */
export function FilterBar({ grid, setup }: { grid: GridModel; setup: GridSetup }): ReactNode {
  const { table, view, settingsKey } = setup;
  // A filter is tried before it is set, so that a faulty one leaves the rows as they are.
  const apply = async (filter: string): Promise<void> => {
    await ask('rows', { view: { ...view, sort: [], filter }, start: 0, end: 0 });
    changeViewSettings(settingsKey, { filter });
  };
  return (
    <>
      <SearchField grid={grid} setup={setup} />
      <FilterField table={table} filter={view.filter} apply={apply} onLeave={() => grid.surface?.focus()} />
      <Select
        label="Rows to show"
        value={setup.view.shows}
        choices={ROW_CHOICES}
        onChange={(shows) => changeViewSettings(setup.settingsKey, { shows })}
      />
    </>
  );
}

function SearchField({ grid, setup: { view, settingsKey } }: { grid: GridModel; setup: GridSetup }): ReactNode {
  // Undefined once the search has been applied, so that the field follows changes made elsewhere.
  const [typed, setTyped] = useState<string>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const apply = (search: string): void => {
    clearTimeout(timer.current);
    changeViewSettings(settingsKey, { search });
    setTyped(undefined);
  };
  const onChange = (text: string): void => {
    clearTimeout(timer.current);
    setTyped(text);
    timer.current = setTimeout(() => apply(text), SEARCH_DELAY_MS);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!['Enter', 'Escape', 'ArrowDown'].includes(event.key)) return;
    event.preventDefault();
    apply(event.key === 'Escape' ? '' : (typed ?? view.search));
    grid.surface?.focus();
  };
  return (
    <div className="bar-field search">
      <Search />
      <input
        id={SEARCH_FIELD}
        type="text"
        aria-label="Search all columns"
        placeholder="Search"
        value={typed ?? view.search}
        onChange={({ target }) => onChange(target.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

interface FilterFieldProps {
  table: TableInfo;
  filter: string;
  /** Rejects a filter that has a fault. */
  apply: (filter: string) => Promise<void>;
  onLeave?: () => void;
}

export function FilterField({ table, filter: applied, apply: tryOut, onLeave }: FilterFieldProps): ReactNode {
  const [typed, setTyped] = useState<{ text: string; failure?: Failure }>();
  const text = typed?.text ?? applied;
  const apply = async (filter: string): Promise<void> => {
    try {
      await tryOut(filter);
      setTyped((now) => (now?.text === filter ? undefined : now));
    } catch (error) {
      setTyped((now) => (now?.text === filter ? { text: filter, failure: failureOf(error) } : now));
    }
  };
  const onChange = (changed: string): void => {
    setTyped({ text: changed });
    if (changed === '') inBackground(apply(''));
  };
  const onEscape = (): void => {
    setTyped(undefined);
    onLeave?.();
  };
  const example =
    table.columns.find(({ family }) => family === 'decimal') ??
    table.columns.find(({ family }) => family === 'integer');
  const placeholder =
    example && /^\w+$/.test(example.name) ? `Filter, such as ${example.name} > 10` : 'Filter by an expression';
  return (
    <div className="bar-field filter" data-applied={applied !== '' && text === applied ? '' : undefined}>
      <Funnel />
      <ExpressionInput
        id={FILTER_FIELD}
        label="Filter expression"
        table={table}
        placeholder={placeholder}
        value={text}
        failure={typed?.failure}
        onChange={onChange}
        onEnter={() => inBackground(apply(text))}
        onEscape={onEscape}
      />
      {text !== '' && <IconButton icon={X} label="Clear the filter" onClick={() => onChange('')} />}
    </div>
  );
}
