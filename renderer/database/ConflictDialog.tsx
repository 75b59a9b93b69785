import { type ReactNode, useState } from 'react';
import type { ConflictInfo } from '../../shared/messages/database';
import { counted } from '../../shared/values/wording';
import { ask } from '../ipc/connection';
import type { Close } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, ValueText } from '../ui/fields';

interface ConflictDialogProps {
  conflicts: readonly ConflictInfo[];
  conflictCount: number;
  close: Close<boolean>;
}

const GONE = <span className="null">deleted</span>;

/** The original, mine and theirs of each row that someone else got to first, and a choice for each. */
export function ConflictDialog({ conflicts, conflictCount, close }: ConflictDialogProps): ReactNode {
  const [keepsMine, setKeepsMine] = useState(conflicts.map((): boolean | undefined => undefined));
  const { failure, submit } = useSubmit();
  const resolve = async (): Promise<void> => {
    const choices = conflicts.map(({ table, row, theirs }, at) => ({
      table,
      row,
      theirs,
      keepsMine: keepsMine[at] === true,
    }));
    await ask('run', { name: 'resolveConflicts', input: { choices } });
    close(true);
  };
  const forAll = (
    <>
      <Button onClick={() => setKeepsMine(conflicts.map(() => true))}>All mine</Button>
      <Button onClick={() => setKeepsMine(conflicts.map(() => false))}>All theirs</Button>
    </>
  );
  return (
    <Dialog
      title={`Someone else has changed ${counted(conflictCount, 'row')}`}
      size="large"
      onClose={close}
      onSubmit={() => submit(resolve)}
      submitLabel="Resolve and write"
      canSubmit={!keepsMine.includes(undefined)}
      extra={forAll}
    >
      <p>Nothing has been written yet. With “Mine”, the cells that you changed win and the rest stay theirs.</p>
      {conflicts.map(({ table, row, summary, isDeletedHere, theirs, cells }, at) => (
        <fieldset key={`${table} ${row}`}>
          <legend>
            {table}: {summary}
          </legend>
          <table className="list-table conflict">
            <thead>
              <tr>
                <th>Column</th>
                <th>Original</th>
                {[true, false].map((isMine) => (
                  <th key={String(isMine)}>
                    <label className="check">
                      <input
                        type="radio"
                        name={`conflict ${at}`}
                        checked={keepsMine[at] === isMine}
                        onChange={() => setKeepsMine(keepsMine.with(at, isMine))}
                      />{' '}
                      {isMine ? 'Mine' : 'Theirs'}
                    </label>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {cells.map((cell) => (
                <tr key={cell.column}>
                  <td>{cell.column}</td>
                  <td>
                    <ValueText text={cell.original} />
                  </td>
                  <td>{isDeletedHere ? GONE : <ValueText text={cell.mine} />}</td>
                  <td>{theirs ? <ValueText text={cell.theirs} /> : GONE}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </fieldset>
      ))}
      <FailureNote failure={failure} />
    </Dialog>
  );
}
