import { useActiveGrid } from '../grid/grid-model';
import { useApp } from '../state/app-state';
import { showOverlay } from '../state/overlays';
import { currentSummary } from '../summary/page-kind';
import { gridSources, summarySource } from './print-sources';
import { PrintDialog } from './PrintDialog';

/** For the summary or the grid that is shown. */
export async function showPrint(): Promise<void> {
  const summary = currentSummary(useApp.getState());
  const { grid } = useActiveGrid.getState();
  await grid?.settled();
  const props = summary
    ? { title: summary.name, sources: [summarySource(summary)], selectedCount: 0 }
    : grid && {
        title: grid.setup.table.name,
        sources: gridSources(grid),
        selectedCount: grid.hasSelectedRows ? grid.span.end - grid.span.start : 0,
      };
  if (props) await showOverlay((close) => <PrintDialog {...props} close={close} />);
}
