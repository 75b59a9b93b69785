import type { GridApi } from 'ag-grid-community';
import { useEffect } from 'react';
import type { TotalKind } from '../../shared/pages/grids/totals';
import type { RowData } from '../../shared/protocol/messages/view';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import type { GridSetup } from './grid-model';
import { cellFormatter } from './own-format';
import { ELAPSED_FORMAT, TOTAL_NAMES } from '../../shared/pages/summaries/definition';
import { formatCount } from '../ui/fields';
import { type ShownColumn, shownText } from './shown-columns';

/** An edit is shown first, and its totals after it. */
const TOTALS_DELAY_MS = 120;

export function totalsOf(columns: readonly ShownColumn[]): { column: string; kind: TotalKind }[] {
  return columns.flatMap(({ name, total }) => (total ? { column: name, kind: total } : []));
}

/** A total as it is shown, and its kind unless that is a sum. */
export function totalTexts(column: ShownColumn, total: string | null): { text: string; aside: string } {
  const kind = column.total;
  const isElapsed = kind === 'Sum' && column.type === 'TimeSpan';
  const shown = isElapsed
    ? { ...column, show: cellFormatter({ ...column, notation: '', numberFormat: ELAPSED_FORMAT }) }
    : column;
  const text = total === null || !kind ? '' : kind === 'Count' ? formatCount(Number(total)) : shownText(shown, total);
  return { text, aside: kind && kind !== 'Sum' ? TOTAL_NAMES[kind] : '' };
}

/** Keeps a row under the grid with the totals of the rows in its view, and gives those. */
export function useTotals(
  api: GridApi<RowData> | undefined,
  { table, view, columns }: GridSetup,
): readonly (string | null)[] | undefined {
  const { isShown } = table.totals;
  const revision = useApp(({ status }) => (isShown ? status?.revision : undefined));
  const totalled = isShown ? columns.filter(({ total }) => total) : [];
  const totals = totalsOf(totalled);
  const { value: cells } = useAnswer(
    isShown && [view, totals, revision],
    async () => {
      const found: (string | null)[] = [];
      const texts = isShown ? await ask('totals', { view, totals }) : [];
      for (const [at, text] of texts.entries()) found[totalled[at].ordinal] = text;
      return found;
    },
    TOTALS_DELAY_MS,
    true,
  );
  useEffect(
    () => api?.setGridOption('pinnedBottomRowData', isShown ? [{ id: -1, state: 'Detached', cells: cells ?? [] }] : []),
    [api, isShown, cells],
  );
  return isShown ? cells : undefined;
}
