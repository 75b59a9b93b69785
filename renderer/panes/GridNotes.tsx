import { CircleAlert, RefreshCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { describeFilter, setColumnFilter } from '../filters/column-filters';
import type { GridModel, GridSetup } from '../grid/grid-model';
import { changeViewSettings, DEFAULT_VIEW } from '../state/layout';
import { afterTyping, draftKey, setDraft, useUnfinished } from '../state/unfinished';
import { Button } from '../ui/fields';

/** The line under a grid: its column filters, and whatever needs saying about its rows. */
export function GridNotes({ grid, setup: { view, settingsKey } }: { grid: GridModel; setup: GridSetup }): ReactNode {
  const isStale = useStore(grid.store, (state) => state.isStale);
  const failure = useStore(grid.store, (state) => state.failure);
  const draft = useUnfinished(({ drafts }) => drafts.get(draftKey(view)));
  const isBroken = failure && failure.kind !== 'Cancelled';
  if (!isBroken && !isStale && !draft && view.columnFilters.length === 0) return null;
  return (
    <div className="grid-notes">
      {view.columnFilters.map((filter) => (
        <span key={filter.column} className="chip">
          <span>{describeFilter(filter)}</span>
          <button
            type="button"
            aria-label={`Remove the filter on ${filter.column}`}
            onClick={() => afterTyping(() => setColumnFilter(grid, filter.column, undefined))}
          >
            <X />
          </button>
        </span>
      ))}
      {isBroken && (
        <span className="grid-note error" role="alert">
          <CircleAlert /> {failure.message}
          <Button kind="inline" onClick={() => changeViewSettings(settingsKey, DEFAULT_VIEW)}>
            Clear the filters
          </Button>
        </span>
      )}
      {draft && (
        <span className="grid-note warning" role="status">
          <CircleAlert /> The new row is still a draft. {draft.reason}
          {draft.before !== undefined && ' It waits at the end, and goes to its place once it is complete.'}
          <Button kind="inline" onClick={() => setDraft(draftKey(view), undefined)}>
            Discard it
          </Button>
        </span>
      )}
      {isStale && (
        <span className="grid-note">
          <RefreshCw /> Edited rows have kept their place.
          <Button kind="inline" onClick={() => afterTyping(grid.reapply)}>
            Sort and filter again
          </Button>
        </span>
      )}
    </div>
  );
}
