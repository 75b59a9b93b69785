import { type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { TableInfo } from '../../shared/messages/document-state';
import type { Failure } from '../../shared/messages/failure';
import { useApp } from '../state/app-state';
import { instead } from '../ui/Dialog';
import { type Completion, completionsAt, syntaxFault } from './completions';

interface ExpressionInputProps {
  label: string;
  table: TableInfo;
  value: string;
  onChange: (text: string) => void;
  placeholder?: string;
  /** What the document said of this text. */
  failure?: Failure;
  onKeyDown?: (event: KeyboardEvent<HTMLInputElement>) => void;
  id?: string;
}

const CONTEXT_CHARACTERS = 30;

/** A field for the expression language, with completion and with faults shown at their place. */
export function ExpressionInput({
  label,
  table,
  value,
  onChange,
  placeholder,
  failure,
  onKeyDown,
  id,
}: ExpressionInputProps): ReactNode {
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [{ items, active }, setList] = useState<{ items: Completion[]; active: number }>({ items: [], active: 0 });
  const fault = failure ?? syntaxFault(value);

  const suggest = (always: boolean): void => {
    const { schema } = useApp.getState();
    const field = input.current as HTMLInputElement;
    setList({
      items: schema ? completionsAt(field.value, field.selectionStart ?? 0, table, schema, always) : [],
      active: 0,
    });
  };
  const accept = ({ text, start }: Completion): void => {
    const field = input.current as HTMLInputElement;
    flushSync(() => onChange(value.slice(0, start) + text + value.slice(field.selectionStart ?? start)));
    field.setSelectionRange(start + text.length, start + text.length);
    suggest(false);
  };
  const close = (): void => setList({ items: [], active: 0 });
  const handleKey = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key === ' ' && event.ctrlKey) suggest(true);
    else if (items.length === 0) return onKeyDown?.(event);
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      setList({ items, active: (active + (event.key === 'ArrowUp' ? items.length - 1 : 1)) % items.length });
    else if (event.key === 'Tab' || event.key === 'Enter') accept(items[active]);
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  };

  return (
    <div className="expression">
      <input
        ref={input}
        id={id}
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded={items.length > 0}
        aria-controls={listId}
        aria-activedescendant={items.length > 0 ? `${listId}-${active}` : undefined}
        aria-invalid={!!fault}
        placeholder={placeholder}
        value={value}
        onChange={({ target }) => {
          onChange(target.value);
          suggest(false);
        }}
        onKeyDown={handleKey}
        onBlur={close}
      />
      <div id={listId} role="listbox" aria-label="Completions" className="menu completions" hidden={items.length === 0}>
        {items.map((item, at) => (
          <div
            key={item.text}
            id={`${listId}-${at}`}
            role="option"
            aria-selected={at === active}
            className="menu-item"
            onMouseDown={(event) => instead(() => accept(item))(event)}
          >
            <code>{item.text}</code>
            <kbd>{item.hint}</kbd>
          </div>
        ))}
      </div>
      {fault && items.length === 0 && <Fault text={value} fault={fault} />}
    </div>
  );
}

function Fault({ text, fault: { message, position } }: { text: string; fault: Failure }): ReactNode {
  const word =
    position === undefined ? '' : (/^(\[[^\]]*\]|[\p{L}\p{N}_]+|[^\s\w]{1,2})/u.exec(text.slice(position))?.[0] ?? '');
  return (
    <div className="expression-fault" role="alert">
      {position !== undefined && (
        <code>
          {text.slice(Math.max(0, position - CONTEXT_CHARACTERS), position)}
          <mark>{word || ' '}</mark>
          {text.slice(position + word.length, position + word.length + CONTEXT_CHARACTERS)}
        </code>
      )}
      {message}
    </div>
  );
}
