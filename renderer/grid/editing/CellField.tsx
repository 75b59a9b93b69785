import { ChevronDown } from 'lucide-react';
import { type ReactNode, type RefObject, useEffect, useId, useRef } from 'react';
import { isNumber } from '../../../shared/protocol/messages/document-state';
import { useStore } from 'zustand';
import { runAction } from '../../state/action-registry';
import { Button } from '../../ui/fields';
import type { CellEditor } from './cell-editor';
import { isDate } from '../../state/format-choices';
import { type GridModel, useActiveGrid } from '../grid-model';
import type { ShownColumn } from '../shown-columns';

const REFUSAL = { width: 380, height: 220 };
/** How far the fill handle reaches past its corner. Outside the grid, that would give the page a scroll bar. */
const HANDLE_OVERHANG = 3;

function hasChooser(column: ShownColumn): boolean {
  return !column.isLocked && (!!column.reference || column.allowedValues.length > 0 || isDate(column));
}

function placeOverCells(grid: GridModel, area: HTMLElement, box: HTMLElement, handle: HTMLElement): void {
  const outer = area.getBoundingClientRect();
  const { range, state } = grid;
  const rect = state.selection && grid.surface?.rectOf(state.selection.active);
  const corner =
    range && range.bottom < grid.total ? grid.surface?.rectOf({ row: range.bottom, column: range.right }) : undefined;
  box.toggleAttribute('data-away', !rect);
  box.toggleAttribute('data-low', !!rect && rect.bottom + REFUSAL.height > window.innerHeight);
  box.toggleAttribute('data-right', !!rect && rect.left + REFUSAL.width > outer.right);
  if (rect)
    Object.assign(box.style, {
      left: `${rect.left - outer.left}px`,
      top: `${rect.top - outer.top}px`,
      width: `${rect.width}px`,
      height: `${rect.height}px`,
    });
  handle.hidden = !corner || corner.right > outer.right;
  if (corner)
    Object.assign(handle.style, {
      left: `${Math.min(corner.right, outer.right - HANDLE_OVERHANG) - outer.left}px`,
      top: `${Math.min(corner.bottom, outer.bottom - HANDLE_OVERHANG) - outer.top}px`,
    });
}

/** What lies over a grid's cells: the text field, the reason for a refusal, the chooser button and the fill handle. */
export function CellField({
  grid,
  editor,
  area,
}: {
  grid: GridModel;
  editor: CellEditor;
  area: RefObject<HTMLElement | null>;
}): ReactNode {
  const { edit } = useStore(editor.store);
  const suggestions = useStore(editor.suggester.store);
  const listId = useId();
  const { selection, activeRow } = useStore(grid.store);
  const box = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLTextAreaElement>(null);
  const handle = useRef<HTMLDivElement>(null);
  const column = grid.activeColumn;

  // The grid draws its cells when it pleases, so their places are followed and not computed.
  useEffect(() => {
    const container = area.current as HTMLElement;
    let frame = 0;
    const place = (): void => {
      frame = 0;
      if (box.current && handle.current) placeOverCells(grid, container, box.current, handle.current);
    };
    const later = (): void => {
      frame ||= requestAnimationFrame(place);
    };
    const mutations = new MutationObserver(later);
    const sizes = new ResizeObserver(later);
    mutations.observe(container.firstElementChild as Element, {
      subtree: true,
      childList: true,
      attributeFilter: ['style', 'class'],
    });
    sizes.observe(container);
    container.addEventListener('scroll', later, { capture: true, passive: true });
    const unsubscribe = grid.store.subscribe(later);
    editor.attach(field.current);
    return () => {
      mutations.disconnect();
      sizes.disconnect();
      container.removeEventListener('scroll', later, { capture: true });
      unsubscribe();
      editor.attach(null);
    };
  }, [grid, editor, area]);

  const onFocus = (): void => {
    useActiveGrid.setState({ grid });
    if (!grid.state.selection) grid.select({ row: 0, column: 0 });
  };
  const value = activeRow ? (activeRow.cells[column?.ordinal ?? 0] ?? 'null').slice(0, 100) : 'new row';
  const { name } = grid.setup.table;
  return (
    <>
      <div ref={box} className="cell-box" data-editing={edit ? '' : undefined}>
        <textarea
          ref={field}
          className={`cell-field ${column && isNumber(column) && !column.hasNames ? 'numeric' : ''}`}
          aria-label={selection && column ? `${name} row ${selection.active.row + 1}, ${column.name}: ${value}` : name}
          aria-invalid={!!edit?.refusal}
          aria-activedescendant={suggestions.active >= 0 ? `${listId}-${suggestions.active}` : undefined}
          rows={1}
          onInput={() => editor.typed()}
          onKeyDown={(event) =>
            !event.nativeEvent.isComposing && editor.press(event.nativeEvent) && event.preventDefault()
          }
          onFocus={onFocus}
          onBlur={() => document.hasFocus() && editor.blurred()}
        />
        {edit?.refusal && (
          <div className="refusal" role="alert">
            {edit.refusal} <span className="quiet">Esc puts the old value back.</span>{' '}
            {edit.isUnknownName && (
              <Button kind="inline" onClick={() => editor.choose({ label: '' })}>
                Add it to {edit.column.reference?.parentTable}
              </Button>
            )}
          </div>
        )}
        {edit && !edit.refusal && suggestions.items.length > 0 && (
          <div className="menu suggestions" role="listbox" aria-label="Matching names">
            {suggestions.items.map((item, at) => (
              <div
                key={at}
                id={`${listId}-${at}`}
                role="option"
                className="menu-item"
                aria-selected={at === suggestions.active}
                onClick={() => editor.choose(item)}
              >
                {item.label}
              </div>
            ))}
          </div>
        )}
        {column && hasChooser(column) && !edit && (
          <button
            type="button"
            className="cell-chooser"
            tabIndex={-1}
            aria-label={`Choose ${column.name}`}
            onClick={() => runAction('openEditor')}
          >
            <ChevronDown />
          </button>
        )}
      </div>
      <div ref={handle} className="fill-handle" data-part="handle" hidden />
    </>
  );
}
