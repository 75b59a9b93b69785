import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  pickedCompletion,
} from '@codemirror/autocomplete';
import type { EditorState, Extension } from '@codemirror/state';
import { keymap, showTooltip, type Tooltip } from '@codemirror/view';
import type { FunctionHelp } from '../../shared/expression/functions/entry';
import { signatureOf } from '../../shared/expression/functions/function-list';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { useApp } from '../state/app-state';
import { completionsAfter, openCall } from './completions';

/** Completion, and the signature of the function that the caret is in. */
export function assistance(table: () => TableInfo): Extension {
  return [
    autocompletion({
      override: [(context) => complete(context, table())],
      icons: false,
      // A quick Tab would otherwise leave the field, though the list is there.
      interactionDelay: 0,
      activateOnCompletion: ({ label }) => label.endsWith('.'),
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    showTooltip.compute(['doc', 'selection'], signatureTip),
  ];
}

function complete({ state, pos, explicit }: CompletionContext, table: TableInfo): CompletionResult | null {
  const { schema } = useApp.getState();
  const found = schema ? completionsAfter(state.sliceDoc(0, pos), table, schema, explicit) : [];
  if (found.length === 0) return null;
  return {
    from: found[0].start,
    filter: false,
    options: found.map(({ label, detail, text, start, help }) => ({
      label,
      detail,
      info: help && ((): HTMLElement => explanation(help)),
      apply: (view, picked, _from, to): void =>
        view.dispatch({
          ...insertCompletionText(view.state, text, start, to),
          annotations: pickedCompletion.of(picked),
        }),
    })),
  };
}

function explanation({ help, example: [formula, result] }: FunctionHelp): HTMLElement {
  return element('div', element('p', help), element('code', `${formula} → ${result}`));
}

function signatureTip(state: EditorState): Tooltip | null {
  const call = openCall(state.sliceDoc(0, state.selection.main.head));
  if (!call) return null;
  const { name, parameters } = call.help;
  const at = Math.min(call.argument, parameters.length - 1);
  const signature = signatureOf(call.help);
  const parts = parameters.map((parameter, place) => {
    const shown = signatureOf({ ...call.help, name: '', parameters: [parameter] }).slice(1, -1);
    return [place > 0 ? ', ' : '', place === at ? element('b', shown) : shown];
  });
  const dom = Object.assign(element('code', `${name}(`, ...parts.flat(), ')'), {
    className: 'signature',
    ariaLabel: signature,
  });
  return { pos: 0, above: true, clip: false, create: () => ({ dom, offset: { x: 0, y: 8 } }) };
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
