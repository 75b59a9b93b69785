import { useCombobox } from 'downshift';
import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';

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

/** Home and End stay with the text, and Escape with the dialog. */
const LIST_KEYS = ['ArrowDown', 'ArrowUp', 'PageDown', 'PageUp'];

/** A search field over a list that is always open, worked with the arrow keys and Enter. */
export function PickList<T>({
  label,
  search,
  onSearch,
  items,
  isCurrent = true,
  render,
  onPick,
}: PickListProps<T>): ReactNode {
  const [{ index, isEntered }, setHighlight] = useState({ index: 0, isEntered: false });
  const highlightedIndex = Math.min(index, items.length - 1);
  const { getInputProps, getMenuProps, getItemProps } = useCombobox({
    items: [...items],
    isOpen: items.length > 0,
    inputValue: search,
    selectedItem: null,
    highlightedIndex,
    onHighlightedIndexChange(changes) {
      // Enter must always have an item to pick, also after the mouse has left the list.
      if (changes.highlightedIndex >= 0) setHighlight({ index: changes.highlightedIndex, isEntered: false });
    },
  });
  const picked = isCurrent && isEntered ? items[highlightedIndex] : undefined;
  useEffect(() => {
    if (picked !== undefined) onPick(picked);
  }, [picked, onPick]);

  const inputProps = getInputProps({ 'aria-label': label });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (LIST_KEYS.includes(event.key)) inputProps.onKeyDown?.(event);
    if (event.key !== 'Enter') return;
    event.preventDefault();
    setHighlight({ index, isEntered: true });
  };
  return (
    <div className="pick-list">
      <input
        {...inputProps}
        type="text"
        placeholder={label}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          onSearch(target.value);
          setHighlight({ index: 0, isEntered: false });
        }}
      />
      <div {...getMenuProps({ 'aria-label': 'Matches' })} hidden={items.length === 0}>
        {items.map((item, at) => (
          <div key={at} className="menu-item" {...getItemProps({ item, index: at, onClick: () => onPick(item) })}>
            {render(item)}
          </div>
        ))}
      </div>
      {items.length === 0 && isCurrent && <p className="quiet">Nothing matches.</p>}
    </div>
  );
}
