import type { Stored } from '../../adapter/provider';

// The server spells money by lc_monetary, which also says how many decimal places it has and so must not be changed.
// The server's spelling of 1, such as `1,00 €`, shows both.

export const MONEY_TYPE_ID = 790;
export const MONEY_SAMPLE = '1::money::text';

export function moneyFormat(sample: Stored | undefined): { mark: string; places: number } {
  const [, mark = '', zeros = ''] = /1(\D)(0+)/.exec(String(sample)) ?? [];
  return { mark, places: zeros.length };
}

/** The bare numeral of the server's text, such as -1000.50 for `($1,000.50)`. */
export function moneyNumeral(text: string, sample: Stored | undefined): string {
  const { mark } = moneyFormat(sample);
  const [amount = ''] = /\d(.*\d)?/.exec(text) ?? [];
  const parts = mark ? amount.split(mark) : [amount];
  const sign = /[-−(]/.test(text) ? '-' : '';
  return sign + parts.map((part) => part.replace(/\D/g, '')).join('.');
}

/** A bare numeral, spelt as the server reads money. */
export function moneyText(numeral: string, sample: Stored | undefined): string {
  const { mark } = moneyFormat(sample);
  return mark ? numeral.replace('.', mark) : numeral.replace(/\.0*$/, '');
}
