import { type ReactNode, useState } from 'react';
import type { ColumnFilter, View } from '../../shared/protocol/messages/view';
import { isDate, takesFormat } from '../state/format-choices';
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

export function showColumnFilter(grid: GridModel, column: ShownColumn, kind?: Kind): Promise<void> {
  const anchor = grid.surface?.rectOf({ row: -1, column: grid.setup.columns.indexOf(column) }) ?? new DOMRect(300, 100);
  return showOverlay((close) => (
    <ColumnFilterPopup grid={grid} column={column} kind={kind} anchor={anchor} close={close} />
  ));
}

function blankFilter(kind: Kind, column: string): ColumnFilter {
  if (kind === 'text') return { kind, column, match: 'contains', text: '' };
  if (kind === 'top') return { kind, column, count: 10, isBottom: false };
  if (kind === 'range') return { kind, column, from: '', to: '' };
  return kind === 'covers' ? { kind, column, number: '' } : { kind, column, values: [], excludes: true };
}

function ColumnFilterPopup({
  grid,
  column,
  kind: wanted,
  anchor,
  close,
}: {
  grid: GridModel;
  column: ShownColumn;
  kind: Kind | undefined;
  anchor: DOMRect;
  close: Close<void>;
}): ReactNode {
  const { name } = column;
  const { view } = grid.setup;
  const isOrdered = takesFormat(column) && !column.hasNames;
  const [filter, setFilter] = useState(
    view.columnFilters.find((applied) => applied.column === name && applied.kind === (wanted ?? applied.kind)) ??
      blankFilter(wanted ?? (isOrdered ? 'range' : 'values'), name),
  );
  // Until a value is ticked after typing a search, the filter takes every value that the search finds.
  const [{ search, takesAllFound }, setSearch] = useState({ search: '', takesAllFound: false });
  const { failure, submit } = useSubmit();
  const kinds: Choice<Kind>[] = [
    ['values', 'A list of values'],
    ['range', 'A range'],
    ['text', 'Text'],
    ...(takesFormat(column) ? [['top', 'The top or bottom few'] as const] : []),
    ...(column.type === 'String' ? [['covers', 'Ranges like 0-18 that take in a number'] as const] : []),
  ];
  const others = { ...view, sort: [], columnFilters: view.columnFilters.filter((other) => other.column !== name) };
  const apply = async (chosen: ColumnFilter | undefined): Promise<void> => {
    const isBlank = chosen?.kind !== 'top' && JSON.stringify(chosen) === JSON.stringify(blankFilter(filter.kind, name));
    if (chosen && !isBlank) await ask('rows', { view: { ...others, columnFilters: [chosen] }, start: 0, end: 0 });
    setColumnFilter(grid, name, isBlank ? undefined : chosen);
    close();
  };
  const matching = async (): Promise<ColumnFilter> => {
    const { values, isComplete } = await ask('distinctValues', { view: others, column: name, search });
    return isComplete
      ? { kind: 'values', column: name, values: values.map(([value]) => value), excludes: false }
      : { kind: 'text', column: name, match: 'contains', text: search.trim() };
  };
  const hint = isDate(column) ? '2024-01-31' : undefined;
  return (
    <Modal className="popup" label={`Filter ${name}`} anchor={anchor} onClose={close}>
      <form
        className="popup-fields"
        onSubmit={instead(() =>
          submit(async () => apply(filter.kind === 'values' && takesAllFound ? await matching() : filter)),
        )}
      >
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
        {filter.kind === 'top' && (
          <div className="field-row">
            <SelectField
              label="Show the"
              value={filter.isBottom ? 'bottom' : 'top'}
              choices={['top', 'bottom']}
              onChange={(end) => setFilter({ ...filter, isBottom: end === 'bottom' })}
            />
            <TextField
              label="Rows"
              data-first
              type="number"
              min={1}
              required
              value={String(filter.count || '')}
              onChange={(count) => setFilter({ ...filter, count: Number(count) })}
            />
          </div>
        )}
        {filter.kind === 'values' && (
          <>
            <input
              type="text"
              data-first
              aria-label="Search the values"
              placeholder="Search the values"
              value={search}
              onChange={({ target: { value } }) => setSearch({ search: value, takesAllFound: value.trim() !== '' })}
            />
            <ValueList
              view={others}
              filter={filter}
              search={search}
              takesAllFound={takesAllFound}
              onChange={(changed) => {
                setFilter(changed);
                setSearch({ search, takesAllFound: false });
              }}
            />
          </>
        )}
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
  search,
  takesAllFound,
  onChange,
}: {
  view: View;
  filter: Extract<ColumnFilter, { kind: 'values' }>;
  search: string;
  takesAllFound: boolean;
  onChange: (filter: ColumnFilter) => void;
}): ReactNode {
  const { value: found } = useAnswer(search, () => ask('distinctValues', { view, column: filter.column, search }));
  const foundValues = found?.values.map(([value]) => value) ?? [];
  const { values, excludes } = takesAllFound ? { values: foundValues, excludes: false } : filter;
  const toggle = (value: string | null): void =>
    onChange({
      ...filter,
      excludes,
      values: values.includes(value) ? values.filter((other) => other !== value) : [...values, value],
    });
  return (
    <>
      <Checkbox
        label={search.trim() ? 'All that match' : 'All values'}
        value={
          search.trim()
            ? foundValues.every((value) => values.includes(value) !== excludes)
            : excludes && values.length === 0
        }
        onChange={(all) =>
          onChange(
            search.trim()
              ? { ...filter, values: all ? foundValues : [], excludes: false }
              : { ...filter, values: [], excludes: all },
          )
        }
      />
      <div className="value-list">
        {found?.values.map(([value, count, parentName]) => (
          <Checkbox
            key={JSON.stringify(value)}
            label={`${(value ?? 'null') || 'empty text'}${parentName ? ` ${parentName}` : ''}`}
            value={values.includes(value) !== excludes}
            onChange={() => toggle(value)}
          >
            <span>
              <ValueText text={value} /> {parentName}
            </span>
            <span className="quiet">{formatCount(count)}</span>
          </Checkbox>
        ))}
      </div>
      {found && !found.isComplete && <p className="quiet">There are more values. Search to find them.</p>}
    </>
  );
}
