import { type ReactNode, useState } from 'react';
import type { ConfirmedSuggestions } from '../../shared/protocol/commands/design/keys';
import type { Suggestions } from '../../shared/operations/suggest-keys';
import { ask } from '../ipc/connection';
import { notify } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { runCommand } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { AS_SUGGESTED, confirmedSuggestions, SuggestionChoices } from './SuggestionChoices';

/** Proposes keys and relations for the tables that are already in the document. */
export async function suggestKeys(): Promise<void> {
  const suggestions = await ask('suggestKeys', {});
  if (suggestions.keys.length + suggestions.relations.length === 0)
    return notify('No further keys or relations suggest themselves.');
  const confirmed = await showOverlay<ConfirmedSuggestions>((close) => (
    <SuggestionsDialog suggestions={suggestions} close={close} />
  ));
  if (confirmed) await runCommand({ name: 'applySuggestions', input: confirmed });
}

function SuggestionsDialog({
  suggestions,
  close,
}: {
  suggestions: Suggestions;
  close: Close<ConfirmedSuggestions>;
}): ReactNode {
  const [answers, setAnswers] = useState(AS_SUGGESTED);
  return (
    <Dialog
      title="Suggested keys and relations"
      onClose={close}
      onSubmit={() => close(confirmedSuggestions(suggestions, answers))}
      submitLabel="Add"
    >
      <SuggestionChoices suggestions={suggestions} answers={answers} onChange={setAnswers} />
    </Dialog>
  );
}
