import { createHash } from 'node:crypto';
import * as z from 'zod';
import { parseExpression } from '../../../../shared/expression/syntax/parser';
import { referencesOf } from '../../../../shared/expression/syntax/tree';
import type { Loss } from '../../../../shared/formats/losses';
import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataSet } from '../../../../shared/model/data-set';
import { isRuleProperty, RULE_PROPERTIES } from '../../../../shared/model/schema/column-rules';
import type { ExtendedProperties } from '../../../../shared/model/schema/extended-properties';
import { SOURCE_NAME, type TableMapping } from '../mapping';

// What a fill made of a table's design depends on its rows too, so the database's catalog cannot tell what has been
// edited since. The fill therefore notes it, as short facts under the database's names, such as "default price": "0".

const DESIGN = 'Rowhouse_FilledDesign';
const TABLES = 'Rowhouse_FilledTables';
const VERSION = 1;
const DIGEST_LENGTH = 8;

type Facts = Record<string, string | undefined>;

/** Each setting of a column, as a text that is empty for the default. */
const COLUMN_SETTINGS: Record<string, { label: string; textOf(column: DataColumn): string }> = {
  default: {
    label: 'default',
    textOf: ({ defaultValue, valueType }) => (defaultValue === null ? '' : `=${valueType.format(defaultValue)}`),
  },
  rules: { label: 'rules', textOf: rulesDigest },
  required: { label: 'need for a value', textOf: ({ allowNull }) => (allowNull ? '' : 'yes') },
  length: { label: 'length limit', textOf: ({ maxLength }) => (maxLength < 0 ? '' : String(maxLength)) },
  readOnly: { label: 'read-only setting', textOf: ({ readOnly }) => (readOnly ? 'yes' : '') },
  numbering: {
    label: 'automatic numbering',
    textOf: (column) => (column.autoIncrement ? `${column.autoIncrementSeed} ${column.autoIncrementStep}` : ''),
  },
  caption: { label: 'caption', textOf: ({ settings }) => settings.caption ?? '' },
};

const LINK_LABELS: Record<string, string | undefined> = {
  key: 'key',
  foreignKey: 'foreign key on',
  relation: 'relation on',
};

/** Does the last `work` of a fill, which may also relate the tables that were there, and notes the design that results. */
export function recordDesignAfter(
  set: DataSet,
  known: readonly TableMapping[],
  fresh: readonly TableMapping[],
  work: () => void,
): void {
  const earlier = known.map(factsOf);
  work();
  known.forEach((mapping, at) => {
    const noted = notedFacts(mapping);
    const made = Object.entries(factsOf(mapping)).filter(([name, text]) => earlier[at][name] !== text);
    if (noted) store(mapping.table.extendedProperties, DESIGN, { ...noted, ...Object.fromEntries(made) });
  });
  for (const mapping of fresh) store(mapping.table.extendedProperties, DESIGN, factsOf(mapping));
  const names = new Set([...filledTables(set), ...fresh.map(({ source }) => source.name)]);
  store(set.extendedProperties, TABLES, [...names]);
}

/** The database's names of the tables that a set has been filled with. */
export function filledTables({ extendedProperties }: DataSet): string[] {
  return stored(extendedProperties, TABLES, z.array(z.string())) ?? [];
}

/** What a new database lacks of the one that the set was filled from. */
export function designLosses(set: DataSet): Loss[] {
  const what = 'any indexes, triggers, checks and column formulas of the original database';
  return filledTables(set).length > 0 ? [{ kind: 'unread', what }] : [];
}

