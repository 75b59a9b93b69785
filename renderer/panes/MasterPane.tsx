import { Columns3, ListPlus } from 'lucide-react';
import { memo, type ReactNode, useEffect } from 'react';
import { useStore } from 'zustand';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { counted } from '../../shared/values/wording';
import { FilterBar } from '../filters/FilterBar';
import { ReplaceBar } from '../filters/ReplaceBar';
import { DataGrid } from '../grid/DataGrid';
import { type GridModel, leavesOutRows, useActiveGrid } from '../grid/grid-model';
import { goToBlankRow } from '../grid/selecting/range-actions';
import { runAction } from '../state/action-registry';
import { type Place, useApp } from '../state/app-state';
import { changeViewSettings, DEFAULT_VIEW } from '../state/layout';
import { focusTable } from '../state/navigation';
import { inBackground, notify } from '../state/notices';
import { afterTyping } from '../state/unfinished';
import { Button, EmptyState, formatCount, IconButton } from '../ui/fields';
import { GridNotes } from './GridNotes';
import { useActiveRowReport, useGrid } from './use-grid';

interface MasterPaneProps {
  table: TableInfo;
  schema: SchemaInfo;
  onActiveRow: (id: number | undefined) => void;
}

export const MasterPane = memo(function MasterPane({ table, schema, onActiveRow }: MasterPaneProps): ReactNode {
  const { grid, setup } = useGrid(table, schema, undefined);
  const total = useStore(grid.store, (state) => state.total);
  const all = useApp(({ status }) => status?.counts[schema.tables.indexOf(table)]?.rows ?? 0);
  const destination = useApp((state) => state.destination);
  const showsReplace = useApp((state) => state.showsReplace);
  const hasActiveGrid = useActiveGrid((state) => state.grid !== null);
  const isNarrowed = leavesOutRows(setup.view);

  useActiveRowReport(grid, onActiveRow);
  useEffect(() => void (hasActiveGrid || useActiveGrid.setState({ grid })), [grid, hasActiveGrid]);
  useEffect(
    () => void (destination?.table === table.name && inBackground(arrive(grid, destination, isNarrowed))),
    [grid, destination, table.name, setup.view, isNarrowed],
  );
  useEffect(focusTable, []);

  return (
    <section className="pane" aria-label={table.name} data-pane="master">
      <div className="pane-bar">
        <h1>{table.name}</h1>
        <span className="row-count" role="status">
          {total !== null && isNarrowed ? `${formatCount(total)} of ${counted(all, 'row')}` : counted(all, 'row')}
        </span>
        <FilterBar grid={grid} setup={setup} />
        <IconButton
          icon={ListPlus}
          label={`Add a row to ${table.name}`}
          disabled={table.columns.length === 0}
          onClick={() => afterTyping(() => goToBlankRow(grid))}
        />
      </div>
      {showsReplace && <ReplaceBar />}
      {table.columns.length > 0 ? (
        <DataGrid grid={grid} setup={setup} />
      ) : (
        <EmptyState icon={Columns3} title="This table has no columns">
          <Button kind="primary" onClick={() => runAction('addColumn')}>
            Add a column
          </Button>
        </EmptyState>
      )}
      <GridNotes grid={grid} setup={setup} />
    </section>
  );
});

/** Where the filters hide the row they are cleared, and this runs again for the new view. */
async function arrive(grid: GridModel, place: Place, isNarrowed: boolean): Promise<void> {
  const { view, settingsKey } = grid.setup;
  const isFound = await grid.selectRow(place.row, place.column);
  if (grid.setup.view !== view) return;
  if (!isFound && isNarrowed) {
    notify('The filters were cleared to show that row.');
    return changeViewSettings(settingsKey, { ...DEFAULT_VIEW, sort: view.sort });
  }
  if (!isFound && view.shows === 'current') return changeViewSettings(settingsKey, { shows: 'all' });
  useApp.setState({ destination: null });
  if (isFound) grid.surface?.focus();
  else notify('That row is no longer there.');
}
