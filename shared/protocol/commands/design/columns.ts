import * as z from 'zod';
import { nameBeside } from '../../../values/names';
import { retypingFormulas } from '../../../model/computed/column-formulas';
import type { DataColumn } from '../../../model/data-column';
import { MAPPING_TYPES } from '../../../model/arguments/options';
import { type ColumnRules, isRuleProperty } from '../../../model/schema/column-rules';
import { addColumn, addExpressions } from '../../../model/transfer/build';
import { describeColumn } from '../../../model/transfer/description';
import { IN_TABLE } from '../../../storage/row-state';
import { ConversionError } from '../../../values/errors';
import { textReader } from '../../../values/reading/typed-text';
import { typeNamed, VALUE_TYPES } from '../../../values/type-list';
import { INT64 } from '../../../values/types/integers';
import { typedTexts } from '../../../model/schema/column-spelling';
import { FORMAT_PROPERTY, type Typing } from '../../../values/reading/typing';
import { changeType, TEXT_READING, type TextReading } from './change-type';
import type { Present, Value } from '../../../values/value-type';
import { type CommandResult, defineCommand } from '../command';

/** A column's settings as a form holds them. Empty text stands for "none". */
export const COLUMN_SETTINGS = z.object({
  name: z.string(),
  type: z.enum(VALUE_TYPES.map(({ name }) => name)),
  caption: z.string(),
  expression: z.string(),
  allowNull: z.boolean(),
  unique: z.boolean(),
  readOnly: z.boolean(),
  maxLength: z.string(),
  defaultValue: z.string().nullable(),
  autoIncrement: z.boolean(),
  seed: z.string(),
  step: z.string(),
  mapping: z.enum(MAPPING_TYPES),
  minimum: z.string(),
  maximum: z.string(),
  clamps: z.boolean(),
  allowedValues: z.array(z.string()),
  check: z.string(),
  checkMessage: z.string(),
  checkOnlyMarks: z.boolean(),
  properties: z.array(z.tuple([z.string(), z.string()])),
});
export type ColumnSettings = z.output<typeof COLUMN_SETTINGS>;

export function settingsOf(column: DataColumn, typing: Typing): ColumnSettings {
  const { minimum, maximum, outOfRange, allowedValues = [], check } = column.rules;
  const typed = typedTexts(column, typing);
  const text = (value: Value | undefined): string => (value === undefined || value === null ? '' : typed(value));
  return {
    name: column.name,
    type: column.dataType,
    caption: column.settings.caption ?? '',
    expression: column.expression,
    allowNull: column.allowNull,
    unique: column.unique,
    readOnly: column.settings.readOnly,
    maxLength: column.maxLength < 0 ? '' : String(column.maxLength),
    defaultValue: column.defaultValue === null ? null : text(column.defaultValue),
    autoIncrement: column.autoIncrement,
    seed: String(column.autoIncrementSeed),
    step: String(column.autoIncrementStep),
    mapping: column.columnMapping,
    minimum: text(minimum),
    maximum: text(maximum),
    clamps: outOfRange === 'Clamp',
    allowedValues: allowedValues.map(text),
    check: check?.expression ?? '',
    checkMessage: check?.message ?? '',
    checkOnlyMarks: check?.onFailure === 'Mark',
    properties: [...column.extendedProperties].filter(([name]) => !isRuleProperty(name)),
  };
}

/** Adds a column, or with `column` changes one. Only the settings that differ are touched. */
export const saveColumn = defineCommand({
  input: z.object({
    table: z.string(),
    column: z.string().optional(),
    settings: COLUMN_SETTINGS,
    reading: TEXT_READING.optional(),
  }),
  label({ column, settings }) {
    if (column === undefined) return 'Add Column';
    return settings.name.trim() === column ? 'Change Column' : 'Rename Column';
  },
  run(set, { table: name, column: existing, settings, reading = {} }, typing) {
    const { columns } = set.tables.get(name);
    if (existing !== undefined) {
      const apply = (): CommandResult => applySettings(columns.get(existing), settings, reading, typing);
      return retypingFormulas(columns.get(existing), apply);
    }
    const read = settingReader(settings, typing);
    // The rows already there get the default or their numbers, which must therefore be known from the start.
    const defaultValue = settings.autoIncrement ? null : read('default', settings.defaultValue);
    const numbering = settings.autoIncrement ? { autoIncrement: true, ...numberingOf(settings) } : {};
    applySettings(
      columns.add(columns.claim(settings.name.trim()), settings.type, { defaultValue, ...numbering }),
      settings,
      reading,
      typing,
    );
    return undefined;
  },
});

