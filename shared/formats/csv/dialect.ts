/** How a file marks off its fields. */
export interface Dialect {
  readonly separator: string;
  /** A double quote unless given. */
  readonly quote?: string;
  /** What stands before a quote inside quotes. The quote itself unless given. */
  readonly escape?: string;
  /** Lines end in commas that mean nothing, as when a spreadsheet has saved a file that it did not understand. */
  readonly hasTrailingCommas?: boolean;
}

export function isUsualDialect({ quote = '"', escape = quote, hasTrailingCommas }: Dialect): boolean {
  return quote === '"' && escape === '"' && !hasTrailingCommas;
}

export function inQuotes(text: string, { quote = '"', escape = quote }: Dialect): string {
  const safe = escape === quote ? text : text.replaceAll(escape, () => escape + escape);
  return quote + safe.replaceAll(quote, () => escape + quote) + quote;
}

/** @param text What stood between the quotes. */
export function unescaped(text: string, { quote = '"', escape = quote }: Dialect): string {
  if (escape === quote) return text.replaceAll(quote + quote, () => quote);
  return text
    .split(escape + escape)
    .map((part) => part.replaceAll(escape + quote, () => quote))
    .join(escape);
}

/** The offset of the quote that ends a quoted field, or -1. */
export function closingQuote(text: string, open: number, { quote = '"', escape = quote }: Dialect): number {
  for (let at = text.indexOf(quote, open + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    let escapes = 0;
    while (escape !== quote && text[at - 1 - escapes] === escape) escapes++;
    if (escape === quote && text[at + 1] === quote) at++;
    else if (escapes % 2 === 0) return at;
  }
  return -1;
}
