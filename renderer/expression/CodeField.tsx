import { insertNewline, standardKeymap, history, historyKeymap } from '@codemirror/commands';
import { Annotation, Compartment, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder as placeholderOf } from '@codemirror/view';
import {
  type ReactNode,
  type Ref,
  useEffectEvent,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import type { TableInfo } from '../../shared/messages/document-state';
import { STYLE_NONCE } from '../ui/style-nonce';
import { assistance } from './assistance';

export interface CodeHandle {
  /** In place of the selection. The field gets the focus. */
  insert(text: string): void;
  focus(): void;
}

export interface CodeFieldProps {
  label: string;
  table: TableInfo;
  value: string;
  onChange: (text: string) => void;
  placeholder?: string;
  /** Without it, Enter submits the form that the field is in. */
  onEnter?: () => void;
  onEscape?: () => void;
  id?: string;
  takesFocus?: boolean;
  ref?: Ref<CodeHandle>;
}

interface Advice {
  readonly underlined: readonly { start: number; end: number }[];
  /** If this is another text, Enter first puts it in place of the value. */
  readonly meant: string;
}

const FROM_OUTSIDE = Annotation.define<boolean>();
const UNDERLINE = Decoration.mark({ class: 'mistake' });

/** CodeMirror, as a field of a form. */
export default function CodeField({ underlined, ref, ...props }: CodeFieldProps & Advice): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const [looks] = useState(() => new Compartment());
  const latest = useEffectEvent(() => props);

  useLayoutEffect(() => {
    const { value, takesFocus } = latest();
    const parent = host.current as HTMLElement;
    const extensions = [...behaviour(() => latest()), looks.of([])];
    const view = (editor.current = new EditorView({ parent, state: EditorState.create({ doc: value, extensions }) }));
    view.dispatch({ selection: { anchor: view.state.doc.length } });
    if (takesFocus) view.focus();
    return () => view.destroy();
  }, [looks]);

  const { value, label, id = '', placeholder = '' } = props;
  const spans = JSON.stringify(
    underlined.filter(({ start, end }) => start < end).map(({ start, end }) => [start, end]),
  );
  useLayoutEffect(() => {
    const view = editor.current as EditorView;
    const text = view.state.toText(value);
    const marks = (JSON.parse(spans) as [number, number][]).filter(([, end]) => end <= text.length);
    const attributes = { 'aria-label': label, 'aria-multiline': 'false', 'aria-invalid': String(marks.length > 0) };
    view.dispatch({
      ...(!text.eq(view.state.doc) && {
        changes: { from: 0, to: view.state.doc.length, insert: text },
        selection: { anchor: text.length },
      }),
      annotations: FROM_OUTSIDE.of(true),
      effects: looks.reconfigure([
        placeholder ? placeholderOf(placeholder) : [],
        EditorView.contentAttributes.of({ tabindex: '0', ...attributes, ...(id && { id }) }),
        // They are for this text only, and new ones follow each change.
        EditorView.decorations.compute(['doc'], ({ doc }) =>
          Decoration.set(doc.eq(text) ? marks.map(([start, end]) => UNDERLINE.range(start, end)) : [], true),
        ),
      ]),
    });
  }, [looks, value, spans, label, id, placeholder]);

  useImperativeHandle(ref, () => ({
    insert(text) {
      editor.current?.dispatch(editor.current.state.replaceSelection(text), { scrollIntoView: true });
      editor.current?.focus();
    },
    focus: () => editor.current?.focus(),
  }));
  return <div ref={host} className="code-field" />;
}

function behaviour(latest: () => CodeFieldProps & Pick<Advice, 'meant'>): Extension[] {
  const enter = ({ dom }: EditorView): boolean => {
    const { onEnter = (): void => dom.closest<HTMLFormElement>('form[data-submits-on-enter]')?.requestSubmit() } =
      latest();
    const { meant, value, onChange } = latest();
    if (meant === value) onEnter();
    else flushSync(() => onChange(meant));
    return true;
  };
  const escape = (): boolean => {
    latest().onEscape?.();
    return !!latest().onEscape;
  };
  return [
    EditorView.cspNonce.of(STYLE_NONCE ?? ''),
    assistance(() => latest().table),
    history(),
    keymap.of([
      { key: 'Enter', run: enter, shift: enter },
      { key: 'Alt-Enter', run: insertNewline },
      { key: 'Escape', run: escape },
      ...historyKeymap,
      ...standardKeymap,
    ]),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      // At once, or a value that is a key behind could come back and replace the text.
      if (docChanged && !transactions.some((one) => one.annotation(FROM_OUTSIDE)))
        flushSync(() => latest().onChange(state.doc.toString()));
    }),
  ];
}
