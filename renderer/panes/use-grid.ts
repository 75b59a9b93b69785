import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { View, ViewSettings } from '../../shared/protocol/messages/view';
import { GridModel, type GridSetup, useActiveGrid } from '../grid/grid-model';
import { borrowedNames, shownColumns } from '../grid/shown-columns';
import { useApp } from '../state/app-state';
import { changeViewSettings, DEFAULT_VIEW, tableLayout, useLayout } from '../state/layout';

interface Shown {
  readonly wanted: string;
  readonly settings: ViewSettings;
  readonly view: View;
}

/** A grid's model, kept in step with the schema, the layout, the filters and the document. */
export function useGrid(
  table: TableInfo,
  schema: SchemaInfo,
  parent: View['parent'],
  narrowing?: Pick<View, 'filter' | 'slices'>,
): { grid: GridModel; setup: GridSetup } {
  const settingsKey = `${table.id} ${parent?.relation ?? ''}${narrowing ? ' summary' : ''}`;
  const settings = useLayout((state) => state.settings.get(settingsKey)) ?? DEFAULT_VIEW;
  const saved = useLayout((state) => tableLayout(table, state).columns);
  const revision = useApp(({ status }) => status?.revision);
  const [reapplied, setReapplied] = useState(0);

  const columns = useMemo(() => shownColumns(table, schema, saved), [table, schema, saved]);
  const exists = ({ column }: { column: string }): boolean =>
    [...table.columns, ...columns].some(({ name }) => name === column);
  const wanted = JSON.stringify({
    ...settings,
    sort: settings.sort.filter(exists),
    columnFilters: settings.columnFilters.filter(exists),
    table: table.name,
    parent,
    ...narrowing,
    parentColumns: borrowedNames(columns),
    epoch: reapplied,
  });
  const [returning, setReturning] = useState<Shown>();
  const fresh = useMemo(() => freshView(wanted), [wanted]);
  const view = returning?.wanted === wanted ? returning.view : fresh;
  const setup = useMemo(() => ({ table, view, columns, settingsKey }), [table, view, columns, settingsKey]);
  const [grid] = useState(() => new GridModel(setup, () => setReapplied((count) => count + 1)));

  // When a sort or filter is cancelled, the grid goes back to the rows that it showed, which the document still has.
  const shown = useRef<Shown>(undefined);
  useLayoutEffect(
    () =>
      grid.store.subscribe(({ failure, answered }, before) => {
        if (answered === view) shown.current = { wanted, settings, view };
        if (answered === fresh) setReturning(undefined);
        if (!failure?.isByUser || failure === before.failure) return;
        const earlier = shown.current?.wanted === wanted ? undefined : shown.current;
        // Before the settings change, or the old ones would be sorted afresh.
        flushSync(() => setReturning(earlier));
        changeViewSettings(settingsKey, earlier?.settings ?? DEFAULT_VIEW);
        if (!earlier) grid.reapply();
      }),
    [grid, view, fresh, wanted, settings, settingsKey],
  );

  const keepsPlace = !parent && !narrowing;
  useLayoutEffect(() => {
    if (!keepsPlace) return undefined;
    const cell = useLayout.getState().lastCells.get(settingsKey);
    if (cell) grid.store.setState({ selection: { active: cell, corner: cell } });
    if (cell) void grid.sync().then(() => grid.surface?.reveal(cell));
    return () =>
      useLayout.setState(({ lastCells }) => ({
        lastCells: new Map(lastCells).set(settingsKey, grid.state.selection?.active),
      }));
  }, [grid, keepsPlace, settingsKey]);
  useLayoutEffect(() => grid.configure(setup), [grid, setup]);
  useLayoutEffect(() => void grid.sync(), [grid, setup, revision]);
  useEffect(
    () => () => void (useActiveGrid.getState().grid === grid && useActiveGrid.setState({ grid: null })),
    [grid],
  );
  return { grid, setup };
}

/** Tells the page which row is active, without drawing the grid's own pane again. */
export function useActiveRowReport({ store }: GridModel, onActiveRow: (id: number | undefined) => void): void {
  const report = useEffectEvent(() => onActiveRow(store.getState().activeRow?.id));
  useLayoutEffect(() => {
    report();
    return store.subscribe((now, before) => now.activeRow?.id !== before.activeRow?.id && report());
  }, [store]);
}

/** Any change of settings sorts and filters afresh, even back to ones that the document has seen before. */
function freshView(json: string): View {
  return { ...(JSON.parse(json) as View), epoch: Math.floor(Math.random() * Number.MAX_SAFE_INTEGER) };
}
