import type { IHeaderComp, IHeaderParams } from 'ag-grid-community';
import { ArrowDown, ArrowUp, ChevronDown, Fingerprint, Funnel, KeyRound, Link2, SquareFunction } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { RowData } from '../../shared/protocol/messages/view';
import { DEFAULT_VIEW, useLayout } from '../state/layout';
import { typeLabel } from '../ui/TypeSelect';
import type { GridModel } from './grid-model';
import type { ShownColumn } from './shown-columns';

type Params = IHeaderParams<RowData, GridModel> & { shown: ShownColumn };
type Slots = StoreApi<ReadonlyMap<HeaderSlot, ShownColumn>>;

const slotsByGrid = new WeakMap<GridModel, Slots>();
let lastKey = 0;

function slotsOf(grid: GridModel): Slots {
  const slots: Slots = slotsByGrid.get(grid) ?? createStore(() => new Map());
  slotsByGrid.set(grid, slots);
  return slots;
}

/** The place that ag-grid makes for a column's header. `Headers` draws into it. */
export class HeaderSlot implements IHeaderComp {
  readonly key = String(++lastKey);
  private readonly element = Object.assign(document.createElement('span'), { className: 'header-slot' });
  private slots: Slots | undefined;

  init(params: Params): void {
    this.refresh(params);
  }

  getGui(): HTMLElement {
    return this.element;
  }

  refresh({ context, shown }: Params): boolean {
    this.slots = slotsOf(context);
    this.slots.setState((slots) => new Map(slots).set(this, shown), true);
    return true;
  }

  destroy(): void {
    this.slots?.setState((slots) => new Map([...slots].filter(([slot]) => slot !== this)), true);
  }
}

export function Headers({ grid }: { grid: GridModel }): ReactNode {
  const slots = useStore(slotsOf(grid));
  return Array.from(slots, ([slot, shown]) =>
    createPortal(<Header grid={grid} shown={shown} />, slot.getGui(), slot.key),
  );
}

function Header({ grid, shown }: { grid: GridModel; shown: ShownColumn }): ReactNode {
  const { sort, columnFilters } = useLayout(({ settings }) => settings.get(grid.setup.settingsKey)) ?? DEFAULT_VIEW;
  const { name, caption, type, expression, isKey, unique, reference, allowNull } = shown;
  const place = sort.findIndex(({ column }) => column === name);
  const Arrow = sort[place]?.descending ? ArrowDown : ArrowUp;
  const facts = [
    `${name}: ${typeLabel(type)}`,
    isKey ? 'primary key' : unique && 'unique',
    !allowNull && 'required',
    reference && `refers to ${reference.parentTable}`,
    expression && `= ${expression}`,
    sort[place]?.isByName && 'sorted by name',
  ];
  return (
    <span className="column-header" title={facts.filter(Boolean).join(', ')}>
      {isKey && <KeyRound className="key-mark" role="img" aria-label="Primary key" />}
      {!isKey && unique && <Fingerprint className="key-mark" role="img" aria-label="Unique" />}
      {reference && <Link2 role="img" aria-label="Foreign key" />}
      {expression && <SquareFunction role="img" aria-label="Computed" />}
      <span className="column-name">{caption || name}</span>
      {place >= 0 && (
        <Arrow
          className="sort-mark"
          role="img"
          aria-label={sort[place].descending ? 'Sorted descending' : 'Sorted ascending'}
        />
      )}
      {place >= 0 && sort.length > 1 && <span className="sort-mark">{place + 1}</span>}
      {columnFilters.some(({ column }) => column === name) && (
        <Funnel className="sort-mark" role="img" aria-label="Filtered" />
      )}
      <ChevronDown className="column-menu" data-part="menu" role="img" aria-label="Column menu" />
    </span>
  );
}
