import type { ViewSettings, TotalKind } from '../../shared/protocol/messages/view';
import type { Look } from '../../shared/model/schema/column-look';
import type { Summary } from '../../shared/pages/summaries/definition';
import { dateCodes } from './format-choices';
import type { Query } from '../../shared/pages/queries/kept-queries';

export interface ColumnLayout {
  /** That of a parent's column is such as `Parent(Placed).City`. */
  readonly name: string;
  readonly width?: number;
  readonly isHidden?: boolean;
  readonly isPinned?: boolean;
  readonly total?: TotalKind | 'none';
  /** The id of a display format, as 0.1.0 kept it. */
  readonly format?: string;
}

export interface NamedView {
  readonly name: string;
  readonly settings: ViewSettings;
  readonly columns: readonly ColumnLayout[];
}

export type ColumnLook = Look & { readonly column: string };

export interface TableLayout {
  readonly table: string;
  /** In the order shown. Columns that are not listed follow them. */
  readonly columns: readonly ColumnLayout[];
  readonly views: readonly NamedView[];
  /** Those that the file has no place for. */
  readonly looks?: readonly ColumnLook[];
  readonly showsTotals?: boolean;
  /** The lines of text that a row has room for. */
  readonly lines?: number;
}

/** What the profile keeps for one file. */
export interface StoredLayout {
  readonly tables: readonly TableLayout[];
  /** Those that the file has no place for. */
  readonly summaries: readonly Summary[];
  readonly queries: readonly Query[];
}

const LAYOUT_VERSION = 1;

export function layoutText({ tables, summaries, queries }: StoredLayout): string {
  return JSON.stringify({ version: LAYOUT_VERSION, tables, summaries, queries });
}

export function parseLayout(text: string | null, locale: string): StoredLayout {
  try {
    const stored = JSON.parse(text ?? '{}') as Partial<StoredLayout> & { version?: number };
    const { tables = [], summaries = [], queries = [] } = stored.version === LAYOUT_VERSION ? stored : {};
    return {
      tables: tables
        .filter(({ columns, views }) => Array.isArray(columns) && Array.isArray(views))
        .map((table) => ({
          ...table,
          columns: withoutFormats(table.columns),
          looks: withLooks(table.looks ?? [], formatsIn(table.columns, locale)),
        })),
      summaries,
      queries,
    };
  } catch {
    return { tables: [], summaries: [], queries: [] };
  }
}

export function withLooks(known: readonly ColumnLook[], changes: readonly ColumnLook[]): ColumnLook[] {
  const looks = new Map(known.map((look) => [look.column, look]));
  for (const change of changes) looks.set(change.column, { ...looks.get(change.column), ...change });
  return [...looks.values()];
}

export function withoutFormats(columns: readonly ColumnLayout[]): ColumnLayout[] {
  return columns.map(({ format: _format, ...column }) => column);
}

/** The display formats of 0.1.0, as codes. */
export function formatsIn(columns: readonly ColumnLayout[], locale: string): ColumnLook[] {
  const formatted = columns.filter(({ format }) => format);
  if (formatted.length === 0) return [];
  const dates = dateCodes(locale);
  const codes = new Map(
    Object.entries({
      stored: '',
      grouped: '#,##0.##########',
      whole: '#,##0',
      places1: '#,##0.0',
      places2: '#,##0.00',
      places4: '#,##0.0000',
      percent: '#,##0.##%',
      scientific: '0.###E+0',
      isoDate: dates['Date only'],
      shortDate: dates['Short date'],
      mediumDate: dates['Date with month name'],
      dateTime: dates['Date and time'],
      time: dates['Time only'].replace('mm', 'mm:ss'),
    }),
  );
  return formatted.map(({ name, format = '' }) => ({ column: name, format: codes.get(format) }));
}
