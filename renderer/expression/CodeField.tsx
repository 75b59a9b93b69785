import { insertNewline } from '@codemirror/commands';
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { assistance } from './assistance';
import { CodeEditor, type CodeEditorProps } from './CodeEditor';

export type { CodeHandle } from './CodeEditor';

export interface CodeFieldProps extends Omit<CodeEditorProps, 'language' | 'underlined' | 'isMultiline'> {
  table: TableInfo;
  /** Without it, Enter submits the form that the field is in. */
  onEnter?: () => void;
  onEscape?: () => void;
}

interface Advice extends Pick<CodeEditorProps, 'underlined'> {
  /** The value with its mistakes corrected. If that differs, Enter first puts it in place of the value. */
  readonly corrected: string;
}

/** The editor, as a form's field for a formula. */
export default function CodeField(props: CodeFieldProps & Advice): ReactNode {
  const latest = useRef(props);
  useLayoutEffect(() => {
    latest.current = props;
  });
  return <CodeEditor {...props} language={() => behaviour(() => latest.current)} />;
}

function behaviour(latest: () => CodeFieldProps & Pick<Advice, 'corrected'>): Extension[] {
  const enter = ({ dom }: EditorView): boolean => {
    const { onEnter = (): void => dom.closest<HTMLFormElement>('form[data-submits-on-enter]')?.requestSubmit() } =
      latest();
    const { corrected, value, onChange } = latest();
    if (corrected === value) onEnter();
    else flushSync(() => onChange(corrected));
    return true;
  };
  const escape = (): boolean => {
    latest().onEscape?.();
    return !!latest().onEscape;
  };
  return [
    assistance(() => latest().table),
    keymap.of([
      { key: 'Enter', run: enter, shift: enter },
      { key: 'Alt-Enter', run: insertNewline },
      { key: 'Escape', run: escape },
    ]),
  ];
}
