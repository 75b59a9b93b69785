import type { DataColumn } from '../../shared/model/data-column';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import { HAS_CURRENT } from '../../shared/storage/row-state';
import { ArgumentError } from '../../shared/values/errors';
import { quoted } from '../../shared/values/wording';
import { quoteIdentifier } from '../database/adapter/sql';
import { planFor } from './column-plan';
import { copyRows } from './copy-rows';
import type { ColumnToCopy } from './fill-chunk';
import type { Duck, Progress } from './duck';

interface Copy {
  readonly name: string;
  /** Changes whenever the table must be copied again. Undefined while the copy is half made. */
  signature?: string;
  /** What could not be copied exactly, by the name of the column. */
  readonly notes: Map<string, string[]>;
}

/** In a data set a space at the end, the width of a letter and its kind of kana never count. DuckDB has no such collation. */
const MAY_COMPARE_OTHERWISE = / $|[^ -~]/;

/** The tables of a set that DuckDB has been given. */
export class TableCopies {
  private readonly copies = new Map<DataTable, Copy>();

  constructor(
    private readonly duck: Duck,
    private readonly set: DataSet,
  ) {}

  has(table: DataTable): boolean {
    return this.copies.has(table);
  }

  async dropStale(): Promise<void> {
    for (const [table, { name, signature }] of this.copies) {
      if (table.dataSet === this.set && signature === this.signatureOf(table)) continue;
      await this.duck.connection.run(`DROP TABLE IF EXISTS ${quoteIdentifier(name)}`);
      this.copies.delete(table);
    }
  }

  async copy(table: DataTable, onProgress: Progress): Promise<void> {
    if (this.has(table)) return;
    refuseLookalikes(table, this.set.tables.items);
    for (const column of table.columns) refuseLookalikes(column, table.columns.items);
    if (table.columns.count === 0) throw new ArgumentError(`${table.name} has no columns.`);
    const copy: Copy = { name: table.name, notes: new Map() };
    this.copies.set(table, copy);
    const rows = table.store.rowsIn(HAS_CURRENT);
    const columns = table.columns.items.map((column): ColumnToCopy => {
      const { name, store } = column;
      const plan = planFor(column, rows, 'SQL');
      const { respelt, notes } = textFindings(column, rows);
      copy.notes.set(name, [...plan.notes, ...notes]);
      return {
        name,
        plan,
        collation: this.collationOf(table),
        vector: store.vector,
        respelt: respelt.size > 0 ? respelt : undefined,
      };
    });
    await copyRows(this.duck, table.name, columns, rows, onProgress);
    copy.signature = this.signatureOf(table);
  }

  /** The notes on the columns that a query may touch. */
  notesFor(sql: string): string[] {
    const text = sql.toLowerCase();
    const takesAll = /(?<!\()\*\s*(,|from|exclude|replace)|^\s*(from|table|summarize)\b|\bcolumns\(/.test(text);
    return [...this.copies.values()]
      .filter(({ name }) => text.includes(name.toLowerCase()))
      .flatMap(({ notes }) =>
        [...notes].flatMap(([column, all]) => (takesAll || text.includes(column.toLowerCase()) ? all : [])),
      );
  }

  private collationOf({ caseSensitive }: DataTable): string | undefined {
    if (!caseSensitive) return 'nocase.en';
    // Two collations cannot meet in one comparison.
    return this.set.tables.items.every((other) => other.caseSensitive) ? 'en' : undefined;
  }

  private signatureOf(table: DataTable): string {
    const parents = table.parentRelations.filter(({ childColumns }) => childColumns.some(isText));
    return JSON.stringify([
      table.name,
      table.store.changes.revision,
      this.collationOf(table),
      table.columns.items.map(({ name, dataType, expression }) => [name, dataType, expression]),
      parents.map(({ name, parentTable }) => [name, parentTable.store.changes.revision]),
    ]);
  }
}

function isText({ dataType }: DataColumn): boolean {
  return dataType === 'String';
}

function refuseLookalikes(item: { name: string }, all: readonly { name: string }[]): void {
  const twin = all.find(
    (other) =>
      other !== item && other.name.length === item.name.length && other.name.toLowerCase() === item.name.toLowerCase(),
  );
  if (twin)
    throw new ArgumentError(`SQL cannot tell ${quoted(item.name)} from ${quoted(twin.name)}. Rename one of them.`);
}

/** A child's key gets its parent's spelling where only this table's way of comparing would match them. */
function textFindings(column: DataColumn, rows: Int32Array): { respelt: Map<number, string>; notes: string[] } {
  const respelt = new Map<number, string>();
  if (!isText(column)) return { respelt, notes: [] };
  const has = ({ store }: DataColumn, among: Int32Array, pattern: RegExp): boolean =>
    among.some((row) => pattern.test((store.vector.get(row) as string | null) ?? ''));
  for (const { link, childColumns, parentColumns } of column.table.parentRelations) {
    const above = parentColumns[childColumns.indexOf(column)] as DataColumn | undefined;
    if (!above) continue;
    if (
      !has(column, rows, MAY_COMPARE_OTHERWISE) &&
      !has(above, above.table.store.rowsIn(HAS_CURRENT), MAY_COMPARE_OTHERWISE)
    )
      continue;
    for (const row of rows) {
      const [parent] = link.parentsOf(row) as (number | undefined)[];
      const text = parent === undefined ? null : (above.store.vector.get(parent) as string);
      if (text !== null && text.toLowerCase() !== (column.store.vector.get(row) as string).toLowerCase())
        respelt.set(row, text);
    }
  }
  if (respelt.size > 0)
    return {
      respelt,
      notes: [`Some keys in ${column.path} are spelt as their parents are, so that a join finds them.`],
    };
  return {
    respelt,
    notes: has(column, rows, / $/)
      ? [`${column.path} has spaces at the end of some texts, which count in SQL. Compare its rtrim().`]
      : [],
  };
}
