import { type ReactNode, useState } from 'react';
import type { LinkSuggestions } from '../../shared/operations/suggest-links';
import { ask } from '../link/connection';
import { notify } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { runCommand } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { confirmedLinks, LinkChoices } from './LinkChoices';

/** Proposes keys and relations for the tables that are already in the document. */
export async function suggestLinks(): Promise<void> {
  const links = await ask('suggestLinks', {});
  if (links.keys.length + links.relations.length === 0)
    return notify('No further keys or relations suggest themselves.');
  const confirmed = await showOverlay<LinkSuggestions>((close) => <SuggestionsDialog links={links} close={close} />);
  if (confirmed) await runCommand({ name: 'applyLinks', input: confirmed });
}

function SuggestionsDialog({ links, close }: { links: LinkSuggestions; close: Close<LinkSuggestions> }): ReactNode {
  const [declined, setDeclined] = useState<string[]>([]);
  return (
    <Dialog
      title="Suggested keys and relations"
      onClose={close}
      onSubmit={() => close(confirmedLinks(links, declined))}
      submitLabel="Add"
    >
      <LinkChoices links={links} declined={declined} onChange={setDeclined} />
    </Dialog>
  );
}
