import { type ReactNode, useState } from 'react';
import { isNumber } from '../../shared/messages/document-state';
import type { ColumnFilter, View } from '../../shared/messages/view';
import { isDate } from '../grid/display-formats';
import type { GridModel } from '../grid/grid-model';
import type { ShownColumn } from '../grid/shown-columns';
import { ask } from '../ipc/connection';
import { type Close, showOverlay } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { instead, Modal } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, formatCount, SelectField, TextField, ValueText } from '../ui/fields';
import { setColumnFilter, TEXT_MATCHES } from './column-filters';

type Kind = ColumnFilter['kind'];

export function showColumnFilter(grid: GridModel, column: ShownColumn): Promise<void> {
  const anchor = grid.surface?.rectOf({ row: -1, column: grid.setup.columns.indexOf(column) }) ?? new DOMRect(300, 100);
  return showOverlay((close) => <ColumnFilterPopup grid={grid} column={column} anchor={anchor} close={close} />);
}

function blankFilter(kind: Kind, column: string): ColumnFilter {
  if (kind === 'text') return { kind, column, match: 'contains', text: '' };
  if (kind === 'range') return { kind, column, from: '', to: '' };
  return kind === 'covers' ? { kind, column, number: '' } : { kind, column, values: [], excludes: true };
}

function ColumnFilterPopup({
  grid,
  column,
  anchor,
  close,
}: {
  grid: GridModel;
  column: ShownColumn;
  anchor: DOMRect;
  close: Close<void>;
}): ReactNode {
  const { name } = column;
  const { view } = grid.setup;
  const isOrdered = isNumber(column) || column.family === 'time';
  const [filter, setFilter] = useState(
    view.columnFilters.find((one) => one.column === name) ?? blankFilter(isOrdered ? 'range' : 'values', name),
  );
  const { failure, submit } = useSubmit();
  const kinds: Choice<Kind>[] = [
    ['values', 'A list of values'],
    ['range', 'A range'],
    ['text', 'Text'],
    ...(column.type === 'String' ? [['covers', 'Ranges like 0-18 that take in a number'] as const] : []),
  ];
  const others = { ...view, sort: [], columnFilters: view.columnFilters.filter((one) => one.column !== name) };
  const apply = async (chosen: ColumnFilter | undefined): Promise<void> => {
    const isBlank = JSON.stringify(chosen) === JSON.stringify(blankFilter(filter.kind, name));
    if (chosen && !isBlank) await ask('rows', { view: { ...others, columnFilters: [chosen] }, start: 0, end: 0 });
    setColumnFilter(grid, name, isBlank ? undefined : chosen);
    close();
  };
  const hint = isDate(column) ? '2024-01-31' : undefined;
  return (
    <Modal className="popup" label={`Filter ${name}`} anchor={anchor} onClose={close}>
      <form className="popup-fields" onSubmit={instead(() => submit(() => apply(filter)))}>
        <SelectField
          label={`Filter ${name} by`}
          value={filter.kind}
          choices={kinds}
          onChange={(kind) => setFilter(blankFilter(kind, name))}
        />
        {filter.kind === 'text' && (
          <>
            <SelectField
              label="Match"
              value={filter.match}
              choices={Object.entries(TEXT_MATCHES) as Choice<typeof filter.match>[]}
              onChange={(match) => setFilter({ ...filter, match })}
            />
            <TextField
              label="Text"
              data-first
              value={filter.text}
              onChange={(text) => setFilter({ ...filter, text })}
            />
          </>
        )}
        {filter.kind === 'range' && (
          <div className="field-row">
            <TextField
              label="From"
              data-first
              placeholder={hint}
              value={filter.from}
              onChange={(from) => setFilter({ ...filter, from })}
            />
            <TextField
              label="Up to"
              placeholder={hint}
              value={filter.to}
              onChange={(to) => setFilter({ ...filter, to })}
            />
          </div>
        )}
        {filter.kind === 'covers' && (
          <TextField
            label="Number"
            data-first
            value={filter.number}
            onChange={(number) => setFilter({ ...filter, number })}
          />
        )}
        {filter.kind === 'values' && <ValueList view={others} filter={filter} onChange={setFilter} />}
        <FailureNote failure={failure} />
        <div className="button-row">
          <Button onClick={() => submit(() => apply(undefined))}>Clear</Button>
          <button type="submit" className="button primary">
            Apply
          </button>
        </div>
      </form>
    </Modal>
  );
}

function ValueList({
  view,
  filter,
  onChange,
}: {
  view: View;
  filter: Extract<ColumnFilter, { kind: 'values' }>;
  onChange: (filter: ColumnFilter) => void;
}): ReactNode {
  const [search, setSearch] = useState('');
  const { value: found } = useAnswer(search, () => ask('distinctValues', { view, column: filter.column, search }));
  const { values, excludes } = filter;
  const toggle = (value: string | null): void =>
    onChange({
      ...filter,
      values: values.includes(value) ? values.filter((other) => other !== value) : [...values, value],
    });
  return (
    <>
      <input
        type="text"
        data-first
        aria-label="Search the values"
        placeholder="Search the values"
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      <Checkbox
        label="All values"
        value={excludes && values.length === 0}
        onChange={(all) => onChange({ ...filter, values: [], excludes: all })}
      />
      <div className="value-list">
        {found?.values.map(([value, count]) => (
          <Checkbox
            key={JSON.stringify(value)}
            label={(value ?? 'null') || 'empty text'}
            value={values.includes(value) !== excludes}
            onChange={() => toggle(value)}
          >
            <span>
              <ValueText text={value} />
            </span>
            <span className="quiet">{formatCount(count)}</span>
          </Checkbox>
        ))}
      </div>
      {found && !found.isComplete && <p className="quiet">There are more values. Search to find them.</p>}
    </>
  );
}
