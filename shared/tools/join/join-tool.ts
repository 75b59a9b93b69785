import { joinRows } from './join';
import { counted } from '../../values/wording';
import { field, type OtherTable, type ResolvedTable, type Situation } from '../parts/fields';
import { defineTool } from '../parts/tool';

export const joinTool = defineTool({
  name: 'join',
  menu: { label: 'Join…', group: 'tables' },
  title: 'Join {table}',
  undo: 'Join',
  worksOn: 'ordered rows',
  fields: {
    other: field.table({ label: 'Other table', propose: relatedTable, needs: 'Choose the table to join with.' }),
    on: field.pairs({
      label: 'Matching columns',
      of: 'other',
      propose: matchingColumns,
      needs: 'Choose the columns to match.',
      help: 'the columns to match; write left=right where their names differ',
    }),
    kind: field.choice(
      {
        inner: 'Those with a match (inner)',
        left: 'All of this table (left)',
        full: 'All of both (full)',
        anti: 'Those without a match (anti)',
      },
      { label: 'Rows to keep', help: 'anti gives the rows of FILE that have no match' },
    ),
  },
  verb: {
    help: 'join a table of FILE with one of OTHER',
    examples: [
      'orders.csv customers.csv --on CustomerID=Id --kind left',
      'shop.xml shop.xml --table Orders --table Customers --on CustomerID',
    ],
  },
  run({ table: left, rows }, { other, on, kind }) {
    const right = (other as ResolvedTable).table;
    const { table, repeatedRows, repetitions } = joinRows(rows, right, on, kind);
    const isOne = repeatedRows === 1;
    const multiplied =
      `The join has multiplied rows: ${counted(repeatedRows, 'row')} of ${left.name} ${isOne ? 'has' : 'have'} ` +
      `several matches in ${right.name}, and ${isOne ? 'becomes' : 'become'} ${counted(repetitions, 'row')}. ` +
      `A sum of a column of ${left.name} would count ${isOne ? 'it' : 'them'} more than once.`;
    return { result: table, notes: repeatedRows > 0 ? [multiplied] : [] };
  },
});

function relatedTable({ table: { name }, schema: { relations } }: Situation): OtherTable | undefined {
  const table =
    relations.find(({ childTable }) => childTable === name)?.parentTable ??
    relations.find(({ parentTable }) => parentTable === name)?.childTable;
  return table === undefined ? undefined : { table, isInFile: false };
}

/** The columns of a relation between the two tables, or else the first columns that have the same name. */
function matchingColumns({ table: left, other, schema }: Situation): [string, string][] {
  if (!other) return [];
  const { table: right, isInFile } = other;
  for (const { parentTable, parentColumns, childTable, childColumns } of schema.relations) {
    if (isInFile) break;
    if (childTable === left.name && parentTable === right.name)
      return childColumns.map((name, at) => [name, parentColumns[at]]);
    if (parentTable === left.name && childTable === right.name)
      return parentColumns.map((name, at) => [name, childColumns[at]]);
  }
  const shared = left.columns.find(({ name }) => right.columns.some((column) => column.name === name))?.name;
  return [[shared ?? left.columns[0].name, shared ?? right.columns.at(0)?.name ?? '']];
}
