import type { GridApi } from 'ag-grid-community';
import { useEffect } from 'react';
import { isNumber } from '../../shared/messages/document-state';
import type { RowData, TotalKind } from '../../shared/messages/view';
import { isNamedAsKey } from '../../shared/values/names';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import type { GridSetup } from './grid-model';
import { TOTAL_NAMES } from '../../shared/operations/summary/definition';
import { formatCount } from '../ui/fields';
import { type ShownColumn, shownText } from './shown-columns';

/** An edit is shown first, and its totals after it. */
const TOTALS_DELAY_MS = 120;

/** Numbers are added up unless they only identify something. */
export function totalKindOf(column: ShownColumn): TotalKind | undefined {
  const { layout, isKey, reference, autoIncrement, name, owner } = column;
  const isAmount = isNumber(column) && !isKey && !reference && !autoIncrement && !owner && !isNamedAsKey(name);
  return layout.total === 'none' ? undefined : (layout.total ?? (isAmount ? 'Sum' : undefined));
}

export function totalsOf(columns: readonly ShownColumn[]): { column: string; kind: TotalKind }[] {
  return columns.filter(totalKindOf).map((column) => ({ column: column.name, kind: totalKindOf(column) as TotalKind }));
}

/** A total as it is shown, and its kind unless that is a sum. */
export function totalTexts(column: ShownColumn, total: string | null): { text: string; aside: string } {
  const kind = totalKindOf(column);
  const text = total === null || !kind ? '' : kind === 'Count' ? formatCount(Number(total)) : shownText(column, total);
  return { text, aside: kind && kind !== 'Sum' ? TOTAL_NAMES[kind] : '' };
}

/** Keeps a row under the grid with the totals of the rows in its view, and gives those. */
export function useTotals(
  api: GridApi<RowData> | undefined,
  { view, columns }: GridSetup,
  isShown: boolean,
): readonly (string | null)[] | undefined {
  const revision = useApp(({ status }) => (isShown ? status?.revision : undefined));
  const totalled = isShown ? columns.filter(totalKindOf) : [];
  const totals = totalsOf(totalled);
  const { value: cells } = useAnswer(
    isShown && [view, totals, revision],
    async () => {
      const found: (string | null)[] = [];
      if (isShown) (await ask('totals', { view, totals })).forEach((text, at) => (found[totalled[at].ordinal] = text));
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
