import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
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
import { STYLE_NONCE } from '../ui/style-nonce';

export interface CodeHandle {
  /** Replaces the selection, and focuses the field. */
  insert(text: string): void;
  focus(): void;
}

export interface CodeEditorProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  /** Makes the extensions for completion and keys. Called once. */
  language: () => Extension;
  underlined: readonly { start: number; end: number }[];
  placeholder?: string;
  id?: string;
  takesFocus?: boolean;
  isMultiline?: boolean;
  ref?: Ref<CodeHandle>;
}

const FROM_OUTSIDE = Annotation.define<boolean>();
const UNDERLINE = Decoration.mark({ class: 'mistake' });

/** CodeMirror, for a text that React holds. */
export function CodeEditor({ underlined, ref, ...props }: CodeEditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const [settings] = useState(() => new Compartment());
  const latest = useEffectEvent(() => props);

  useLayoutEffect(() => {
    const { value, takesFocus, language } = latest();
    const parent = host.current as HTMLElement;
    const extensions = [language(), ...editing((text) => latest().onChange(text)), settings.of([])];
    const view = new EditorView({ parent, state: EditorState.create({ doc: value, extensions }) });
    editor.current = view;
    view.dispatch({ selection: { anchor: view.state.doc.length } });
    if (takesFocus) view.focus();
    return () => view.destroy();
  }, [settings]);

  const { value, label, id = '', placeholder = '', isMultiline = false } = props;
  const spans = JSON.stringify(
    underlined.filter(({ start, end }) => start < end).map(({ start, end }) => [start, end]),
  );
  useLayoutEffect(() => {
    const view = editor.current as EditorView;
    const text = view.state.toText(value);
    const marks = (JSON.parse(spans) as [number, number][]).filter(([, end]) => end <= text.length);
    const attributes = {
      'aria-label': label,
      'aria-multiline': String(isMultiline),
      'aria-invalid': String(marks.length > 0),
    };
    view.dispatch({
      ...(!text.eq(view.state.doc) && {
        changes: { from: 0, to: view.state.doc.length, insert: text },
        selection: { anchor: text.length },
      }),
      annotations: FROM_OUTSIDE.of(true),
      effects: settings.reconfigure([
        placeholder ? placeholderOf(placeholder) : [],
        EditorView.contentAttributes.of({ tabindex: '0', ...attributes, ...(id && { id }) }),
        // The underlines hold for this text only. React sends new ones after each change.
        EditorView.decorations.compute(['doc'], ({ doc }) =>
          Decoration.set(doc.eq(text) ? marks.map(([start, end]) => UNDERLINE.range(start, end)) : [], true),
        ),
      ]),
    });
  }, [settings, value, spans, label, id, placeholder, isMultiline]);

  useImperativeHandle(ref, () => ({
    insert(text) {
      editor.current?.dispatch(editor.current.state.replaceSelection(text), { scrollIntoView: true });
      editor.current?.focus();
    },
    focus: () => editor.current?.focus(),
  }));
  return <div ref={host} className="code-field" />;
}

function editing(onChange: (text: string) => void): Extension[] {
  return [
    EditorView.cspNonce.of(STYLE_NONCE ?? ''),
    history(),
    keymap.of([...historyKeymap, ...standardKeymap]),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      // React is updated at once. Otherwise it could send back a value that lacks the last key.
      if (docChanged && !transactions.some((transaction) => transaction.annotation(FROM_OUTSIDE)))
        flushSync(() => onChange(state.doc.toString()));
    }),
  ];
}
