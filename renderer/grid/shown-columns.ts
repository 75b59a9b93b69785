import type { RelationSettings } from '../../shared/protocol/commands/design/keys';
import {
  type ColumnInfo,
  type SchemaInfo,
  type TableInfo,
  isNumber,
} from '../../shared/protocol/messages/document-state';
import { isNamedAsKey } from '../../shared/values/names';
import type { RowData } from '../../shared/protocol/messages/view';
import { useApp } from '../state/app-state';
import { changeTableLayout, type ColumnLayout, tableLayout } from '../state/layout';
import { type ParentColumn, parentColumnsOf, showableColumns } from '../state/parent-columns';
import type { TotalKind } from '../../shared/pages/grids/totals';
import { cellFormatter, typedText } from './own-format';

/** A column as a grid shows it. */
export interface ShownColumn extends ColumnInfo, Partial<Pick<ParentColumn, 'owner'>> {
  /** The column's place in a row's cells. */
  readonly ordinal: number;
  readonly layout: ColumnLayout;
  /** Applies the column's format, if it has one. */
  readonly show: ((text: string) => string) | undefined;
  /** The relation that it refers to a parent by. */
  readonly reference: RelationSettings | undefined;
  readonly isLocked: boolean;
  /** What the totals row shows under it. */
  readonly total: TotalKind | undefined;
}

/** The names of columns whose sum would mean nothing. */
const RATE = /unit.?(price|cost)|percent|(^|[^a-z])(rate|year|rating)$/i;

/** Every column's layout, in the order shown. Keys that only nesting made up start out hidden. */
export function fullLayout(
  table: TableInfo,
  saved: readonly ColumnLayout[] = tableLayout(table).columns,
  schema = useApp.getState().schema as SchemaInfo,
): ColumnLayout[] {
  const ids = new Set(showableColumns(table, schema).map(({ id }) => id));
  const known = saved.filter(({ id }) => ids.has(id));
  const knownIds = new Set(known.map(({ id }) => id));
  const hidesKeys = table.columns.some(({ mapping }) => mapping !== 'Hidden');
  const rest = table.columns
    .filter(({ id }) => !knownIds.has(id))
    .map(({ id, name, mapping }) => ({ id, isHidden: hidesKeys && mapping === 'Hidden' && /_Id(_\d+)?$/.test(name) }));
  return [...known, ...rest].sort(
    (a: ColumnLayout, b: ColumnLayout) => Number(b.isPinned ?? false) - Number(a.isPinned ?? false),
  );
}

export function shownColumns(table: TableInfo, schema: SchemaInfo, saved: readonly ColumnLayout[]): ShownColumn[] {
  const references = schema.relations.filter(({ childTable }) => childTable === table.name);
  const layouts = fullLayout(table, saved, schema).filter(({ isHidden }) => !isHidden);
  const shownIds = new Set(layouts.map(({ id }) => id));
  const all = [...table.columns, ...parentColumnsOf(table, schema).filter(({ id }) => shownIds.has(id))];
  const chosenTotals = new Map(table.totals.columns.map(({ column, total }) => [column, total]));
  const hasQuantity = table.columns.some(({ name }) => /quantity|qty/i.test(name));
  const ordinals = new Map(all.map(({ id }, ordinal) => [id, ordinal]));
  return layouts.map((layout) => {
    const ordinal = ordinals.get(layout.id) as number;
    const column: ColumnInfo & Pick<ShownColumn, 'owner'> = all[ordinal];
    const show = column.type === 'Boolean' ? undefined : cellFormatter(column);
    const reference = references.find(({ childColumns }) => childColumns.includes(column.name));
    const { name, isKey, autoIncrement, owner } = column;
    const isRate = RATE.test(name) || (hasQuantity && /^price$/i.test(name));
    const isAmount =
      isNumber(column) && !(isKey || reference || autoIncrement || owner || isNamedAsKey(name) || isRate);
    const total = chosenTotals.get(name) ?? (isAmount ? 'Sum' : 'none');
    return {
      ...column,
      ordinal,
      layout,
      show,
      reference,
      total: total === 'none' ? undefined : total,
      isLocked: column.readOnly || column.expression !== '',
    };
  });
}

export function changeColumns(
  table: TableInfo,
  change: (layout: ColumnLayout) => Partial<ColumnLayout> | undefined,
): void {
  changeTableLayout(table, { columns: fullLayout(table).map((layout) => ({ ...layout, ...change(layout) })) });
}

