import { quoteName } from '../../shared/expression/syntax/quoting';
import {
  type ColumnInfo,
  isNumber,
  type SchemaInfo,
  type TableInfo,
} from '../../shared/protocol/messages/document-state';
import {
  DEFAULT_SUMMARY,
  type Summary,
  type SummaryField,
  type SummaryValue,
} from '../../shared/pages/summaries/definition';
import { isNamedAsKey, nameBeside } from '../../shared/values/names';
import { pathsFrom, startAt } from '../expression/paths';
import { isDate } from '../state/format-choices';

/** A column of a summary's table, or of one above it. */
export interface FieldChoice {
  readonly label: string;
  readonly expression: string;
  readonly column: ColumnInfo;
  /** The field can be added up: a number that identifies nothing. */
  readonly isAmount: boolean;
}

export function fieldChoices(table: TableInfo, schema: SchemaInfo): FieldChoice[] {
  const paths = [startAt(table.name), ...pathsFrom({ ...startAt(table.name), hasGoneUp: true }, schema)];
  return paths.flatMap(({ table: name, text }) => {
    const keys = schema.relations.flatMap(({ childTable, childColumns }) => (childTable === name ? childColumns : []));
    const isReachedTwice = paths.filter((other) => other.table === name).length > 1;
    const owner = !text ? '' : `${name}${isReachedTwice ? ` by ${/\(([^(]*)\)\.$/.exec(text)?.[1]}` : ''} › `;
    return (schema.tables.find((one) => one.name === name)?.columns ?? [])
      .filter(({ type, mapping }) => type !== 'Byte[]' && mapping !== 'Hidden')
      .map((column) => ({
        label: owner + (column.caption || column.name),
        expression: text + quoteName(column.name),
        column,
        isAmount: isNumber(column) && !column.isKey && !keys.includes(column.name) && !isNamedAsKey(column.name),
      }));
  });
}

/** Dates go down the page by month, and across it by year. */
export function proposedField({ expression, column }: FieldChoice, side: 'rows' | 'columns'): SummaryField {
  return isDate(column) ? { expression, period: side === 'rows' ? 'month' : 'year' } : { expression };
}

export function proposedValue({ expression, isAmount, column }: FieldChoice): SummaryValue {
  return {
    expression,
    total: isAmount || column.type === 'TimeSpan' ? 'Sum' : isDate(column) ? 'Max' : 'DistinctCount',
  };
}

/** The proposal adds up what the table is most likely about: an amount, or price times quantity. Otherwise it counts. */
export function proposedSummary(table: TableInfo, schema: SchemaInfo): Summary {
  const amounts = fieldChoices(table, schema).filter(
    ({ isAmount, column }) => isAmount && table.columns.includes(column),
  );
  const [amount, price, quantity] = [/total|amount|revenue|sales/i, /price/i, /quantity|qty/i].map(
    (pattern) => amounts.find(({ column }) => pattern.test(column.name))?.expression,
  );
  const value: SummaryValue = amount
    ? { expression: amount, total: 'Sum' }
    : price && quantity
      ? { expression: `${price} * ${quantity}`, total: 'Sum', label: 'Amount' }
      : DEFAULT_SUMMARY.values[0];
  const summary = { ...DEFAULT_SUMMARY, table: table.name, values: [value] };
  return { ...summary, name: nameBeside(schema.summaries, fittingName(summary, schema)) };
}

/** A summary that has not been named by hand is named after its fields as they change. */
export function changedSummary(summary: Summary, changes: Partial<Summary>, schema: SchemaInfo): Summary {
  const changed = { ...summary, ...changes };
  const [before, after] = [summary, changed].map((one) => fittingName(one, schema));
  const isOwn = summary.name !== before && summary.name.replace(/_\d+$/, '') !== before;
  const others = schema.summaries.filter(({ name }) => name !== summary.name);
  return { ...changed, name: isOwn || before === after ? summary.name : nameBeside(others, after) };
}

function fittingName({ table: name, rows, columns, values }: Summary, schema: SchemaInfo): string {
  const table = schema.tables.find((one) => one.name === name);
  const choices = table ? fieldChoices(table, schema) : [];
  const wordFor = ({ expression, label, period }: SummaryField): string => {
    const parts = choices.find((one) => one.expression === expression)?.label.split(' › ') ?? [expression];
    return label ?? period ?? (/^(name|title)$/i.test(parts.at(-1) ?? '') ? parts[0] : (parts.at(-1) as string));
  };
  const fields = [...rows, ...columns].slice(0, 2).map(wordFor);
  return fields.length === 0 ? `Summary of ${name}` : `${wordFor(values[0]) || name} by ${fields.join(' and ')}`;
}
