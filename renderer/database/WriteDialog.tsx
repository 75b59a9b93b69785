import { type ReactNode, useState } from 'react';
import type { WriteOutcome, WritePreview } from '../../shared/messages/database';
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
import { Notes } from './Notes';

/** Shows the SQL, writes, and goes through any conflicts. Returns true if that leaves nothing unsaved. */
export async function writeChanges(): Promise<boolean> {
  if (!(await settleDrafts())) return false;
  const preview = await ask('previewDatabase', {});
  let outcome = await showOverlay<WriteOutcome>((close) => <WriteDialog preview={preview} close={close} />);
  while (outcome && 'conflicts' in outcome) {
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
    outcome = await ask('writeToDatabase', {});
  }
  const { status } = useApp.getState();
  if (outcome) notify(`${counted(outcome.written, 'change')} written to ${status?.database}.`);
  return !!outcome && !status?.isDirty;
}

function WriteDialog({
  preview: { statements, rowCount, localEdits, roundings },
  close,
}: {
  preview: WritePreview;
  close: Close<WriteOutcome>;
}): ReactNode {
  const [database] = useState(useApp.getState().status?.database);
  const { failure, isBusy, submit } = useSubmit();
  return (
    <Dialog
      title={`Write changes to ${database}`}
      size="large"
      onClose={close}
      onSubmit={() => submit(() => ask('writeToDatabase', {}).then(close))}
      submitLabel="Write"
      canSubmit={rowCount > 0 && !isBusy}
    >
      <p>
        {rowCount === 0
          ? 'There are no changes to write.'
          : `${counted(rowCount, 'change')} will be written in one transaction. That cannot be undone. Negative keys stand for those that the database will give.`}
      </p>
      <ol className="statements" tabIndex={0} aria-label="SQL" hidden={statements.length === 0}>
        {statements.map(({ sql, parameters }, at) => (
          <li key={at}>
            <code>{sql}</code> <code className="quiet">{parameters}</code>
          </li>
        ))}
      </ol>
      <Notes notes={roundings}>
        <p>The database will round some values.</p>
      </Notes>
      <Notes notes={localEdits}>
        <p>The database will differ from what you see. Edits of the design stay in this window; Save As keeps them.</p>
      </Notes>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
