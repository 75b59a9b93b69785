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
  /** Set for a child view. */
  readonly parent?: { readonly row: DataRow; readonly relation: DataRelation };
}

/**
 * A filtered and sorted view of a table that follows its changes.
 * @example const view = new DataView(orders, 'Qty > 5', 'Item'); view.findRows('Chai')
 */
export class DataView<Row = AnyRow> implements Iterable<DataRowView<Row>> {
  readonly table: DataTable<Row>;
  /** Whether `addNew` is allowed. */
  allowNew = true;
  /** Whether rows may be edited through the view. */
  allowEdit = true;
  /** Whether rows may be deleted through the view. */
  allowDelete = true;
  private added: DataRow<Row> | null = null;
  private settings: Settings;
  private entries: () => IdList;
  private readonly rowViews = {
    Current: new WeakMap<object, DataRowView<Row>>(),
    Original: new WeakMap<object, DataRowView<Row>>(),
  };
  private readonly listeners = new Listeners<{ listChanged: ListChangedEvent }>();
  /** What the view showed at the last event. It is kept only while there are listeners. */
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

  /** The condition that rows must pass, such as `Qty > 5`. Empty text passes all rows. */
  get rowFilter(): string {
    return this.settings.rowFilter;
  }

  set rowFilter(rowFilter: string | null) {
    this.change({ rowFilter: optionalText(rowFilter, 'A filter') });
  }

  /** The sort order, such as `Day DESC, Item`. Empty text keeps table order. */
  get sort(): string {
    return this.settings.sort;
  }

  set sort(sort: string | null) {
    this.change({ sort: optionalText(sort, 'A sort') });
  }

  /** Which row states the view shows, and in which version. */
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

  /** Starts a new row, which the view shows last. It goes into the table at its `endEdit` or at the next `addNew`. */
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

  /**
   * Listens for changes to the view's rows. The event follows each complete change, and each undo. Returns a function
   * that stops listening.
   */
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

  /** The rows with these values in the sort columns. */
  findRows(key: Value | readonly Value[]): DataRowView<Row>[] {
    return Array.from(this.entries().subarray(...this.span(key)), (entry) => this.viewOf(entry));
  }

  /**
   * Copies the view's rows into a new table, as Added rows, with the given columns or all. Computed columns become
   * stored ones. With `distinct`, repeated rows are left out.
   */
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
  finishDraft(shouldAdd: boolean): void {
    const { draft, seen } = this;
    const place = this.count - 1;
    // The usual ItemAdded is suppressed, since the row was in the list already. The right event is raised below.
    this.added = null;
    this.seen = undefined;
    try {
      if (shouldAdd && draft?.storedState === DETACHED) this.table.rows.add(draft);
    } catch (error) {
      this.added = draft;
      this.seen = seen;
      throw error;
    }
    this.seen = seen && this.snapshot();
    const change = this.seen && seen?.changeTo(this.seen);
    let event = listEvent('ItemChanged', place);
    if (!change) event = listEvent('ItemDeleted', place);
    else if (change.listChangedType === 'Reset') event = change;
    else if (change.listChangedType === 'ItemAdded' && change.newIndex !== place)
      event = listEvent('ItemMoved', change.newIndex, place);
    this.listeners.emit('listChanged', event);
  }

  /** @internal */
  childView<Child>(row: DataRow, which: DataRelation | string): DataView<Child> {
    const relation = row.relationAt(which, 'parentTable');
    const view = new DataView(relation.childTable.typed<Child>(), '', '', 'None');
    view.change({ parent: { row, relation }, rowStateFilter: 'CurrentRows' });
    return view;
  }

  /** @internal The ids of the rows that the view shows in their current version. */
  currentIds(): Int32Array {
    return this.entries().ids.filter((entry) => entry >= 0);
  }

  private change(changed: Partial<Settings>): void {
    const settings = { ...this.settings, ...changed };
    // Setting the same values again must be free, since .NET programs set the sort before each `find`.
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
    // A view whose column was removed throws when it is next read, and not at the code that removed the column.
    const now = unlessRefused(() => this.snapshot());
    this.seen = now ?? seen;
    const change = now ? seen.changeTo(now) : listEvent('Reset');
    if (change) this.listeners.emit('listChanged', change);
  };

  private viewOf(entry: number): DataRowView<Row> {
    return this.rowViewOf(this.table.rowWithId(entryId(entry)).typed(), entry < 0 ? 'Original' : 'Current');
  }

  private rowViewOf(row: DataRow<Row>, version: 'Current' | 'Original'): DataRowView<Row> {
    const cache = this.rowViews[version];
    if (!cache.has(row)) cache.set(row, new DataRowView(row, version, this));
    return cache.get(row) as DataRowView<Row>;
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
        const byColumn = compareValues(
          column.valueType,
          entryValue(column, entries.at(position)),
          values[at],
          this.table.store.collation,
        );
        return result || (descending ? -byColumn : byColumn);
      }, 0);
    return [firstWhere(entries.length, (at) => order(at) >= 0), firstWhere(entries.length, (at) => order(at) > 0)];
  }
}

/** Runs the query once at the start, so that a bad filter or sort is refused where it is set. */
function liveEntries(table: DataTable, { rowFilter, sort, rowStateFilter, parent }: Settings): () => IdList {
  const { current, original } = versionMasks(rowStateFilter);
  const live = new LiveQuery(table, () => new TableQuery(table, rowFilter, sortColumns(table, sort), current));
  let cached: { stamp: string; entries: IdList } | undefined;
  const entries = (): IdList => {
    if (original === 0 && !parent) return live.rows();
    const stamp = stampOf(table, table.workspace.tables());
    if (cached?.stamp !== stamp)
      cached = {
        stamp,
        entries: new IdList(
          queryEntries(table, rowFilter, sortColumns(table, sort), rowStateFilter, parent && childrenOf(parent)),
        ),
      };
    return cached.entries;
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