export function shownText(column: ShownColumn, text: string): string {
  return column.show?.(text) ?? typedText(column, text);
}

/** The names of the parents' columns among them, in the order of their cells. */
export function borrowedNames(columns: readonly ShownColumn[]): string[] {
  return columns
    .filter(({ owner }) => owner)
    .sort((a, b) => a.ordinal - b.ordinal)
    .map(({ name }) => name);
}

const NARROWEST = 64;
const WIDEST = 340;
const WIDEST_ON_REQUEST = 800;
/** Padding, and in a header the room for a sort's arrow. */
const CELL_EXTRA = 22;
const HEADER_EXTRA = 38;
const MARK = 17;

/** Measures texts in the page's font. */
function ruler(weight: number): (text: string) => number {
  let context: CanvasRenderingContext2D | undefined;
  // Set up once, since reading a style makes the browser bring all styles up to date.
  const prepared = (): CanvasRenderingContext2D => {
    const { fontSize, fontFamily } = getComputedStyle(document.body);
    const made = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    return Object.assign(made, { font: `${weight} ${fontSize} ${fontFamily}` });
  };
  return (text) => (context ??= prepared()).measureText(text).width * 1.03;
}

const measureHeader = ruler(600);
const measureCell = ruler(400);

/** The width that shows the header and these rows. */
export function fittedWidth(column: ShownColumn, rows: readonly RowData[], widest = WIDEST): number {
  // Tabular figures are all as wide as a zero, which a canvas cannot be told.
  const shapeOf = (text: string): string => text.slice(0, 160).replace(/[\d-]/g, '0');
  const marks = Number(column.isKey || column.unique) + Number(!!column.reference) + Number(column.expression !== '');
  const header = measureHeader(shapeOf(column.caption || column.name)) + HEADER_EXTRA + marks * MARK;
  const texts = rows.flatMap(({ cells, dates, names }) => {
    const text = cells[column.ordinal];
    const name = names?.[column.ordinal];
    return text ? shapeOf((dates?.[column.ordinal] ?? shownText(column, text)) + (name ? `  ${name}` : '')) : [];
  });
  const cells = Array.from(new Set(texts), measureCell);
  const least =
    column.hasNames || (column.type === 'String' && rows.length === 0 && !column.reference)
      ? 130
      : column.family === 'time'
        ? 104
        : NARROWEST;
  return Math.ceil(
    Math.min(widest, Math.max(least, header, Math.max(0, ...cells) + CELL_EXTRA + (column.reference ? MARK : 0))),
  );
}

export function fitColumns(table: TableInfo, columns: readonly ShownColumn[], rows: readonly RowData[]): void {
  const widths = new Map(columns.map((column) => [column.id, fittedWidth(column, rows, WIDEST_ON_REQUEST)]));
  changeColumns(table, ({ id }) => (widths.has(id) ? { width: widths.get(id) } : undefined));
}

/** For bold figures. */
const TOTAL_ROOM = 8;

export interface Fit {
  readonly width: number;
  /** The length of the longest value that it was made for. */
  readonly characters: number;
  readonly display: string;
  /** And not only their total. */
  readonly hasSeenRows: boolean;
}

/**
 * Columns fit the first rows that they see, so that the grid keeps still. They grow only while it has few rows,
 * or for a longer number, which would read as another if it were cut off.
 */
export function widened(
  known: ReadonlyMap<number, Fit>,
  columns: readonly ShownColumn[],
  rows: readonly RowData[],
  hasFewRows: boolean,
  areTotals = false,
): ReadonlyMap<number, Fit> {
  const wider = columns.flatMap((column) => {
    // Another format or other names need another width.
    const display = `${column.numberFormat} ${column.hasNames} ${column.name}`;
    const fit = known.get(column.id)?.display === display ? known.get(column.id) : undefined;
    const characters = rows.reduce((most, { cells }) => Math.max(most, cells[column.ordinal]?.length ?? 0), 0);
    if (fit?.hasSeenRows && !hasFewRows && !(isNumber(column) && characters > fit.characters)) return [];
    const width = fittedWidth(column, rows) + (characters > 0 && areTotals ? TOTAL_ROOM : 0);
    const hasSeenRows = !areTotals || !!fit?.hasSeenRows;
    if (fit && width <= fit.width && hasSeenRows === fit.hasSeenRows) return [];
    return [[column.id, { width: Math.max(width, fit?.width ?? 0), characters, display, hasSeenRows }] as const];
  });
  return wider.length > 0 ? new Map([...known, ...wider]) : known;
}
