import { type ReactNode, useState } from 'react';
import type { ImportOffer, SourceChoice } from '../../shared/protocol/messages/importing';
import { ask } from '../ipc/connection';
import { showTable } from '../state/navigation';
import { inBackground, notify } from '../state/notices';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { AS_SUGGESTED, confirmedSuggestions, SuggestionChoices } from './SuggestionChoices';
import { SourcePanel } from './SourcePanel';

const SUGGESTION_DELAY_MS = 250;

export function ImportDialog({ offer }: { offer: ImportOffer }): ReactNode {
  const [sources, setSources] = useState<SourceChoice[]>(offer.sources.map(({ include }) => ({ include })));
  const [shown, setShown] = useState(0);
  const [answers, setAnswers] = useState(AS_SUGGESTED);
  const isSeveral = offer.sources.length > 1;
  const suggestions = useAnswer(
    sources,
    () => (isSeveral ? ask('suggestImportKeys', { sources }) : undefined),
    SUGGESTION_DELAY_MS,
  );
  const { failure, isBusy, submit } = useSubmit();
  const change = (at: number, changes: Partial<SourceChoice>): void =>
    setSources(sources.with(at, { ...sources[at], ...changes }));
  const found = suggestions.value;

  const finish = async (): Promise<void> => {
    const { table, message } = await ask('finishImport', {
      sources,
      links: found && confirmedSuggestions(found, answers),
    });
    if (table) showTable(table);
    if (message) notify(message);
  };
  const verb = offer.isOpening ? 'Open' : 'Import';
  return (
    <Dialog
      title={`${verb} ${offer.title}`}
      size="large"
      onClose={() => inBackground(ask('cancelImport', {}))}
      onSubmit={() => submit(finish)}
      submitLabel={verb}
      // Suggestions are confirmed by being seen, so the button waits for them.
      canSubmit={!isBusy && sources.some(({ include }) => include) && (!isSeveral || suggestions.isCurrent)}
    >
      <div className="import">
        {isSeveral && (
          <div className="import-sources">
            <h3>Tables</h3>
            {offer.sources.map(({ label }, at) => (
              <div key={at} className="import-source">
                <input
                  type="checkbox"
                  aria-label={`Import ${label}`}
                  checked={sources[at].include}
                  onChange={({ target }) => change(at, { include: target.checked })}
                />
                <button
                  type="button"
                  className="nav-item"
                  aria-current={at === shown}
                  title={label}
                  onClick={() => setShown(at)}
                >
                  <span className="nav-name">{label}</span>
                </button>
              </div>
            ))}
            <h3>Keys and relations</h3>
            {found && <SuggestionChoices suggestions={found} answers={answers} onChange={setAnswers} />}
            {!found?.keys.length && !found?.relations.length && (
              <p className="quiet">{suggestions.isCurrent ? 'None suggest themselves.' : 'Looking…'}</p>
            )}
          </div>
        )}
        <SourcePanel
          key={shown}
          offer={offer}
          source={shown}
          choice={sources[shown]}
          onChange={(changes) => change(shown, changes)}
        />
      </div>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
