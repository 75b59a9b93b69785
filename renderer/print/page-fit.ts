import type { PageSetup } from '../../shared/protocol/messages/printing';

export interface Fit {
  readonly isLandscape: boolean;
  readonly zoom: number;
  /** The columns that are printed together. A table that is too wide even when small has several such bands. */
  readonly bands: readonly (readonly number[])[];
}

/** In CSS pixels, inside the margins of `print.css`: upright, and on its side. */
const ROOM = { A4: [688, 1016], Letter: [710, 950] };
/** Smaller print is hard to read. */
const LEAST_ZOOM = 0.65;
/** Turning the page is not worth less than this. */
const UPRIGHT_ZOOM = 0.88;

/** @param keyCount So many columns at the front say which row it is, and are in each band. */
export function fitOf(
  widths: readonly number[],
  keyCount: number,
  paper: PageSetup['paper'],
  wantsLandscape?: boolean,
): Fit {
  const widthOf = (columns: readonly number[]): number => columns.reduce((sum, at) => sum + widths[at], 0);
  const all = [...widths.keys()];
  const isLandscape = wantsLandscape ?? widthOf(all) * UPRIGHT_ZOOM > ROOM[paper][0];
  const room = ROOM[paper][Number(isLandscape)];
  if (widthOf(all) * LEAST_ZOOM <= room) return { isLandscape, zoom: Math.min(1, room / widthOf(all)), bands: [all] };
  const keys = all.slice(0, keyCount);
  const bands = [[...keys]];
  for (const column of all.slice(keyCount)) {
    const last = bands[bands.length - 1];
    if (last.length > keyCount && widthOf([...last, column]) * UPRIGHT_ZOOM > room) bands.push([...keys, column]);
    else last.push(column);
  }
  return { isLandscape, zoom: Math.min(UPRIGHT_ZOOM, ...bands.map((band) => room / widthOf(band))), bands };
}
