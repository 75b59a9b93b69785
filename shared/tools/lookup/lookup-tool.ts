import { type ColumnInfo, isNumber } from '../../protocol/messages/document-state';
import { cellText } from '../../protocol/messages/row-text';
import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { destinationOf } from '../../model/schema/column-spelling';
import { namesOf } from '../../model/transfer/description';
import { textReader } from '../../values/reading/typed-text';
import type { Typing } from '../../values/reading/typing';
import { fillFromRows, lookup, type LookupResult } from './lookup';
import { Axis, isFinite, toNumber } from '../../operations/parts/lookup-axis';
import { tableOfRows } from '../../operations/parts/result-table';
import { currentRows } from '../../operations/parts/rows';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { isNumeric, type Present, type Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { gridOf, type Plot, type PreviewGrid } from '../parts/preview';
import { defineTool } from '../parts/tool';

const PLOTTED_POINTS = 400;

const isAxis = (column: ColumnInfo): boolean => isNumber(column) || column.type.startsWith('DateTime');
const fills = ({ target }: { target?: unknown }): boolean => !!target;

export const lookupTool = defineTool({
  name: 'lookup',
  menu: { label: 'Look Up a Value…', group: 'look' },
  title: 'Look up in {table}',
  undo: 'Lookup',
  submit: ({ target }) => (target && !target.isInFile ? 'Add the columns' : undefined),
  worksOn: 'rows',
  fields: {
    column: field.column({
      label: 'Look in',
      accepts: isAxis,
      needs: 'This table has no number or date column to look in.',
      help: 'the number or date column to look in',
    }),
    value: field.text({ label: 'Value', when: (input) => !fills(input), help: 'what to look for' }),
    mode: field.choice(
      {
        interpolate: 'Interpolate',
        exact: 'Find nothing',
        nearest: 'Take the nearest',
        below: 'Take the one below',
        above: 'Take the one above',
      },
      { label: 'Between two rows', help: 'what to do between two rows' },
    ),
    plotted: field.column({
      label: 'Plot',
      placeholder: 'The next number column',
      accepts: isNumber,
      when: (input) => !fills(input),
    }),
    target: field.table({
      label: 'Look up',
      placeholder: 'One value, or every row of…',
      flag: 'fill',
      help: 'in place of --value: print this table with what is found for each of its rows',
    }),
    targetColumn: field.column({
      label: 'By its column',
      of: 'target',
      accepts: isAxis,
      when: fills,
      flag: 'fill-column',
      help: 'its column to look up, if that has another name',
    }),
    take: field.columns({
      label: 'Columns to fill in',
      placeholder: 'All the others',
      when: fills,
      help: 'the columns to fill in, if not all the others',
    }),
  },
  missing: ({ value, target }) => (!value?.trim() === !target ? 'Give either a value, or a table to fill.' : undefined),
  verb: {
    help: 'print the row for a value, interpolated if it lies between two; exits with 1 if there is none',
    examples: ['growth.csv --column Length --value 46.8', 'growth.csv --column Length --fill babies.csv'],
  },
  run({ table, rows, set, typing }, { column, value, mode, plotted, target, targetColumn, take }) {
    const key = table.columns.get(column);
    const others = table.columns.items.filter((one) => one !== key);
    const given = target?.table;
    if (given) {
      // Another file is not ours to change.
      const filled = given.dataSet === set ? given : tableOfRows(given, currentRows(given));
      const names = take.length > 0 ? take : namesOf(others);
      const missed = fillFromRows(filled, targetColumn || column, rows, {
        column,
        take: names,
        mode,
      });
      return {
        message: `${counted(names.length, 'column')} added to ${filled.name}. ${counted(missed, 'row')} had no answer.`,
        result: filled === given ? undefined : filled,
        grids: () => [gridOf(filled)],
      };
    }
    const found = lookup(rows, column, axisValue(key, value, typing), mode);
    const shown = plotted ? table.columns.get(plotted) : others.find(({ valueType }) => isNumeric(valueType));
    return {
      message: found.message,
      result: found.result ?? undefined,
      isNegative: !found.result,
      grids: () => [gridAround(table, found)],
      plot: () => shown && plotOf(new Axis(key, rows), shown, found.result),
    };
  },
});

/** Reads a typed value as the axis takes it, with the care of a cell: a date that could be read two ways is refused. */
function axisValue(column: DataColumn, text: string, typing: Typing): Value {
  const type = column.valueType.family === 'integer' ? DECIMAL : column.valueType;
  return textReader({ ...destinationOf(column, () => [text]), type }, typing)(text);
}

function gridAround(table: DataTable, { result, rows }: LookupResult): PreviewGrid {
  const grid = gridOf(
    table,
    rows.map(({ id }) => id),
    (at) => ({ label: rows.length === 1 ? 'Found' : ['Below', 'Above'][at] }),
  );
  if (!result || rows.length < 2) return grid;
  return {
    ...grid,
    lines: grid.lines.toSpliced(
      1,
      0,
      ...gridOf(result, undefined, () => ({ label: 'Interpolated', tone: 'calculated' })).lines,
    ),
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
