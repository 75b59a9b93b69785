import { type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react';

interface PickListProps<T> {
  label: string;
  search: string;
  onSearch: (text: string) => void;
  items: readonly T[];
  /** False while the items are still those of an earlier search. Enter then waits for the right ones. */
  isCurrent?: boolean;
  render: (item: T) => ReactNode;
  onPick: (item: T) => void;
}

/** A search field over a list, worked with the arrow keys and Enter. */
export function PickList<T>({
  label,
  search,
  onSearch,
  items,
  isCurrent = true,
  render,
  onPick,
}: PickListProps<T>): ReactNode {
  const id = useId();
  const [{ wanted, isEntered }, setState] = useState({ wanted: 0, isEntered: false });
  const active = Math.min(wanted, items.length - 1);
  const picked = isCurrent && isEntered ? items[active] : undefined;
  useEffect(() => void document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' }), [id, active]);
  useEffect(() => void (picked !== undefined && onPick(picked)), [picked, onPick]);
  const point = (at: number): void => setState({ wanted: at, isEntered: false });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') setState({ wanted, isEntered: true });
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      point((active + (event.key === 'ArrowUp' ? -1 : 1) + items.length) % (items.length || 1));
    else return;
    event.preventDefault();
  };
  return (
    <div className="pick-list">
      <input
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded={items.length > 0}
        aria-controls={id}
        aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
        placeholder={label}
        value={search}
        onChange={({ target }) => {
          onSearch(target.value);
          point(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id={id} role="listbox" aria-label="Matches" hidden={items.length === 0}>
        {items.map((item, at) => (
          <div
            key={at}
            id={`${id}-${at}`}
            role="option"
            className="menu-item"
            aria-selected={at === active}
            onMouseMove={() => point(at)}
            onClick={() => onPick(item)}
          >
            {render(item)}
          </div>
        ))}
      </div>
      {items.length === 0 && isCurrent && <p className="quiet">Nothing matches.</p>}
    </div>
  );
}
