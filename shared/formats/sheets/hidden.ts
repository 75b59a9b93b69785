import type { DataTable } from '../../model/data-table';
import type { ReadableColumn } from '../../model/showing/readable-column';

// What a workbook hid is read like the rest, and is hidden again in a workbook that is made from it.

/** Excel's own words. Its menus cannot show a sheet that is `veryHidden`. */
export type HiddenState = 'hidden' | 'veryHidden';

const HIDDEN = 'sheet.hidden';

export function markHidden(item: Pick<DataTable, 'annotations'>, state: HiddenState): void {
  item.annotations = { ...item.annotations, [HIDDEN]: state };
}

export function hiddenStateOf(item: DataTable | ReadableColumn): HiddenState | undefined {
  const state = item.annotations[HIDDEN];
  return state === 'hidden' || state === 'veryHidden' ? state : undefined;
}
