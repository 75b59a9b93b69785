import { type ReactNode, useState } from 'react';
import type { WriteOutcome, WritePreview } from '../../shared/protocol/messages/database';
import { counted } from '../../shared/values/wording';
import { ask } from '../ipc/connection';
import { settleDrafts } from '../saving/save';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { askAboutConflicts } from '../ui/ConflictDialog';
import { Checkbox } from '../ui/fields';
import { Notes } from './Notes';

interface Attempt {
  readonly outcome: WriteOutcome;
  /** The consequences that the user has consented to. */
  readonly accepted: string[];
}

/** Shows the SQL, writes, and goes through any conflicts. Returns true if that leaves nothing unsaved. */
export async function writeChanges(): Promise<boolean> {
  if (!(await settleDrafts())) return false;
  let attempt = await askToWrite();
  while (attempt && !('written' in attempt.outcome)) {
    const { outcome, accepted } = attempt;
    if ('consequences' in outcome) attempt = await askToWrite(outcome.consequences);
    else attempt = (await resolveConflicts(outcome)) ? await write(accepted) : undefined;
  }
  if (!attempt || !('written' in attempt.outcome)) return false;
  const { written, localEditCount } = attempt.outcome;
  const { status } = useApp.getState();
  const rest = localEditCount > 0 ? ` Not written, and still unsaved: ${counted(localEditCount, 'other edit')}.` : '';
  notify(`${counted(written, 'change')} written to ${status?.database}.${rest}`);
  return !status?.isDirty;
}

/** @param found The consequences that an attempt has met, which a preview cannot all foresee. */
async function askToWrite(found?: readonly string[]): Promise<Attempt | undefined> {
  const preview = await ask('previewDatabase', {});
  const shown = { ...preview, consequences: found ?? preview.consequences };
  return showOverlay<Attempt>((close) => <WriteDialog preview={shown} close={close} />);
}

async function write(accepted: string[]): Promise<Attempt> {
  return { outcome: await ask('writeToDatabase', { accepted }), accepted };
}

/** Returns false if the user cancelled. */
async function resolveConflicts(outcome: Extract<WriteOutcome, { conflictCount: number }>): Promise<boolean> {
  const choice = await askAboutConflicts(outcome, {
    title: `Someone else has changed ${counted(outcome.conflictCount, 'row')}`,
    advice: 'With “Mine”, the cells that you changed win and the rest stay theirs.',
    submitLabel: 'Resolve and write',
  });
  if (!choice) return false;
  const choices = outcome.conflicts.map(({ table, row, theirs }, at) => ({
    table,
    row,
    theirs,
    keepsMine: choice.winners[at] === 'mine',
  }));
  await ask('run', { name: 'resolveConflicts', input: { choices } });
  return true;
}

function WriteDialog({ preview, close }: { preview: WritePreview; close: Close<Attempt> }): ReactNode {
  const { statements, pendingCount, writeCount, localEdits, consequences } = preview;
  const [database] = useState(useApp.getState().status?.database);
  const [consents, setConsents] = useState(false);
  const { failure, isBusy, submit } = useSubmit();
  return (
    <Dialog
      title={`Write changes to ${database}`}
      size="large"
      onClose={close}
      onSubmit={() => submit(() => write(consents ? [...consequences] : []).then(close))}
      submitLabel="Write"
      canSubmit={pendingCount > 0 && !isBusy && (consents || consequences.length === 0)}
    >
      <p>
        {writeCount === 0
          ? 'There are no changes to write.'
          : `${counted(writeCount, 'change')} will be written in one transaction. That cannot be undone. Negative keys stand for those that the database will give.`}
      </p>
      <ol className="statements" tabIndex={0} aria-label="SQL" hidden={statements.length === 0}>
        {statements.map(({ sql, parameters }, at) => (
          <li key={at}>
            <code>{sql}</code> <code className="quiet">{parameters}</code>
          </li>
        ))}
      </ol>
      <Notes notes={consequences} isWarning>
        <Checkbox label="Write it all the same, with these consequences" value={consents} onChange={setConsents} />
      </Notes>
      <Notes notes={localEdits}>
        <p>These edits are not written, so the document stays unsaved. Save As keeps them.</p>
      </Notes>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
