import { X } from 'lucide-react';
import { type FormEvent, type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { placeUnder } from './placement';
import { cancelJob, Progress } from './Progress';

interface ModalProps {
  className: string;
  onClose: () => void;
  children: ReactNode;
  label?: string;
  /** The id of a dialog's title. A popup has none, and a click outside closes it. */
  labelledBy?: string;
  /** The place that a popup opens under. */
  anchor?: DOMRect;
}

/** The platform's own dialog element, which keeps the focus inside and the rest of the page inert. */
export function Modal({ className, onClose, children, label, labelledBy, anchor }: ModalProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current as HTMLDialogElement;
    dialog.showModal();
    const first =
      dialog.querySelector<HTMLElement>('[data-first]') ??
      dialog.querySelector<HTMLElement>('input, textarea, [contenteditable=true], select, [type=submit]');
    first?.focus();
    if (first instanceof HTMLInputElement && first.type === 'text') first.select();
    return anchor && placeUnder(anchor, dialog);
  }, [anchor]);
  return (
    <dialog
      ref={ref}
      className={className}
      aria-label={label}
      aria-labelledby={labelledBy}
      onCancel={instead(onClose)}
      onMouseDown={({ target }) => target === ref.current && !labelledBy && onClose()}
    >
      {children}
    </dialog>
  );
}

/** A handler that does `work` in place of what the browser would. */
export function instead(work: () => void): (event: Pick<FormEvent, 'preventDefault'>) => void {
  return (event) => {
    event.preventDefault();
    work();
  };
}

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
  size?: 'small' | 'medium' | 'large';
  /** With this, Enter and the main button submit the dialog. */
  onSubmit?: () => void;
  submitLabel?: string;
  canSubmit?: boolean;
  isDestructive?: boolean;
  /** False where Enter in a field should only finish that field. */
  submitsOnEnter?: boolean;
  /** Further buttons, at the left of the footer. */
  extra?: ReactNode;
}

export function Dialog({
  title,
  onClose,
  children,
  size = 'small',
  onSubmit,
  submitLabel = 'OK',
  canSubmit = true,
  isDestructive,
  submitsOnEnter = true,
  extra,
}: DialogProps): ReactNode {
  const titleId = useId();
  // Work that the dialog started must not go on behind its back.
  const close = (): void => {
    cancelJob();
    onClose();
  };
  return (
    <Modal className={`dialog dialog-${size}`} onClose={close} labelledBy={titleId}>
      <form
        data-submits-on-enter={submitsOnEnter || undefined}
        onSubmit={instead(() => canSubmit && onSubmit?.())}
        onKeyDown={(event) =>
          !submitsOnEnter &&
          event.key === 'Enter' &&
          !(event.target instanceof HTMLButtonElement) &&
          event.preventDefault()
        }
      >
        <div className="dialog-head">
          <h2 id={titleId}>{title}</h2>
          <button type="button" className="icon-button" aria-label="Dismiss" tabIndex={-1} onClick={close}>
            <X />
          </button>
        </div>
        <div className="dialog-body">{children}</div>
        <div className="dialog-foot">
          <div className="dialog-extra">
            {extra}
            <Progress cancelLabel="Stop" />
          </div>
          <button type="button" className="button" onClick={close}>
            {onSubmit ? 'Cancel' : 'Close'}
          </button>
          {onSubmit && (
            <button type="submit" className={`button ${isDestructive ? 'danger' : 'primary'}`} disabled={!canSubmit}>
              {submitLabel}
            </button>
          )}
        </div>
      </form>
    </Modal>
  );
}
