import { ChevronDown } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, type RefObject, useEffect, useRef } from 'react';
import { isNumber } from '../../../shared/protocol/messages/document-state';
import { useStore } from 'zustand';
import { runAction } from '../../state/action-registry';
import { Button } from '../../ui/fields';
import type { CellEditor } from './cell-editor';
import { isDate } from '../../state/format-choices';
import { type GridModel, useActiveGrid } from '../grid-model';
import type { ShownColumn } from '../shown-columns';
import { FieldPopover } from './FieldPopover';
import { useNameList } from './name-list';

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
  if (rect) {
    Object.assign(box.style, {
      left: `${rect.left - outer.left}px`,
      top: `${rect.top - outer.top}px`,
      width: `${rect.width}px`,
      height: `${rect.height}px`,
    });
    box.style.setProperty('--room-right', `${outer.right - rect.left}px`);
    box.style.setProperty('--room-below', `${outer.bottom - rect.top}px`);
  }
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
  const names = useNameList(editor, !!edit && !edit.refusal);
  const { selection, activeRow } = useStore(grid.store);
  const box = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLTextAreaElement>(null);
  const handle = useRef<HTMLDivElement>(null);
  const column = grid.activeColumn;

  // ag-grid moves and replaces its cells at any time, so the field follows the drawn cell.
  useEffect(() => {
    const container = area.current as HTMLElement;
    let frame = 0;
    const place = (): void => {
      frame = 0;
      if (box.current && handle.current) placeOverCells(grid, container, box.current, handle.current);
    };
    const placeInNextFrame = (): void => {
      frame ||= requestAnimationFrame(place);
    };
    const mutations = new MutationObserver(placeInNextFrame);
    const sizes = new ResizeObserver(placeInNextFrame);
    mutations.observe(container.firstElementChild as Element, {
      subtree: true,
      childList: true,
      attributeFilter: ['style', 'class'],
    });
    sizes.observe(container);
    container.addEventListener('scroll', placeInNextFrame, { capture: true, passive: true });
    const unsubscribe = grid.store.subscribe(placeInNextFrame);
    editor.attach(field.current);
    return () => {
      mutations.disconnect();
      sizes.disconnect();
      container.removeEventListener('scroll', placeInNextFrame, { capture: true });
      unsubscribe();
      editor.attach(null);
    };
  }, [grid, editor, area]);

  const onFocus = (): void => {
    useActiveGrid.setState({ grid });
    if (!grid.state.selection) grid.select({ row: 0, column: 0 });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (names.press(event) || editor.press(event.nativeEvent)) event.preventDefault();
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
          {...names.fieldProps}
          rows={1}
          onInput={() => editor.textChanged()}
          onKeyDown={onKeyDown}
          onFocus={onFocus}
          onBlur={() => document.hasFocus() && editor.blurred()}
        />
        {edit?.refusal && (
          <FieldPopover className="refusal" role="alert">
            {edit.refusal} <span className="quiet">Esc puts the old value back.</span>{' '}
            {edit.isUnknownName && (
              <Button kind="inline" onClick={() => editor.choose({ label: '' })}>
                Add it to {edit.column.reference?.parentTable}
              </Button>
            )}
          </FieldPopover>
        )}
        {names.list}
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
