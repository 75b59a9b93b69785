import { lazy, type ReactNode, Suspense, useImperativeHandle, useRef } from 'react';
import { closeBrackets, applyCorrections } from '../../shared/expression/syntax/mistakes';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { Failure } from '../../shared/protocol/messages/failure';
import { useApp } from '../state/app-state';
import { Button } from '../ui/fields';
import type { CodeFieldProps, CodeHandle } from './CodeField';
import { mistakesFor, spanAt, strayName, syntaxFault } from './faults';

/** The page is drawn before the editor is loaded. */
const CodeField = lazy(() => import('./CodeField'));

/**
 * A field for the expression language, with completion, and with mistakes underlined.
 * @param failure What the document said of this text.
 */
export function ExpressionInput({ failure, ref, ...props }: CodeFieldProps & { failure?: Failure }): ReactNode {
  const { value, table, onChange } = props;
  const field = useRef<CodeHandle>(null);
  useImperativeHandle(ref, () => ({
    insert: (text) => field.current?.insert(text),
    focus: () => field.current?.focus(),
  }));
  const schema = useApp((state) => state.schema) as SchemaInfo;
  const stray = failure?.position === undefined ? undefined : strayName(value, failure.position, table, schema);
  const found = mistakesFor(value, table, schema);
  const mistakes = found.length === 0 && stray ? [stray] : found;
  const fault = mistakes.length > 0 ? undefined : (failure ?? syntaxFault(value));
  const mended = applyCorrections(value, mistakes);
  const mend = (): void => {
    onChange(mended);
    field.current?.focus();
  };
  return (
    <div className="expression">
      <Suspense fallback={<div className="code-field" />}>
        <CodeField
          {...props}
          ref={field}
          corrected={closeBrackets(mended)}
          underlined={fault?.position === undefined ? mistakes : [spanAt(value, fault.position)]}
        />
      </Suspense>
      {(fault || mistakes.length > 0) && (
        <div className="expression-fault" role="alert">
          {fault?.message ?? [...new Set(mistakes.map(({ advice }) => `${advice}.`))].join(' ')}
          {mended !== value && (
            <div className="mend">
              <code>{mended}</code>
              <Button kind="inline" onClick={mend}>
                Mend it
              </Button>
            </div>
          )}
        </div>
      )}
    </div>
  );
}
