import * as z from 'zod';
import type { Setting } from '../../shared/model/settings/setting-list';
import { dateCodes } from '../../shared/model/showing/date-formats';
import type { LayoutFile } from '../ipc/profile-format';

/** An item that does not fit is left out, and does not cost the others. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .array(z.unknown())
    .transform((items) => items.flatMap((one) => item.safeParse(one).data ?? []))
    .catch([]);
}

const COLUMN = z.object({
  name: z.string(),
  width: z.number().positive().optional(),
  isHidden: z.boolean().optional(),
  isPinned: z.boolean().optional(),
  total: z.string().optional(),
  /** The id of one of the display formats of 0.1.0. */
  format: z.string().optional(),
});

const DISPLAY = z.object({
  column: z.string(),
  format: z.string().optional(),
  isLabel: z.boolean().optional(),
  colouring: z.object({ rules: z.array(z.unknown()), shading: z.string() }).optional(),
});

const TABLE = z.object({
  table: z.string(),
  columns: listOf(COLUMN),
  views: listOf(z.object({ name: z.string(), settings: z.unknown(), columns: listOf(COLUMN) })),
  looks: listOf(DISPLAY),
  showsTotals: z.boolean().optional(),
  lines: z.int().min(1).optional(),
});

const LAYOUT_1 = z.object({ tables: listOf(TABLE), summaries: listOf(z.unknown()), queries: listOf(z.unknown()) });

/** Layout 1 had a member of its own for each kind of setting. They become the texts of extended properties. */
export function migrateLayout1(stored: object, locale: string): LayoutFile {
  const { tables, summaries, queries } = LAYOUT_1.parse(stored);
  const codes = formatCodes(locale);
  const settings = [
    { property: 'Rowhouse_Summaries', text: summaries.length > 0 ? encode({ summaries }) : undefined },
    { property: 'Rowhouse_Queries', text: queries.length > 0 ? encode({ queries }) : undefined },
    ...tables.flatMap((table) => settingsOfTable(table, codes)),
  ];
  return {
    layouts: tables.map(({ table, columns, lines }) => ({
      table,
      columns: columns.map(({ name, width, isHidden, isPinned }) => ({ column: name, width, isHidden, isPinned })),
      lines,
    })),
    settings: settings.filter((setting): setting is Setting => setting.text !== undefined),
  };
}

/** A setting that the table does not have is there without a text. */
function settingsOfTable(old: z.output<typeof TABLE>, codes: Map<string | undefined, string>): Partial<Setting>[] {
  const { table, showsTotals: isShown = false } = old;
  const totals = old.columns.flatMap(({ name, total }) => (total ? { column: name, total } : []));
  const views = old.views.map((view) => ({
    ...view,
    columns: view.columns.map(({ name, format, ...rest }) => ({ column: name, ...rest, format: codes.get(format) })),
  }));
  const hasTotals = isShown || totals.length > 0;
  return [
    { table, property: 'Rowhouse_Totals', text: hasTotals ? encode({ isShown, columns: totals }) : undefined },
    { table, property: 'Rowhouse_Views', text: views.length > 0 ? encode({ views }) : undefined },
    ...old.looks.flatMap(({ column, format, isLabel, colouring }) => [
      { table, column, property: 'Rowhouse_Format', text: format },
      { table, column, property: 'Rowhouse_Label', text: isLabel?.toString() },
      { table, column, property: 'Rowhouse_Colours', text: colouring && encode(colouring) },
    ]),
    ...old.columns.map(({ name, format }) => ({
      table,
      column: name,
      property: 'Rowhouse_Format',
      text: codes.get(format),
    })),
  ];
}

function encode(members: object): string {
  return JSON.stringify({ version: 1, ...members });
}

/** The display formats of 0.1.0, as a spreadsheet's codes. */
function formatCodes(locale: string): Map<string | undefined, string> {
  const dates = dateCodes(locale);
  return new Map(
    Object.entries({
      stored: '',
      grouped: '#,##0.##########',
      whole: '#,##0',
      places1: '#,##0.0',
      places2: '#,##0.00',
      places4: '#,##0.0000',
      percent: '#,##0.##%',
      scientific: '0.###E+0',
      isoDate: dates.iso,
      shortDate: dates.short,
      mediumDate: dates.medium,
      dateTime: dates.dateTime,
      time: dates.time.replace('mm', 'mm:ss'),
    }),
  );
}
