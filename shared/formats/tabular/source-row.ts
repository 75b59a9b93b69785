/** `exact` is a spreadsheet's own number or date, `loose` is text whose type is detected, and `text` stays text. */
export type CellKind = 'exact' | 'loose' | 'text' | 'error';

/** The fields of one row, as text. */
export interface Fields {
  readonly values: string[];
  /** In a sheet: by field, the kind of its cell. An empty cell has none. */
  readonly kinds?: readonly (CellKind | undefined)[];
  /** In a text file: each field as it was written, where the row has any quotes. */
  readonly written?: string[];
  readonly quote?: string;
  /** A field opens a quote that it does not close properly. The field is taken as it stands. */
  readonly hasStrayQuote?: boolean;
}

/** A row of a text file or a sheet, before it is known to be a title, the header, data or a note. */
export interface SourceRow {
  readonly fields: Fields;
  /** The row as a person would read it. */
  readonly text: string;
  /** Where the row starts, counted from 1. */
  readonly line: number;
}

/** What is done to a field before its type is considered. */
export interface Cleaning {
  /** Detected trimming leaves quoted values alone, since their spaces were meant. */
  readonly trim: 'all' | 'unquoted' | 'none';
  readonly stripBrackets: boolean;
  readonly nullMarkers: readonly string[];
  /** False where every field is quoted, so that "" cannot be told from no value. */
  readonly hasEmptyText: boolean;
}

export function isQuoted({ written, quote = '"' }: Fields, at: number): boolean {
  const text = written?.[at]?.trim() ?? '';
  return text.length > 1 && text.startsWith(quote) && text.endsWith(quote);
}

export function cleanField(fields: Fields, at: number, cleaning: Cleaning): string | null {
  let text = fields.values[at] as string | undefined;
  const kind = fields.kinds?.[at];
  if (text === undefined || kind === 'error') return null;
  if (cleaning.trim === 'all' || (cleaning.trim === 'unquoted' && !isQuoted(fields, at))) text = text.trim();
  if (cleaning.stripBrackets) text = text.replace(/^\[(.*)\]$/s, '$1');
  if (text === '') {
    const isEmptyText = kind === 'loose' || kind === 'text' || isQuoted(fields, at);
    return isEmptyText && cleaning.hasEmptyText ? '' : null;
  }
  return cleaning.nullMarkers.length > 0 && cleaning.nullMarkers.includes(text.trim()) ? null : text;
}

export function isBlankRow({ fields }: SourceRow): boolean {
  return fields.values.every((value) => value.trim() === '');
}

export function filledCount({ fields }: SourceRow): number {
  return fields.values.reduce((count, value) => count + (value.trim() === '' ? 0 : 1), 0);
}
