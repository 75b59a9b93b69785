import { type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { DocumentStatus } from '../../shared/protocol/messages/document-state';
import { counted } from '../../shared/values/wording';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import { ask } from '../ipc/connection';
import { runAction } from '../state/action-registry';
import { pendingCount, useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import { Button, formatCount } from '../ui/fields';
import { typeLabel } from '../ui/TypeSelect';
import { Progress } from '../ui/Progress';

const SUMMARY_DELAY_MS = 80;

export function StatusBar({ status }: { status: DocumentStatus }): ReactNode {
  const grid = useActiveGrid((state) => state.grid);
  const path = useApp(({ shell }) => shell?.path);
  const pending = pendingCount(status);
  return (
    <footer className="status-bar">
      {pending > 0 && (
        <span className={status.isDirty ? 'dirty' : undefined}>{status.isDirty ? 'Not saved' : 'All saved'}</span>
      )}
      {pending > 0 ? (
        <Button kind="inline" onClick={() => runAction('showChanges')}>
          {counted(pending, 'row')} changed since accepted
        </Button>
      ) : (
        <span className="status-path">{path ?? status.database ?? 'Not saved to a file yet'}</span>
      )}
      {pending > 0 && !status.savesChanges && (
        <span
          className="status-path"
          title="Save As a DiffGram or as Rowhouse JSON to keep original values and row states too."
        >
          This file keeps current values only, not what changed
        </span>
      )}
      <span className="spacer" />
      {grid && <Summary grid={grid} revision={status.revision} />}
      <Progress />
    </footer>
  );
}

function Summary({ grid, revision }: { grid: GridModel; revision: number }): ReactNode {
  useStore(grid.store, ({ selection }) => selection);
  const { span, activeColumn } = grid;
  const columns = grid.selectedColumns.map(({ name }) => name);
  const isRange = (span.end - span.start) * columns.length > 1;
  const { value } = useAnswer(
    [span, columns, revision],
    () => (isRange ? ask('selectionFigures', { ...span, columns }) : undefined),
    SUMMARY_DELAY_MS,
  );
  if (!isRange)
    return (
      activeColumn && (
        <span className="status-path">{`${activeColumn.name}: ${typeLabel(activeColumn.type)}${activeColumn.expression && ` = ${activeColumn.expression}`}`}</span>
      )
    );
  const figures = value
    ? Object.entries({ Sum: value.sum, Average: value.average, Count: formatCount(value.count) })
    : [];
  return (
    <span className="summary" role="status" aria-label="Selection">
      {figures.map(
        ([label, figure]) =>
          figure !== undefined && (
            <span key={label}>
              {label} <strong>{figure}</strong>{' '}
            </span>
          ),
      )}
    </span>
  );
}
