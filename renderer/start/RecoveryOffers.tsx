import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { shell } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { inBackground } from '../state/notices';
import { confirm } from '../ui/commands';
import { Button } from '../ui/fields';

async function discard(id: string, title: string): Promise<void> {
  if (await confirm(`Discard the unsaved work on ${title}?`, <p>It cannot be brought back afterwards.</p>, 'Discard'))
    await shell('recover', { id, keep: false });
}

/** Work that an earlier run left unsaved. */
export function RecoveryOffers(): ReactNode {
  const recoverable = useApp((state) => state.shell?.recoverable);
  return recoverable?.map(({ id, title, time }) => (
    <div key={id} className="banner info" role="status">
      <History />
      <p>
        <strong>{title}</strong> has unsaved work from{' '}
        {new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}.
      </p>
      <Button kind="primary" onClick={() => inBackground(shell('recover', { id, keep: true }))}>
        Recover
      </Button>
      <Button onClick={() => inBackground(discard(id, title))}>Discard</Button>
    </div>
  ));
}
