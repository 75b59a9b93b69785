import { evidenceOf } from '../../values/reading/column-evidence';
import { readBoolean } from '../../values/reading/booleans';
import type { Cell } from './workbook';

/** A number that comes with the text it was shown as, and with no format. That text tells its format. */
export function shownNumber(column: number, value: string, shown: string): Cell {
  if (readBoolean(shown) === (value === '1') && /^[01]$/.test(value))
    return { column, text: String(value === '1'), kind: 'exact' };
  if (/^0\d[\d -]*$/.test(shown) && Number(shown.replace(/\D/g, '')) === Number(value))
    return { column, text: shown, kind: 'text' };
  const isBareNumber = shown === value || !/[^\d.,\sE+-]/.test(shown);
  const format = isBareNumber ? undefined : formatShown(shown);
  return { column, text: /e/i.test(value) ? String(Number(value)) : value, kind: 'exact', format };
}

export function formatShown(shown: string): string | undefined {
  return evidenceOf([shown]).verdict({}, '.').spelling.format;
}
