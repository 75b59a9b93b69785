import { TriangleAlert, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { ColumnInfo } from '../../shared/protocol/messages/document-state';
import type { RowData } from '../../shared/protocol/messages/view';
import { BytesView } from '../editors/BytesView';
import { typedText } from '../grid/own-format';
import { writeRow } from '../grid/editing/cell-writing';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import { ask, failureOf } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { afterTyping, setTyping, type Typing } from '../state/unfinished';
import { typeLabel } from '../ui/TypeSelect';
import { inBackground } from '../state/notices';
import { useAnswer } from '../state/use-answer';
import { IconButton, ValueText } from '../ui/fields';
import { ProfilePanel } from './ProfilePanel';

/** The active row as a list of fields, with every column, hidden ones too. */
export function Inspector(): ReactNode {
  const grid = useActiveGrid((state) => state.grid);
  const inspects = useApp((state) => state.inspects);
  return (
    <aside className="inspector" aria-label="Inspector" data-pane="inspector">
      <div className="pane-bar">
        <div role="tablist" aria-label="What to inspect">
          {(['row', 'column'] as const).map((what) => (
            <button
              key={what}
              type="button"
              role="tab"
              aria-selected={what === inspects}
              onClick={() => afterTyping(() => useApp.setState({ inspects: what }))}
            >
              {what === 'row' ? 'Row' : 'Column'}
            </button>
          ))}
        </div>
        <span className="spacer" />
        <IconButton icon={X} label="Hide the inspector" onClick={() => useApp.setState({ showsInspector: false })} />
      </div>
      {grid && (inspects === 'row' ? <RowFields grid={grid} /> : <ProfilePanel grid={grid} />)}
    </aside>
  );
}

function RowFields({ grid }: { grid: GridModel }): ReactNode {
  const row = useStore(grid.store, (state) => state.activeRow);
  const { table } = grid.setup;
  if (!row) return <p className="pane-hint">Select a row to see its fields.</p>;
  return (
    <div className="inspector-body">
      <p className="quiet">
        {table.name} · {row.state}
      </p>
      <FieldError text={row.problems?.[-1]} />
      {table.columns.map((column, ordinal) => (
        <CellInput key={`${row.id} ${column.id}`} table={table.name} row={row} column={column} ordinal={ordinal} />
      ))}
    </div>
  );
}

function FieldError({ text }: { text: string | undefined }): ReactNode {
  if (!text) return null;
  return (
    <p className="field-error" role="alert">
      <TriangleAlert /> {text}
    </p>
  );
}

/** Text that is being typed for one cell. It counts as unfinished until the document has taken it. */
function useCellTyping(
  table: string,
  row: number,
  name: string,
  fieldId: string,
): { edit?: { text: string; refusal?: string }; change(text?: string, toWrite?: string): void } & Typing {
  const [edit, setEdit] = useState<{ text: string; refusal?: string }>();
  const pending = useRef<string>(undefined);
  const typing = useMemo<Typing>(() => {
    const finish = async (takesFocus = true): Promise<boolean> => {
      const text = pending.current;
      try {
        if (text !== undefined) await writeRow(table, row, new Map([[name, text]]));
      } catch (error) {
        setEdit((now) => now && { ...now, refusal: `${failureOf(error).message} Esc puts the old value back.` });
        if (takesFocus) document.getElementById(fieldId)?.focus();
        return false;
      }
      if (pending.current !== text) return true;
      pending.current = undefined;
      setEdit(undefined);
      return true;
    };
    return { finish };
  }, [table, row, name, fieldId]);
  const isEditing = edit !== undefined;
  useEffect(() => {
    setTyping(typing, isEditing);
    return () => setTyping(typing, false);
  }, [typing, isEditing]);
  const change = (text?: string, toWrite = text): void => {
    pending.current = toWrite;
    setEdit(text === undefined ? undefined : { text });
  };
  return { edit, change, ...typing };
}

function CellInput({
  table,
  row,
  column,
  ordinal,
}: {
  table: string;
  row: RowData;
  column: ColumnInfo;
  ordinal: number;
}): ReactNode {
  const id = useId();
  const { name, type } = column;
  const isPartial = row.partial?.includes(ordinal) ?? false;
  const revision = useApp(({ status }) => (isPartial ? status?.revision : 0));
  const whole = useAnswer([isPartial, revision], () =>
    isPartial ? ask('cellText', { table, row: row.id, column: name }) : undefined,
  );
  const stored = (isPartial ? whole.value : row.cells[ordinal]) ?? null;
  const { edit, change, finish } = useCellTyping(table, row.id, name, id);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') change();
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    inBackground(finish());
  };
  const original = row.originals?.[ordinal];
  return (
    <div className="field">
      <label htmlFor={id}>
        {column.caption || name} <span className="quiet">{typeLabel(type)}</span>
      </label>
      {type === 'Byte[]' ? (
        <BytesView base64={stored} name={name} />
      ) : (
        <textarea
          id={id}
          rows={1}
          placeholder={stored === null ? 'null' : undefined}
          readOnly={
            column.readOnly || column.expression !== '' || row.state === 'Deleted' || (isPartial && !whole.isCurrent)
          }
          aria-invalid={!!edit?.refusal}
          value={edit?.text ?? typedText(column, stored ?? '')}
          onChange={({ target: { value } }) =>
            change(value, stored?.includes('\r\n') ? value.replaceAll('\n', '\r\n') : value)
          }
          onBlur={() => inBackground(finish(false))}
          onKeyDown={onKeyDown}
        />
      )}
      {original !== undefined && (
        <p className="quiet">
          Was: <ValueText text={original} />
        </p>
      )}
      <FieldError text={edit?.refusal ?? row.problems?.[ordinal]} />
    </div>
  );
}
