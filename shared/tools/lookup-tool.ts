import * as z from 'zod';
import { DETECTING, type Resolver } from '../commands/resolver';
import { cellText } from '../messages/row-text';
import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { fillByLookup, lookup, LOOKUP_MODES, type LookupResult } from '../operations/lookup';
import { Axis, isFinite, toNumber } from '../operations/parts/lookup-axis';
import { DECIMAL } from '../values/types/decimal';
import { DOUBLE } from '../values/types/floats';
import type { Present, Value } from '../values/value-type';
import { counted } from '../values/wording';
import { destinationOf } from '../model/schema/column-spelling';
import { defineTool, extending, gridOf, NAMES, type Plot, type PreviewGrid } from './tool';

const PLOTTED_POINTS = 400;

/** Reads a typed value as the axis takes it, with the care of a cell: a date that could be read two ways is refused. */
export function lookupValue(column: DataColumn, text: string, resolver: Resolver = DETECTING): Value {
  const type = column.valueType.family === 'integer' ? DECIMAL : column.valueType;
  return resolver.reader('value', { ...destinationOf(column, () => [text]), type })(text);
}

export const lookupTool = defineTool({
  input: z.object({
    column: z.string(),
    value: z.string(),
    mode: z.enum(LOOKUP_MODES),
    /** The column to plot. */
    plotted: z.string().optional(),
    /** In place of the one value, every value of a column of another table. */
    fill: z.object({ table: z.string(), column: z.string(), take: NAMES }).optional(),
  }),
  label: 'Lookup',
  run({ table, set, resolver }, { column, value, mode, plotted, fill }) {
    if (fill) {
      const target = set.tables.get(fill.table);
      const missed = fillByLookup(target, fill.column, { table, column, take: fill.take, mode });
      return extending(
        target,
        `${counted(fill.take.length, 'column')} added to ${target.name}. ${counted(missed, 'row')} had no answer.`,
      );
    }
    const key = table.columns.get(column);
    const wanted = value.trim() === '' ? null : lookupValue(key, value, resolver);
    const found =
      wanted === null
        ? { result: null, rows: [], message: `Type a value of ${column}.` }
        : lookup(table, column, wanted, mode);
    return {
      message: found.message,
      result: found.result ?? undefined,
      grid: () => gridAround(table, found),
      plot: () => (plotted ? plotOf(new Axis(key), table.columns.get(plotted), found.result) : undefined),
    };
  },
});

function gridAround(table: DataTable, { result, rows }: LookupResult): PreviewGrid {
  const grid = gridOf(
    table,
    rows.map(({ id }) => id),
    (at) => (rows.length === 1 ? 'Found' : at === 0 ? 'Below' : 'Above'),
  );
  if (!result || rows.length < 2) return grid;
  return {
    ...grid,
    lines: grid.lines.toSpliced(1, 0, ...gridOf(result, undefined, () => 'Interpolated').lines),
    lineCount: 3,
  };
}

function plotOf(axis: Axis, column: DataColumn, result: DataTable | null): Plot | undefined {
  const { length } = axis.rows;
  const count = Math.min(length, PLOTTED_POINTS);
  const points = Array.from({ length: count }, (_, at) =>
    Math.round((at * (length - 1)) / Math.max(1, count - 1)),
  ).flatMap((place) => {
    const value = column.store.vector.get(axis.rows[place]);
    return isFinite(value)
      ? [[toNumber(axis.positionAt(place)), DOUBLE.convert(value as Present, column.valueType)] as const]
      : [];
  });
  if (points.length === 0) return undefined;
  const [x, y] = [axis.column, column].map(({ name }) => result?.columns.get(name));
  const [across, up] = [x, y].map((one) => one?.store.vector.get(0) ?? null);
  const mark =
    x && y && across !== null && up !== null
      ? ([toNumber(axis.positionOf(axis.type.convert(across, x.valueType))), DOUBLE.convert(up, y.valueType)] as const)
      : undefined;
  const end = (place: number): string => cellText(axis.column, axis.column.store.vector.get(axis.rows[place])) ?? '';
  return { points, mark, title: `${column.name} by ${axis.column.name}`, ends: [end(0), end(length - 1)] };
}
