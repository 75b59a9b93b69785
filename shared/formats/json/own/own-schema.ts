import * as z from 'zod';
import { ACCEPT_REJECT_RULES, MAPPING_TYPES, RULES } from '../../../model/arguments/options';
import type { ColumnDescription, Described, SetDescription } from '../../../model/transfer/description';
import { FileFormatError } from '../../../values/errors';
import { typeNamed, VALUE_TYPES } from '../../../values/type-list';
import { INT64 } from '../../../values/types/integers';
import { cellJson, cellValue } from './own-cells';
import { type Json, jsonText } from '../syntax/tree';

// Zod would otherwise compile its checks with `new Function`.
z.config({ jitless: true });

export const OWN_FORMAT = 'rowhouse';
export const OWN_VERSION = 1;

const names = z.array(z.string());
const described = {
  name: z.string(),
  properties: z.array(z.tuple([z.string(), z.string()])).optional(),
  annotations: z.record(z.string(), z.string()).optional(),
};
const flag = z.boolean().optional();
const whole = z
  .union([z.int(), z.string()])
  .transform((value) => INT64.parse(String(value)))
  .optional();

const COLUMN = z.strictObject({
  ...described,
  type: z.enum(VALUE_TYPES.map(({ name }) => name)),
  allowNull: flag,
  readOnly: flag,
  maxLength: z.int().optional(),
  default: z.unknown().optional(),
  autoIncrement: flag,
  seed: whole,
  step: whole,
  caption: z.string().optional(),
  mapping: z.enum(MAPPING_TYPES).optional(),
  expression: z.string().optional(),
});

const FOREIGN_KEY = z.strictObject({
  ...described,
  columns: names,
  parentTable: z.string(),
  parentColumns: names,
  deleteRule: z.enum(RULES).optional(),
  updateRule: z.enum(RULES).optional(),
  acceptRejectRule: z.enum(ACCEPT_REJECT_RULES).optional(),
});

const TABLE = z.strictObject({
  ...described,
  caseSensitive: flag,
  columns: z.array(COLUMN),
  uniques: z.array(z.strictObject({ ...described, columns: names, primary: flag })).default([]),
  foreignKeys: z.array(FOREIGN_KEY).default([]),
});

const RELATION = z.strictObject({
  ...described,
  parentTable: z.string(),
  parentColumns: names,
  childTable: z.string(),
  childColumns: names,
  nested: flag,
});

const SCHEMA = z.strictObject({
  ...described,
  namespace: z.string().optional(),
  caseSensitive: flag,
  enforceConstraints: flag,
  tables: z.array(TABLE),
  relations: z.array(RELATION).default([]),
});

export function parseOwnSchema(json: Json): SetDescription {
  const result = SCHEMA.safeParse(JSON.parse(jsonText(json)));
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw new FileFormatError(`In ${['schema', ...path].join('.')}: ${message}.`);
  }
  // Defaults are read from the exact tree, since JSON.parse has rounded any long number.
  const member = (value: Json, ...path: (string | number)[]): Json =>
    path.reduce(
      (inner, step) =>
        (Array.isArray(inner) ? inner[step as number] : (inner as Map<string, Json>).get(step as string)) ?? null,
      value,
    );
  const tables = result.data.tables.map((table, t) => ({
    ...table,
    columns: table.columns.map((column, c) => ({
      ...column,
      defaultValue: cellValue(member(json, 'tables', t, 'columns', c, 'default'), typeNamed(column.type)),
    })),
  }));
  return { ...result.data, tables };
}

/** The schema with each column, key and relation on a line of its own. */
export function ownSchemaText({ tables, relations, ...set }: SetDescription): string {
  const list = (name: string, lines: string[], indent: string): string[] =>
    lines.length === 0 ? [] : [`"${name}": [\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}]`];
  const members = (owner: Described): string[] =>
    Object.entries(owner).flatMap(([name, value]) =>
      value === undefined ? [] : `"${name}": ${JSON.stringify(value)}`,
    );
  const object = (lines: string[], indent: string): string =>
    `{\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}}`;
  const compact = (item: Described): string => JSON.stringify(item);

  const tableTexts = tables.map(({ columns, uniques, foreignKeys, ...table }) => {
    const indent = ' '.repeat(8);
    const columnList = columns.length > 0 ? list('columns', columns.map(columnText), indent) : ['"columns": []'];
    const keys = [
      ...list('uniques', uniques.map(compact), indent),
      ...list('foreignKeys', foreignKeys.map(compact), indent),
    ];
    return object([...members(table), ...columnList, ...keys], ' '.repeat(6));
  });
  const tableList = tables.length > 0 ? list('tables', tableTexts, '    ') : ['"tables": []'];
  return object([...members(set), ...tableList, ...list('relations', relations.map(compact), '    ')], '  ');
}

function columnText({ name, type, defaultValue, comparer: _comparer, ...rest }: ColumnDescription): string {
  const text = JSON.stringify({ name, type, ...rest }, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return defaultValue === undefined
    ? text
    : `${text.slice(0, -1)},"default":${cellJson(defaultValue, typeNamed(type))}}`;
}
