import { FileClock, Info, ShieldOff, TriangleAlert, WandSparkles, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DocumentStatus } from '../../shared/protocol/messages/document-state';
import { ask } from '../ipc/connection';
import { RecoveryOffers } from '../start/RecoveryOffers';
import { runAction } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { inBackground } from '../state/notices';
import { runCommand } from '../ui/commands';
import { Button, IconButton } from '../ui/fields';

const MOST_OFFERS = 3;

async function convert({ table, column, type }: DocumentStatus['nearTypes'][number]): Promise<void> {
  const settings = useApp
    .getState()
    .schema?.tables.find(({ name }) => name === table)
    ?.columns.find(({ name }) => name === column);
  if (settings)
    await runCommand({
      name: 'saveColumn',
      input: { table, column, settings: { ...settings, type }, reading: { marksMisfits: true } },
    });
}

/** What the user should know about the document as a whole. */
export function Banners({
  status,
  hasViolations,
}: {
  status: DocumentStatus;
  hasViolations: boolean | undefined;
}): ReactNode {
  const changeOnDisk = useApp((state) => state.shell?.changeOnDisk);
  const [declinesTypes, setDeclinesTypes] = useState(false);
  const { warnings } = status;
  return (
    <div className="banners">
      <RecoveryOffers />
      {status.recoveryFault && (
        <div className="banner warning" role="alert">
          <TriangleAlert />
          <p>
            Your latest edits would not survive a crash, because they cannot be recorded. {status.recoveryFault} Save
            often. Recording starts again by itself as soon as it can.
          </p>
          <Button onClick={() => runAction('save')}>Save</Button>
        </div>
      )}
      {status.recoveryShortfall && (
        <div className="banner warning" role="alert">
          <TriangleAlert /> <p>{status.recoveryShortfall}</p>
          <IconButton icon={X} label="Dismiss this warning" onClick={() => inBackground(ask('dismissShortfall', {}))} />
        </div>
      )}
      {changeOnDisk && (
        <div className="banner warning" role="status">
          <FileClock />{' '}
          <p>
            {changeOnDisk === 'byOthers'
              ? 'Another program has changed or removed this file since it was opened.'
              : 'This file has been saved again, or removed, since the recovered work was recorded.'}
          </p>
          <Button onClick={() => runAction('mergeFromDisk')}>Merge…</Button>
          <Button onClick={() => runAction('reload')}>Reload</Button>
        </div>
      )}
      {!status.enforcesConstraints && (
        <div className="banner warning" role="status">
          <ShieldOff />{' '}
          <p>
            Constraints are off
            {hasViolations === false
              ? ', and no row breaks them now.'
              : hasViolations
                ? '. The rows that break them are marked.'
                : '.'}
          </p>
          {hasViolations && <Button onClick={() => runAction('showProblems')}>Show problems</Button>}
          <Button onClick={() => runAction('toggleConstraints')}>Turn them on</Button>
        </div>
      )}
      {warnings.length > 0 && (
        <div className="banner info" role="status">
          <Info />
          <div className="banner-list" tabIndex={0}>
            {warnings.map((warning, at) => (
              <p key={at}>{warning}</p>
            ))}
          </div>
          {status.nearTypes.slice(0, MOST_OFFERS).map((near) => (
            <Button key={`${near.table}.${near.column}`} onClick={() => inBackground(convert(near))}>
              Convert {near.column}
            </Button>
          ))}
          {status.offersReimport && (
            <Button onClick={() => inBackground(ask('offerAgain', {}))}>Import options…</Button>
          )}
          <IconButton icon={X} label="Dismiss these notes" onClick={() => inBackground(ask('dismissWarnings', {}))} />
        </div>
      )}
      {status.offersTypes && !declinesTypes && (
        <div className="banner info" role="status">
          <WandSparkles /> <p>This file has no schema, so every column is text.</p>
          <Button onClick={() => runAction('detectTypes')}>Detect types</Button>
          <IconButton icon={X} label="Keep them as text" onClick={() => setDeclinesTypes(true)} />
        </div>
      )}
    </div>
  );
}
