import type { DataColumn } from '../../model/data-column';
import type { DataRelation } from '../../model/data-relation';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import type { TypeName } from '../../values/value-type';

const TYPES: Readonly<Record<TypeName, string>> = {
  ...{ String: 'string', Char: 'string', Guid: 'string', Boolean: 'boolean', 'Byte[]': 'Uint8Array' },
  ...{ Byte: 'number', SByte: 'number', Int16: 'number', UInt16: 'number', Int32: 'number', UInt32: 'number' },
  ...{ Int64: 'bigint', UInt64: 'bigint', Single: 'number', Double: 'number' },
  ...{ Decimal: 'rowhouse.Decimal', DateTime: 'rowhouse.DateTime', DateTimeOffset: 'rowhouse.DateTimeOffset' },
  ...{ TimeSpan: 'rowhouse.TimeSpan', Object: 'rowhouse.Value' },
};

/** A module with a type for each table's rows, a function that checks a set and gives it its type, and the relations. */
export function typeScriptOf(set: DataSet): string {
  const taken = new Set<string>();
  const free = (wanted: string): string => {
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = wanted + number;
    taken.add(name);
    return name;
  };
  const setName = identifier(set.name);
  const tablesType = free(`${setName}Tables`);
  const checker = free(`as${setName}`);
  const rowTypes = new Map(set.tables.items.map((table) => [table, free(`${identifier(table.name)}Row`)]));
  const rowOf = (table: DataTable): string => `rowhouse.DataRow<${rowTypes.get(table)}>`;
  const member = (column: DataColumn): string =>
    `${column.readOnly ? 'readonly ' : ''}${key(column.name)}: ${TYPES[column.dataType]}${mayBeNull(column) ? ' | null' : ''};`;
  const shapeOf = ({ name, columns }: DataTable): string =>
    `${literalKey(name)}: { ${columns.items.map((one) => `${literalKey(one.name)}: '${one.dataType}${mayBeNull(one) ? '?' : ''}'`).join(', ')} },`;
  const endsOf = ({ name, parentTable, childTable }: DataRelation): string =>
    `${literalKey(name)}: [${text(parentTable.name)}, ${text(childTable.name)}],`;
  const waysOf = ({ name, parentTable, childTable }: DataRelation): string[] =>
    block(`${literalKey(name)}: {`, '},', [
      `children: (row: ${rowOf(parentTable)}) => row.getChildRows<${rowTypes.get(childTable)}>(${text(name)}),`,
      `parent: (row: ${rowOf(childTable)}) => row.getParentRow<${rowTypes.get(parentTable)}>(${text(name)}),`,
    ]);
  const parts = [
    ['// Written by `rowhouse types`.', "import * as rowhouse from 'rowhouse';"],
    ...Array.from(rowTypes, ([table, type]) =>
      block(`export interface ${type} {`, '}', table.columns.items.map(member)),
    ),
    block(
      `export interface ${tablesType} {`,
      '}',
      Array.from(rowTypes, ([{ name }, type]) => `${key(name)}: ${type};`),
    ),
    [
      '/** Throws unless the set has these tables, columns and relations. */',
      ...block(
        `export function ${checker}(set: rowhouse.DataSet): rowhouse.DataSet<${tablesType}> {`,
        '}',
        block(`return rowhouse.checkedAs<${tablesType}>(set, {`, '} as const);', [
          ...block('tables: {', '},', set.tables.items.map(shapeOf)),
          ...block('relations: {', '},', set.relations.items.map(endsOf)),
        ]),
      ),
    ],
    ...(set.relations.count > 0
      ? [block('export const relations = {', '};', set.relations.items.flatMap(waysOf))]
      : []),
  ];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}

function mayBeNull({ allowNull, isComputed }: DataColumn): boolean {
  return allowNull || isComputed;
}

function block(open: string, close: string, lines: readonly string[]): string[] {
  return [open, ...lines.map((line) => `  ${line}`), close];
}

function identifier(name: string): string {
  const words = name.match(/[\p{L}\p{Nd}]+/gu) ?? [];
  return words
    .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
    .join('')
    .replace(/^(?!\p{L})/u, '_');
}

function text(name: string): string {
  return JSON.stringify(name);
}

function key(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : text(name);
}

/** In an object literal, a plain `__proto__` would set the prototype. */
function literalKey(name: string): string {
  return name === '__proto__' ? `[${text(name)}]` : key(name);
}
