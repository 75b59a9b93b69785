import { isValidElement } from 'react';
import type { SaveChoice, SaveOutcome, SavePurpose } from '../../shared/protocol/messages/saving';
import { shell } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { showOverlay } from '../state/overlays';
import { useUnfinished } from '../state/unfinished';
import { confirm } from '../ui/commands';
import { SaveDialog } from './SaveDialog';

/** Returns true if the document itself has been saved, and not a copy or nothing. */
export async function save(
  purpose: SavePurpose,
  choice: SaveChoice = {},
  as?: 'csv' | 'xlsx' | 'sqlite' | 'folder',
): Promise<boolean> {
  if ((purpose === 'save' || purpose === 'saveAs') && !(await settleDrafts())) return false;
  let outcome: SaveOutcome = await shell('beginSave', { purpose, choice, as });
  while (outcome.result === 'asks') {
    // A key that was pressed twice must not stack two dialogs.
    if (useApp.getState().overlays.some(({ content }) => isValidElement(content) && content.type === SaveDialog))
      return false;
    const { proposal } = outcome;
    const answer = await showOverlay<SaveChoice | 'elsewhere'>((close) => (
      <SaveDialog proposal={proposal} close={close} />
    ));
    if (!answer) return false;
    outcome = await (answer === 'elsewhere'
      ? shell('beginSave', {
          purpose: 'saveAs',
          choice: { needsNewFile: true, needsTables: proposal.losses.some(({ kind }) => kind === 'tables') },
        })
      : shell('finishSave', answer));
  }
  if (outcome.result !== 'saved') return false;
  notify(outcome.message);
  return outcome.isWhole;
}

/** A draft is not in the document, so it would be missing from the file. */
export async function settleDrafts(): Promise<boolean> {
  const [draft] = useUnfinished.getState().drafts.values();
  if (!draft) return true;
  const body = (
    <p>
      A new row of {draft.table} is still a draft. {draft.reason} Saving now discards it.
    </p>
  );
  if (!(await confirm('Save without the unfinished row?', body, 'Save without it'))) return false;
  useUnfinished.setState({ drafts: new Map() });
  return true;
}