function applySettings(
  column: DataColumn,
  settings: ColumnSettings,
  reading: TextReading,
  typing: Typing,
): CommandResult {
  const before = settingsOf(column, typing);
  const read = settingReader(settings, typing);
  const differs = (...keys: (keyof ColumnSettings)[]): boolean =>
    keys.some((key) => JSON.stringify(before[key]) !== JSON.stringify(settings[key]));
  const rulesDiffer = differs(
    'type',
    'minimum',
    'maximum',
    'clamps',
    'allowedValues',
    'check',
    'checkMessage',
    'checkOnlyMarks',
  );
  // Whatever is being lifted goes first, so that it cannot stand in the way of the rest.
  if (rulesDiffer) column.rules = {};
  if (differs('expression') && settings.expression.trim() === '') column.expression = '';
  if (!settings.autoIncrement) column.autoIncrement = false;
  if (!settings.unique && before.unique) column.unique = false;
  if (differs('defaultValue', 'type', 'autoIncrement')) column.defaultValue = null;
  if (differs('type') && column.isComputed) column.expression = '';

  // The form's properties are from before the type change, which may give the column a format.
  if (differs('properties'))
    column.extendedProperties.load([
      ...settings.properties,
      ...[...column.extendedProperties].filter(([name]) => isRuleProperty(name)),
    ]);
  const notes = differs('type') ? changeType(column, typeNamed(settings.type), reading) : [];
  if (differs('defaultValue', 'type', 'autoIncrement') && !settings.autoIncrement)
    column.defaultValue = read('default', settings.defaultValue);
  Object.assign(column, differs('seed', 'step') ? numberingOf(settings) : {});
  if (settings.autoIncrement && !column.autoIncrement) column.autoIncrement = true;
  column.expression = settings.expression;
  column.maxLength =
    settings.type === 'String' && settings.maxLength.trim() ? Number(whole('length limit', settings.maxLength)) : -1;
  column.allowNull = settings.allowNull;
  if (settings.unique) column.unique = true;
  if (!column.isComputed) column.readOnly = settings.readOnly;
  column.columnMapping = settings.mapping;
  // The new check may call the column by either name.
  const isRenamedFirst = settings.check.toLowerCase().includes(settings.name.trim().toLowerCase()) && differs('check');
  if (isRenamedFirst) column.name = settings.name.trim();
  if (rulesDiffer) column.rules = rulesOf(settings, read);
  column.name = settings.name.trim();
  column.caption = settings.caption.trim() || column.name;
  return { warnings: notes };
}

function rulesOf(settings: ColumnSettings, read: SettingReader): ColumnRules {
  const bound = (what: string, text: string): Present | undefined =>
    text.trim() ? (read(what, text) ?? undefined) : undefined;
  const allowed = settings.allowedValues.flatMap((text) => bound('allowed value', text) ?? []);
  const minimum = bound('minimum', settings.minimum);
  const maximum = bound('maximum', settings.maximum);
  const check = {
    expression: settings.check,
    message: settings.checkMessage || undefined,
    onFailure: settings.checkOnlyMarks ? 'Mark' : 'Refuse',
  } as const;
  return {
    minimum,
    maximum,
    outOfRange: settings.clamps && (minimum ?? maximum) !== undefined ? 'Clamp' : undefined,
    allowedValues: allowed.length > 0 ? allowed : undefined,
    check: settings.check.trim() ? check : undefined,
  };
}

function numberingOf({ seed, step }: ColumnSettings): { autoIncrementSeed: bigint; autoIncrementStep: bigint } {
  return { autoIncrementSeed: whole('first number', seed), autoIncrementStep: whole('step', step) };
}

function whole(what: string, text: string): bigint {
  return named(what, () => INT64.parse(text));
}

type SettingReader = (what: string, text: string | null) => Value;

function settingReader({ type, properties }: ColumnSettings, typing: Typing): SettingReader {
  const format = new Map(properties).get(FORMAT_PROPERTY);
  return (what, text) =>
    named(what, () => textReader({ type: typeNamed(type), format, neighbours: () => [text] }, typing)(text));
}

function named<T>(what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ConversionError ? new ConversionError(`The ${what}: ${error.message}`) : error;
  }
}

export const duplicateColumn = defineCommand({
  input: z.object({ table: z.string(), column: z.string() }),
  label: () => 'Duplicate Column',
  run(set, input) {
    const table = set.tables.get(input.table);
    const source = table.columns.get(input.column);
    const name = nameBeside(table.columns.items, `${source.name} copy`);
    const description = { ...describeColumn(source), name, caption: undefined, autoIncrement: false, allowNull: true };
    const copy = addColumn(table, description);
    for (const row of table.store.rowsIn(IN_TABLE)) copy.store.vector.set(row, source.store.vector.get(row));
    for (const [row, value] of source.store.originals) copy.store.originals.set(row, value);
    addExpressions(table, [description]);
    copy.allowNull = source.allowNull;
    copy.setOrdinal(source.ordinal + 1);
  },
});

/** A unique key on the column alone goes with it. Anything else that depends on it refuses the command. */
export const deleteColumn = defineCommand({
  input: z.object({ table: z.string(), column: z.string() }),
  label: () => 'Delete Column',
  run(set, input) {
    const table = set.tables.get(input.table);
    const column = table.columns.get(input.column);
    const own = table.constraints.uniqueOn([column]);
    if (own && table.columns.linksUsing(column).length === 0) table.constraints.remove(own);
    table.columns.remove(column);
  },
});
