import { firstWhere } from '../../storage/lists';
import { compareValues } from '../../storage/vectors/vector';
import { ArgumentError } from '../../values/errors';
import type { Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import type { ColumnRef, DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import { listOf } from '../options';
import { projectTable } from '../transfer/project';
import { LiveQuery, stampOf } from './live-query';
import { entryId, entryValue, queryEntries, versionMasks, type ViewRowStates } from './select';
import { sortColumns, TableQuery } from './table-query';

/** A row in the version in which a view shows it. */
export class DataRowView {
  constructor(
    readonly row: DataRow,
    readonly rowVersion: 'Current' | 'Original',
  ) {}

  get(column: ColumnRef): Value {
    return this.row.get(column, this.rowVersion);
  }

  set(column: ColumnRef, value: Value): void {
    this.row.set(column, value);
  }
}

interface Settings {
  readonly rowFilter: string;
  readonly sort: string;
  readonly rowStateFilter: ViewRowStates;
}

/**
 * A filtered and sorted view of a table that follows its changes.
 * @example const view = new DataView(orders, 'Qty > 5', 'Item'); view.findRows('Chai')
 */
export class DataView implements Iterable<DataRowView> {
  private settings: Settings;
  private entries: () => Int32Array;

  constructor(
    readonly table: DataTable,
    rowFilter = '',
    sort = '',
    rowStateFilter: ViewRowStates = 'CurrentRows',
  ) {
    this.settings = { rowFilter, sort, rowStateFilter };
    this.entries = liveEntries(table, this.settings);
  }

  get rowFilter(): string {
    return this.settings.rowFilter;
  }

  set rowFilter(rowFilter: string) {
    this.change({ rowFilter });
  }

  get sort(): string {
    return this.settings.sort;
  }

  set sort(sort: string) {
    this.change({ sort });
  }

  get rowStateFilter(): ViewRowStates {
    return this.settings.rowStateFilter;
  }

  set rowStateFilter(rowStateFilter: ViewRowStates) {
    this.change({ rowStateFilter });
  }

  get count(): number {
    return this.entries().length;
  }

  get(position: number): DataRowView {
    const entry = this.entries()[position] as number | undefined;
    if (entry === undefined)
      throw new ArgumentError(`The view has ${counted(this.count, 'row')}, and none at position ${position}.`);
    return this.viewOf(entry);
  }

  /** The position of the first row with these values in the sort columns, or -1. */
  find(key: Value | readonly Value[]): number {
    const [start, end] = this.span(key);
    return start < end ? start : -1;
  }

  findRows(key: Value | readonly Value[]): DataRowView[] {
    return Array.from(this.entries().subarray(...this.span(key)), (entry) => this.viewOf(entry));
  }

  /** A new table of the view's rows, as Added, with these columns or all. Computed values become stored ones. */
  toTable(distinct = false, columns: readonly ColumnRef[] = []): DataTable {
    const chosen =
      columns.length > 0 ? columns.map((column) => this.table.columns.get(column)) : this.table.columns.items;
    return projectTable(this.table, this.entries(), chosen, distinct);
  }

  *[Symbol.iterator](): Iterator<DataRowView> {
    for (const entry of this.entries()) yield this.viewOf(entry);
  }

  /** @internal The rows that it shows in their current version. */
  currentIds(): Int32Array {
    return this.entries().filter((entry) => entry >= 0);
  }

  private change(changed: Partial<Settings>): void {
    const settings = { ...this.settings, ...changed };
    this.entries = liveEntries(this.table, settings);
    this.settings = settings;
  }

  private viewOf(entry: number): DataRowView {
    return new DataRowView(this.table.rowWithId(entryId(entry)), entry < 0 ? 'Original' : 'Current');
  }

  private span(key: Value | readonly Value[]): [start: number, end: number] {
    const sort = sortColumns(this.table, this.sort);
    const given = listOf<Value>(key);
    if (sort.length === 0) throw new ArgumentError('A view finds rows by its sort columns, so it needs a sort.');
    if (given.length !== sort.length)
      throw new ArgumentError(`The view is sorted on ${counted(sort.length, 'column')}, not ${given.length}.`);
    const values = sort.map(({ column }, at) => column.convert(given[at]));
    const entries = this.entries();
    const order = (position: number): number =>
      sort.reduce((result, { column, descending }, at) => {
        const own = compareValues(
          column.valueType,
          entryValue(column, entries[position]),
          values[at],
          this.table.store.collation,
        );
        return result || (descending ? -own : own);
      }, 0);
    return [firstWhere(entries.length, (at) => order(at) >= 0), firstWhere(entries.length, (at) => order(at) > 0)];
  }
}

/** Runs the query once at the start, so that a bad filter or sort is refused where it is set. */
function liveEntries(table: DataTable, { rowFilter, sort, rowStateFilter }: Settings): () => Int32Array {
  const { current, original } = versionMasks(rowStateFilter);
  const live = new LiveQuery(table, () => new TableQuery(table, rowFilter, sortColumns(table, sort), current));
  let known: { stamp: string; entries: Int32Array } | undefined;
  const entries = (): Int32Array => {
    if (original === 0) return live.rows();
    const stamp = stampOf(table, table.workspace.tables());
    if (known?.stamp !== stamp)
      known = { stamp, entries: queryEntries(table, rowFilter, sortColumns(table, sort), rowStateFilter) };
    return known.entries;
  };
  entries();
  return entries;
}
