import { IdList } from '../../storage/ordering/id-list';
import { firstWhere, sameItems } from '../../storage/lists';
import { compareValues } from '../../storage/vectors/vector';
import { ArgumentError, unlessRefused } from '../../values/errors';
import type { Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import type { ColumnRef, DataRow } from '../data-row';
import { DataTable } from '../data-table';
import { listOf, oneOf } from '../arguments/options';
import { projectTable } from '../transfer/project';
import { LiveQuery, stampOf } from './live-query';
import { entryId, entryValue, queryEntries, versionMasks, type ViewRowStates } from './select';
import { sortColumns, TableQuery } from './table-query';
import { DETACHED, type StoredVersion } from '../../storage/row-state';
import { optionalText, requireInstance } from '../../values/arguments';
import type { DataRelation } from '../data-relation';
import { Listeners } from '../events';
import type { AnyRow } from '../typed-rows';
import { DataRowView } from './data-row-view';
import { type ListChangedEvent, listEvent, ListSnapshot } from './list-changes';

interface Settings {
  readonly rowFilter: string;
  readonly sort: string;
  readonly rowStateFilter: ViewRowStates;
  /** Of a child view. */
  readonly parent?: { readonly row: DataRow; readonly relation: DataRelation };
}

/**
 * A filtered and sorted view of a table that follows its changes.
 * @example const view = new DataView(orders, 'Qty > 5', 'Item'); view.findRows('Chai')
 */
export class DataView<Row = AnyRow> implements Iterable<DataRowView<Row>> {
  readonly table: DataTable<Row>;
  allowNew = true;
  allowEdit = true;
  allowDelete = true;
  private added: DataRow<Row> | null = null;
  private settings: Settings;
  private entries: () => IdList;
  private readonly rowViews = {
    Current: new WeakMap<object, DataRowView<Row>>(),
    Original: new WeakMap<object, DataRowView<Row>>(),
  };
  private readonly listeners = new Listeners<{ listChanged: ListChangedEvent }>();
  /** Only while someone listens. */
  private seen: ListSnapshot | undefined;

  constructor(
    table: DataTable<Row>,
    rowFilter: string | null = '',
    sort: string | null = '',
    rowStateFilter: ViewRowStates = 'CurrentRows',
  ) {
    this.table = requireInstance(table, DataTable, 'DataTable');
    this.settings = {
      rowFilter: optionalText(rowFilter, 'A filter'),
      sort: optionalText(sort, 'A sort'),
      rowStateFilter,
    };
    this.entries = liveEntries(table.typed(), this.settings);
  }

  /** @internal The row of `addNew`, which is shown last until it is cancelled or in the table. */
  get draft(): DataRow<Row> | null {
    if (this.added?.storedState !== DETACHED) this.added = null;
    return this.added;
  }

  get rowFilter(): string {
    return this.settings.rowFilter;
  }

  set rowFilter(rowFilter: string | null) {
    this.change({ rowFilter: optionalText(rowFilter, 'A filter') });
  }

  get sort(): string {
    return this.settings.sort;
  }

  set sort(sort: string | null) {
    this.change({ sort: optionalText(sort, 'A sort') });
  }

  get rowStateFilter(): ViewRowStates {
    return this.settings.rowStateFilter;
  }

  set rowStateFilter(rowStateFilter: ViewRowStates) {
    this.change({ rowStateFilter });
  }

  get count(): number {
    return this.entries().length + Number(this.draft !== null);
  }

  get(position: number): DataRowView<Row> {
    const entries = this.entries();
    if (this.draft && position === entries.length) return this.rowViewOf(this.draft, 'Current');
    if (!Number.isInteger(position) || position < 0 || position >= entries.length)
      throw new ArgumentError(`The view has ${counted(this.count, 'row')}, and none at position ${String(position)}.`);
    return this.viewOf(entries.at(position));
  }

  /** A row that is shown last, and goes into the table at its `endEdit` or the next `addNew`. */
  addNew(): DataRowView<Row> {
    if (!this.allowNew) throw new ArgumentError('The view does not allow new rows.');
    if (this.draft) this.finishDraft(true);
    const row = this.table.newRow();
    const { parent } = this.settings;
    if (parent) row.setParentRow(parent.row, parent.relation);
    this.added = row;
    this.listeners.emit('listChanged', listEvent('ItemAdded', this.count - 1));
    return this.rowViewOf(row, 'Current');
  }

  delete(position: number): void {
    this.get(position).delete();
  }

  /** Raised once each change is complete, and also for an undo. Returns the function that stops listening. */
  on(name: 'listChanged', listener: (event: ListChangedEvent) => void): () => void {
    const stop = this.listeners.add(oneOf(['listChanged'], name, 'An event'), listener);
    this.seen ??= this.snapshot();
    this.table.workspace.journal.watchers.add(this.watcher);
    return () => {
      stop();
      if (this.listeners.has('listChanged')) return;
      this.seen = undefined;
      this.table.workspace.journal.watchers.delete(this.watcher);
    };
  }

  /** The position of the first row with these values in the sort columns, or -1. */
  find(key: Value | readonly Value[]): number {
    const [start, end] = this.span(key);
    return start < end ? start : -1;
  }

  findRows(key: Value | readonly Value[]): DataRowView<Row>[] {
    return Array.from(this.entries().subarray(...this.span(key)), (entry) => this.viewOf(entry));
  }

  /** A new table of the view's rows, as Added, with these columns or all. Computed values become stored ones. */
  toTable(distinct?: boolean, columns?: readonly ColumnRef[]): DataTable;
  toTable(distinct: boolean, ...columns: string[]): DataTable;
  toTable(name: string, distinct?: boolean, ...columns: (string | readonly string[])[]): DataTable;
  toTable(...given: unknown[]): DataTable {
    const [name, distinct, ...rest] = typeof given[0] === 'string' ? given : [this.table.name, ...given];
    const chosen = rest
      .flat()
      .flatMap((column) => (column === undefined ? [] : this.table.columns.get(column as ColumnRef)));
    const table = projectTable(
      this.table.typed(),
      this.entries().ids,
      chosen.length > 0 ? chosen : this.table.columns.items,
      !!distinct,
    );
    table.name = name as string;
    return table;
  }

  toJSON(): Record<string, unknown>[] {
    return Array.from(this, (row) => row.toJSON());
  }

  *[Symbol.iterator](): Iterator<DataRowView<Row>> {
    for (const entry of this.entries().ids.slice()) yield this.viewOf(entry);
    if (this.draft) yield this.rowViewOf(this.draft, 'Current');
  }

  /** @internal */
  finishDraft(isKept: boolean): void {
    const { draft, seen } = this;
    const place = this.count - 1;
    // Its own event is told below, since the row has been in the list already.
    this.added = null;
    this.seen = undefined;
    try {
      if (isKept && draft?.storedState === DETACHED) this.table.rows.add(draft);
    } catch (error) {
      this.added = draft;
      this.seen = seen;
      throw error;
    }
    this.seen = seen && this.snapshot();
    const change = this.seen && seen?.changeTo(this.seen);
    const isMoved = change?.listChangedType === 'ItemAdded' && change.newIndex !== place;
    const own = !change
      ? listEvent('ItemDeleted', place)
      : isMoved
        ? listEvent('ItemMoved', change.newIndex, place)
        : listEvent('ItemChanged', place);
    this.listeners.emit('listChanged', change?.listChangedType === 'Reset' ? change : own);
  }

  /** @internal */
  childView<Child>(row: DataRow, which: DataRelation | string): DataView<Child> {
    const relation = row.relationAt(which, 'parentTable');
    const view = new DataView(relation.childTable.typed<Child>(), '', '', 'None');
    view.change({ parent: { row, relation }, rowStateFilter: 'CurrentRows' });
    return view;
  }

  /** @internal The rows that it shows in their current version. */
  currentIds(): Int32Array {
    return this.entries().ids.filter((entry) => entry >= 0);
  }

  private change(changed: Partial<Settings>): void {
    const settings = { ...this.settings, ...changed };
    // As in .NET, where programs set the sort before each `find`.
    if (sameItems(Object.values(settings), Object.values(this.settings))) return;
    this.entries = liveEntries(this.table.typed(), settings);
    this.settings = settings;
    this.seen &&= this.snapshot();
    this.listeners.emit('listChanged', listEvent('Reset'));
  }

  private snapshot(): ListSnapshot {
    return new ListSnapshot(this.table.typed(), this.entries());
  }

  private readonly watcher = (): void => {
    const { seen } = this;
    if (!seen) return;
    // A view whose column has gone says so when it is read, and not to whoever removed that.
    const now = unlessRefused(() => this.snapshot());
    this.seen = now ?? seen;
    const change = now ? seen.changeTo(now) : listEvent('Reset');
    if (change) this.listeners.emit('listChanged', change);
  };

  private viewOf(entry: number): DataRowView<Row> {
    return this.rowViewOf(this.table.rowWithId(entryId(entry)).typed(), entry < 0 ? 'Original' : 'Current');
  }

  private rowViewOf(row: DataRow<Row>, version: 'Current' | 'Original'): DataRowView<Row> {
    const known = this.rowViews[version];
    if (!known.has(row)) known.set(row, new DataRowView(row, version, this));
    return known.get(row) as DataRowView<Row>;
  }

  private span(key: Value | readonly Value[]): [start: number, end: number] {
    const sort = sortColumns(this.table.typed(), this.sort);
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
          entryValue(column, entries.at(position)),
          values[at],
          this.table.store.collation,
        );
        return result || (descending ? -own : own);
      }, 0);
    return [firstWhere(entries.length, (at) => order(at) >= 0), firstWhere(entries.length, (at) => order(at) > 0)];
  }
}

/** Runs the query once at the start, so that a bad filter or sort is refused where it is set. */
function liveEntries(table: DataTable, { rowFilter, sort, rowStateFilter, parent }: Settings): () => IdList {
  const { current, original } = versionMasks(rowStateFilter);
  const live = new LiveQuery(table, () => new TableQuery(table, rowFilter, sortColumns(table, sort), current));
  let known: { stamp: string; entries: IdList } | undefined;
  const entries = (): IdList => {
    if (original === 0 && !parent) return live.rows();
    const stamp = stampOf(table, table.workspace.tables());
    if (known?.stamp !== stamp)
      known = {
        stamp,
        entries: new IdList(
          queryEntries(table, rowFilter, sortColumns(table, sort), rowStateFilter, parent && childrenOf(parent)),
        ),
      };
    return known.entries;
  };
  entries();
  return entries;
}

function childrenOf({
  row,
  relation: { link },
}: NonNullable<Settings['parent']>): (version: StoredVersion) => number[] {
  return (version) =>
    row.hasVersion('Default')
      ? link.child.rowsWith(
          link.parent.read((column) => row.get(column)),
          version,
        )
      : [];
}
