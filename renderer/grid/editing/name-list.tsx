import { useCombobox, type UseComboboxState, type UseComboboxStateChangeOptions } from 'downshift';
import type { AriaAttributes, KeyboardEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { CellEditor } from './cell-editor';
import { FieldPopover } from './FieldPopover';
import type { Suggestion } from './name-suggester';

interface NameList {
  /** For the cell's field, which stays a text box that owns its text. */
  readonly fieldProps: AriaAttributes;
  /** Returns true if the key moved in the list. */
  press(event: KeyboardEvent): boolean;
  readonly list: ReactNode;
}

/** The list of suggested parents under a cell's field. */
export function useNameList(editor: CellEditor, isWanted: boolean): NameList {
  const { store } = editor.suggester;
  const { items, highlightedIndex } = useStore(store);
  const isOpen = isWanted && items.length > 0;
  const { getInputProps, getMenuProps, getItemProps } = useCombobox({
    items,
    isOpen,
    highlightedIndex,
    stateReducer: arrowKeysOnly,
    onHighlightedIndexChange: (changes) => store.setState({ highlightedIndex: changes.highlightedIndex }),
  });
  const inputProps = getInputProps({}, { suppressRefError: true });
  const menuProps = getMenuProps({ 'aria-label': 'Matching names' }, { suppressRefError: true });
  const { 'aria-controls': controls, 'aria-activedescendant': descendant } = inputProps;
  return {
    fieldProps: isOpen ? { 'aria-controls': controls, 'aria-activedescendant': descendant } : {},
    press(event) {
      const isForList = isOpen && (event.key === 'ArrowDown' || event.key === 'ArrowUp');
      if (isForList) inputProps.onKeyDown?.(event);
      return isForList;
    },
    list: isOpen && (
      <FieldPopover className="menu suggestions">
        <div {...menuProps}>
          {items.map((item, index) => (
            <div
              key={index}
              className="menu-item"
              {...getItemProps({ item, index, onClick: () => editor.choose(item) })}
            >
              {item.label}
            </div>
          ))}
        </div>
      </FieldPopover>
    ),
  };
}

/**
 * Enter writes the highlighted parent into the cell, so a passing mouse must not highlight one. The list does not wrap:
 * above its first item is the text as typed.
 */
function arrowKeysOnly(
  state: UseComboboxState<Suggestion>,
  { type, changes }: UseComboboxStateChangeOptions<Suggestion>,
): Partial<UseComboboxState<Suggestion>> {
  const { InputKeyDownArrowDown, InputKeyDownArrowUp } = useCombobox.stateChangeTypes;
  if (type === InputKeyDownArrowUp) return state.highlightedIndex > 0 ? changes : { highlightedIndex: -1 };
  if (type === InputKeyDownArrowDown && (changes.highlightedIndex ?? -1) > state.highlightedIndex) return changes;
  return state;
}
