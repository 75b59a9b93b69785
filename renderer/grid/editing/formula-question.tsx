import { showOverlay } from '../../state/overlays';
import { Dialog } from '../../ui/Dialog';
import { Button, ValueText } from '../../ui/fields';

/** Text that starts with `=` is worked out once for its cell, or becomes the formula of its column. */
export type FormulaMeaning = 'value' | 'formula';

export interface FormulaQuestion {
  readonly column: string;
  readonly expression: string;
  /** What the cell would get, or why it can get nothing. */
  readonly outcome: { readonly value: string | null } | { readonly refusal: string };
  readonly isForSelection: boolean;
}

/** Gives nothing if the user cancels. */
export function askFormulaMeaning(question: FormulaQuestion): Promise<FormulaMeaning | undefined> {
  const { column, expression, outcome, isForSelection } = question;
  const cells = isForSelection ? 'the selected cells' : 'this cell';
  return showOverlay<FormulaMeaning>((close) => (
    <Dialog
      title="A value, or a formula?"
      size="medium"
      onClose={close}
      onSubmit={() => close('value')}
      submitLabel={`Value in ${cells}`}
      canSubmit={'value' in outcome}
      extra={<Button onClick={() => close('formula')}>Formula for the whole column</Button>}
    >
      <p>
        <b>A value in {cells}</b> is worked out once, and then stays as it is.{' '}
        {'value' in outcome ? (
          <>
            Here it is <ValueText text={outcome.value} />.
          </>
        ) : (
          outcome.refusal
        )}
      </p>
      <p>
        <b>A formula for the whole column</b> keeps working out <code>{expression}</code> in every row of {column}, old
        rows too. Nothing can be typed there any more.
      </p>
    </Dialog>
  ));
}
