import type { ReactNode } from 'react';
import { ask, shell } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { inBackground } from '../state/notices';
import { Button } from './fields';

/** Stops the work whose progress is shown, if there is any. */
export function cancelJob(): void {
  if (useApp.getState().progress) inBackground(shell('interrupt', {}).finally(() => ask('cancel', {})));
}

export function Progress({ cancelLabel = 'Cancel' }: { cancelLabel?: string }): ReactNode {
  const progress = useApp((state) => state.progress);
  if (!progress) return null;
  const { label } = progress;
  // A bar that stood at zero would look stuck.
  const fraction = progress.fraction || undefined;
  return (
    <span className="progress" role="status">
      {label} <progress key={String(fraction === undefined)} aria-label={label} value={fraction} />
      {fraction !== undefined && <span className="percent">{Math.floor(fraction * 100)}%</span>}
      <Button kind="inline" onClick={cancelJob}>
        {cancelLabel}
      </Button>
    </span>
  );
}
