import type { GridApi } from 'ag-grid-community';
import { useEffect } from 'react';
import { isNumber } from '../../shared/messages/document-state';
import type { RowData, TotalKind } from '../../shared/messages/view';
import { isNamedAsKey } from '../../shared/values/names';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import type { GridSetup } from './grid-model';
import type { ShownColumn } from './shown-columns';

/** An edit is shown first, and its totals after it. */
const TOTALS_DELAY_MS = 120;

export const TOTAL_NAMES: Record<TotalKind, string> = {
  Sum: 'Sum',
  Avg: 'Average',
  Count: 'Count',
  Min: 'Least',
  Max: 'Most',
};

/** Numbers are added up unless they only identify something. */
export function totalKindOf(column: ShownColumn): TotalKind | undefined {
  const { layout, isKey, reference, autoIncrement, name, owner } = column;
  const isAmount = isNumber(column) && !isKey && !reference && !autoIncrement && !owner && !isNamedAsKey(name);
  return layout.total === 'none' ? undefined : (layout.total ?? (isAmount ? 'Sum' : undefined));
}

/** Keeps a row under the grid with the totals of the rows in its view. */
export function useTotals(api: GridApi<RowData> | undefined, { view, columns }: GridSetup, isShown: boolean): void {
  const revision = useApp(({ status }) => (isShown ? status?.revision : undefined));
  const totalled = isShown ? columns.filter(totalKindOf) : [];
  const totals = totalled.map((column) => ({ column: column.name, kind: totalKindOf(column) as TotalKind }));
  const { value: cells } = useAnswer(
    isShown && [view, totals, revision],
    async () => {
      const found: (string | null)[] = [];
      if (isShown) (await ask('totals', { view, totals })).forEach((text, at) => (found[totalled[at].ordinal] = text));
      return found;
    },
    TOTALS_DELAY_MS,
  );
  useEffect(
    () => api?.setGridOption('pinnedBottomRowData', isShown ? [{ id: -1, state: 'Detached', cells: cells ?? [] }] : []),
    [api, isShown, cells],
  );
}
