import type { ReactNode } from 'react';
import type { Failure } from '../../shared/protocol/messages/failure';
import type { FormulaPreview } from '../../shared/protocol/requests';
import type { TypeName } from '../../shared/values/value-type';
import { ask } from '../ipc/connection';
import { useAnswer } from '../state/use-answer';
import { ValueText } from '../ui/fields';
import { typeLabel } from '../ui/TypeSelect';
import { isUnfinished } from './faults';

const PREVIEW_DELAY_MS = 250;

export interface Formula {
  readonly table: string;
  readonly column?: string;
  readonly expression: string;
  readonly type?: TypeName;
}

/** A bracket that is still open is no failure yet. */
export function useFormulaPreview(formula: Formula): { preview?: FormulaPreview; failure?: Failure } {
  const { expression } = formula;
  const isEmpty = expression.trim() === '';
  const { value, failure, isCurrent } = useAnswer(
    formula,
    () => (isEmpty ? undefined : ask('previewFormula', formula)),
    PREVIEW_DELAY_MS,
  );
  const isEarly = !!failure && isUnfinished(expression, failure) && failure.code !== 'misspelt';
  return { preview: isEmpty ? undefined : value, failure: isCurrent && !isEarly ? failure : undefined };
}

/** The first results, and whether .NET knows the formula. */
export function FormulaResults({ preview }: { preview: FormulaPreview | undefined }): ReactNode {
  if (!preview) return null;
  return (
    <>
      <dl className="sample" aria-label="Preview">
        {preview.sample.map(({ summary, text }, at) => (
          <div key={at}>
            <dt>{summary}</dt>
            <dd>
              <ValueText text={text} />
            </dd>
          </div>
        ))}
      </dl>
      <p className="quiet formula-kind">
        Gives {typeLabel(preview.type)}
        {preview.rounds && ', so fractions are rounded away'}.{' '}
        {preview.isInDotNet
          ? 'A .NET formula: saved as XML, programs work it out too.'
          : 'A Rowhouse formula: .NET programs see its saved values.'}
      </p>
    </>
  );
}
