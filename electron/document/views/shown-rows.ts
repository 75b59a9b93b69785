import { cellText, rowData, shortText } from '../../../shared/protocol/messages/row-text';
import type { RowData } from '../../../shared/protocol/messages/view';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataTable } from '../../../shared/model/data-table';
import { perSchema } from '../../../shared/model/per-schema';
import { colouringOf, type Shading } from '../../../shared/model/settings/column-display';
import { formatOf } from '../../../shared/model/schema/column-spelling';
import { colourerOf } from '../../../shared/model/showing/colours';
import { isAllMidnight, numberRange } from '../../../shared/model/showing/extremes';
import { namesBeside, readableColumn } from '../../../shared/model/showing/parent-columns';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { timeOfDay } from '../../../shared/values/time/calendar';
import { dateText } from '../../../shared/values/time/clock';
import type { DateTime } from '../../../shared/values/time/date-time';
import { DOUBLE } from '../../../shared/values/types/floats';
import { isNumeric } from '../../../shared/values/value-type';

const LONGEST_NAME = 200;

const extrasOf = perSchema(({ columns: { items } }: DataTable) => ({
  named: items.flatMap((column) => {
    const names = namesBeside(column);
    return names ? { column, names } : [];
  }),
  shaded: items.flatMap((column) => {
    const { shading } = colouringOf(column);
    return shading !== 'none' && isNumeric(column.valueType) ? { column, shading } : [];
  }),
  dated: items.filter((column) => column.dataType.startsWith('DateTime') && !formatOf(column)),
}));

/** Rows with all that a grid shows of them. Only these rows' names and colours are worked out. */
export function shownRows(
  table: DataTable,
  ids: Int32Array,
  parentColumns: readonly string[],
  isUnsaved: (row: number) => boolean,
): RowData[] {
  const { named, shaded, dated } = extrasOf(table);
  const borrowed = parentColumns.map((name) => readableColumn(table, name));
  const colourer = colourerOf(table);
  return Array.from(ids, (id) => {
    const own = rowData(table, id);
    const colours = table.store.stateOf(id) & HAS_CURRENT ? colourer?.(id) : undefined;
    return {
      ...own,
      cells: [...own.cells, ...borrowed.map((column) => shortText(column, column.store.vector.get(id)))],
      isUnsaved: (own.state !== 'Unchanged' && isUnsaved(id)) || undefined,
      names: byOrdinal(named, ({ names }) => cellText(names, names.store.vector.get(id))?.slice(0, LONGEST_NAME)),
      dates: byOrdinal(
        dated.map((column) => ({ column })),
        ({ column }) => dateAlone(column, id),
      ),
      // A rule's colour takes the place of a scale's, but a bar is drawn over it.
      shades: byOrdinal(shaded, ({ column, shading }) =>
        shading !== 'bars' && colours?.has(column) ? undefined : shadeOf(column, shading, id),
      ),
      colours: colours?.size
        ? Object.fromEntries(Array.from(colours, ([one, colour]) => [one?.ordinal ?? -1, colour]))
        : undefined,
    };
  });
}

function byOrdinal<Item extends { column: DataColumn }, T>(
  items: readonly Item[],
  find: (item: Item) => T | undefined,
): Record<number, T> | undefined {
  const entries = items
    .map((item) => [item.column.ordinal, find(item)] as const)
    .filter(([, one]) => one !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Record<number, T>) : undefined;
}

/** A midnight with no zone is shown as a date in any case. */
function dateAlone(column: DataColumn, row: number): string | undefined {
  const value = column.store.vector.get(row) as DateTime | null;
  return value && value.zone !== null && timeOfDay(value.ms) === 0 && isAllMidnight(column)
    ? dateText(value)
    : undefined;
}

/** From where to where, as shares of the column's range. A bar starts at zero. */
function shadeOf(column: DataColumn, shading: Shading, row: number): [number, number] | undefined {
  const value = column.store.vector.get(row);
  const number = value === null ? NaN : DOUBLE.convert(value, column.valueType);
  if (!Number.isFinite(number)) return undefined;
  const { least, most } = numberRange(column);
  const [low, high] = shading === 'bars' ? [Math.min(least, 0), Math.max(most, 0)] : [least, most];
  const share = (one: number): number => (high > low ? Math.min(1, Math.max(0, (one - low) / (high - low))) : 0);
  return [share(0), share(number)];
}