/** The settings that have been edited since the fill, and the keys and relations that were changed or removed, as sentences. */
export function editedSettings(mapping: TableMapping): string[] {
  const noted = notedFacts(mapping);
  if (!noted) return [];
  const { table, columns } = mapping;
  const facts = factsOf(mapping);
  const isEdited = (name: string): boolean => facts[name] !== noted[name];
  const ofColumns = columns.flatMap(({ column, source }) =>
    Object.entries(COLUMN_SETTINGS)
      .filter(([setting]) => isEdited(`${setting} ${source.name}`))
      .map(([, { label }]) => `The change to the ${label} of ${column.path} is not written.`),
  );
  const ofLinks = Object.keys(noted)
    .filter(isEdited)
    .flatMap((name) => {
      const [kind, subject] = name.split(/ (.*)/s);
      const edit = facts[name] === undefined ? 'removal of' : 'change to';
      return LINK_LABELS[kind]
        ? `The ${edit} the ${LINK_LABELS[kind]} ${subject} of ${table.name} is not written.`
        : [];
    });
  const ofCase = isEdited('case') ? [`The change to how ${table.name} compares text is not written.`] : [];
  return [...ofColumns, ...ofLinks, ...ofCase];
}

function factsOf({ table, columns }: TableMapping): Facts {
  const facts: Facts = table.caseSensitive ? {} : { case: 'ignored' };
  for (const { column, source } of columns) {
    for (const [setting, { textOf }] of Object.entries(COLUMN_SETTINGS)) {
      const text = textOf(column);
      if (text !== '') facts[`${setting} ${source.name}`] = text;
    }
  }
  const namesOf = (key: readonly DataColumn[]): string => key.map(sourceName).join(', ');
  for (const key of table.constraints.uniques)
    facts[`key ${namesOf(key.columns)}`] = key.isPrimaryKey ? 'primary' : 'unique';
  for (const key of table.constraints.foreignKeys)
    facts[`foreignKey ${namesOf(key.columns)}`] = `${key.deleteRule} ${key.updateRule} ${key.acceptRejectRule}`;
  for (const { childColumns, name, nested } of table.parentRelations)
    facts[`relation ${namesOf(childColumns)}`] = nested ? `${name} nested` : name;
  return facts;
}

function sourceName(column: DataColumn): string {
  return column.extendedProperties.get(SOURCE_NAME) ?? column.name;
}

function rulesDigest(column: DataColumn): string {
  const rules = [...column.extendedProperties]
    .filter(([name]) => isRuleProperty(name))
    // Refuse is the default, so stating it is no edit.
    .filter(
      ([name, text]) =>
        !(text === 'Refuse' && (name === RULE_PROPERTIES.outOfRange || name === RULE_PROPERTIES.onFailure)),
    )
    .map(([name, text]) => [name, name === RULE_PROPERTIES.check ? checkInSourceNames(column) : text]);
  if (rules.length === 0) return '';
  return createHash('sha256').update(JSON.stringify(rules.sort())).digest('hex').slice(0, DIGEST_LENGTH);
}

/** Renaming a column rewrites the checks that read it, which is no edit of those checks. */
function checkInSourceNames({ rules, table }: DataColumn): string {
  let text = rules.check?.expression ?? '';
  const tree = parseExpression(text);
  if (!tree) return text;
  for (const { column: token } of referencesOf(tree).reverse()) {
    const column = table.columns.tryGet(token.text);
    if (column) text = text.slice(0, token.start) + sourceName(column) + text.slice(token.end);
  }
  return text;
}

/** Undefined for a table that an earlier release filled, or that was never filled. */
function notedFacts({ table }: TableMapping): Facts | undefined {
  return stored(table.extendedProperties, DESIGN, z.record(z.string(), z.string()));
}

function store(properties: ExtendedProperties, name: string, items: unknown): void {
  properties.set(name, JSON.stringify({ version: VERSION, items }));
}

/** Undefined unless the property has the expected shape, since a file may have anything in it. */
function stored<T>(properties: ExtendedProperties, name: string, schema: z.ZodType<T>): T | undefined {
  try {
    const record = z.object({ version: z.literal(VERSION), items: z.unknown() });
    return schema.parse(record.parse(JSON.parse(properties.get(name) ?? 'null')).items);
  } catch {
    return undefined;
  }
}
