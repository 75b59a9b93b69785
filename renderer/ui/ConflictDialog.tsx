import { type ReactNode, useState } from 'react';
import type { ConflictView } from '../../shared/protocol/messages/conflicts';
import { type Side, SIDES } from '../../shared/protocol/messages/conflicts';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog } from './Dialog';
import { Button, formatCount, ValueText } from './fields';

interface Conflicts {
  /** The first conflicts, of `conflictCount` in all. */
  readonly conflicts: readonly ConflictView[];
  readonly conflictCount: number;
}

export interface ConflictChoice {
  readonly winners: readonly Side[];
  /** The side that the user chose for all conflicts, including those not shown. */
  readonly forAll?: Side;
}

interface ConflictTexts {
  readonly title: string;
  readonly advice: string;
  readonly submitLabel: string;
}

const DELETED = <span className="null">deleted</span>;

export function askAboutConflicts(found: Conflicts, texts: ConflictTexts): Promise<ConflictChoice | undefined> {
  return showOverlay<ConflictChoice>((close) => <ConflictDialog {...found} {...texts} close={close} />);
}

/** The original, mine and theirs of each thing that both have changed, and a choice for each. */
function ConflictDialog({
  conflicts,
  conflictCount,
  title,
  advice,
  submitLabel,
  close,
}: Conflicts & ConflictTexts & { close: Close<ConflictChoice> }): ReactNode {
  const [{ winners, forAll }, setChoice] = useState<{ winners: (Side | undefined)[]; forAll?: Side }>({
    winners: conflicts.map(() => undefined),
  });
  const buttons = SIDES.map((side) => (
    <Button
      key={side}
      onClick={() =>
        setChoice({ winners: conflicts.map(() => side), forAll: conflictCount > conflicts.length ? side : undefined })
      }
    >
      All {side}
    </Button>
  ));
  return (
    <Dialog
      title={title}
      size="large"
      onClose={close}
      onSubmit={() => close({ winners: winners as Side[], forAll })}
      submitLabel={submitLabel}
      canSubmit={!winners.includes(undefined)}
      extra={buttons}
    >
      <p>
        Nothing has been changed yet. Choose a side for each. {advice}
        {conflictCount > conflicts.length &&
          ` These are the first ${conflicts.length} of ${formatCount(conflictCount)}.`}
      </p>
      {conflicts.map(({ id, table, subject, reason, missingIn, cells }, at) => (
        <fieldset key={id}>
          <legend>
            {table}: {subject}
          </legend>
          <p className="quiet">{reason}</p>
          <table className="list-table conflict">
            <thead>
              <tr>
                <th>Column</th>
                <th>Original</th>
                {SIDES.map((side) => (
                  <th key={side}>
                    <label className="check">
                      <input
                        type="radio"
                        name={`conflict ${at}`}
                        checked={winners[at] === side}
                        onChange={() => setChoice({ winners: winners.with(at, side) })}
                      />{' '}
                      {side === 'mine' ? 'Mine' : 'Theirs'}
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
                    <ValueText text={cell.base} />
                  </td>
                  {SIDES.map((side) => (
                    <td key={side}>{missingIn.includes(side) ? DELETED : <ValueText text={cell[side]} />}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </fieldset>
      ))}
    </Dialog>
  );
}
