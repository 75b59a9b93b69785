import type { View } from '../../../shared/protocol/messages/view';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import type { TableQuery } from '../../../shared/model/queries/table-query';
import { firstWhere, sameItems } from '../../../shared/storage/lists';
import { DELETED, DETACHED } from '../../../shared/storage/row-state';
import type { Typing } from '../../../shared/values/reading/typing';
import type { Key } from '../../../shared/values/value-type';
import { STATES_SHOWN } from '../../../shared/protocol/views/row-tests';
import { viewQuery } from '../../../shared/protocol/views/view-query';

/** For so few, searching the list is quicker than making a set of it. */
const FEW_ROWS = 4;

/** The rows of a grid. They come and go with the table's, but an edit never moves or hides the row that it is made in. */
export class SteadyView {
  rows: Int32Array;
  isStale = false;
  private readonly query: TableQuery;
  private readonly parentKeys: Key[] | undefined;
  private schemaRevision: number;
  /** Rows from this id on were added since, and are shown at the end whatever the filters say. */
  private readonly firstNewId: number;
  /** For a row that was inserted above another, that other. It stands there whatever the sort says. */
  private readonly anchors = new Map<number, number>();
  private revision: number;
  private members: Set<number> | Uint8Array | undefined;

  constructor(
    private readonly set: DataSet,
    private readonly view: View,
    readonly table: DataTable = set.tables.get(view.table),
    typing: Typing = {},
  ) {
    this.parentKeys = this.readParentKeys();
    const within = view.parent && ((): number[] => this.children());
    this.query = viewQuery(table, view, typing, STATES_SHOWN[view.shows], within);
    this.rows = this.query.run();
    this.schemaRevision = set.workspace.schemaRevision;
    this.revision = table.store.changes.revision;
    this.firstNewId = table.store.idCount;
  }

  get isCurrent(): boolean {
    return (
      this.schemaRevision === this.set.workspace.schemaRevision && this.revision === this.table.store.changes.revision
    );
  }

  /** For a view that was current before changes which have all been taken back. */
  passOverChanges(): void {
    this.schemaRevision = this.set.workspace.schemaRevision;
    this.revision = this.table.store.changes.revision;
  }

  /** To be told before the view catches up with the insertion. */
  anchor(row: number, before: number): void {
    this.anchors.set(row, this.anchors.get(before) ?? before);
  }

  /** Catches up with the table. False if too much has changed, and the view must be made anew. */
  refresh(): boolean {
    const { store } = this.table;
    if (
      this.schemaRevision !== this.set.workspace.schemaRevision ||
      !sameItems(this.parentKeys ?? [], this.readParentKeys() ?? [])
    )
      return false;
    if (this.revision === store.changes.revision) return true;
    const touched = store.changes.since(this.revision);
    if (!touched) return false;
    this.revision = store.changes.revision;

    const leaving: number[] = [];
    const arriving: number[] = [];
    for (const row of touched) {
      const isShown = touched.size <= FEW_ROWS ? this.rows.includes(row) : this.has(row);
      const belongs = this.belongs(row);
      if (isShown && !belongs) leaving.push(row);
      else if (!isShown && belongs && (row >= this.firstNewId || this.query.includes(row))) arriving.push(row);
      if (belongs && (isShown || row >= this.firstNewId))
        this.isStale ||= !this.query.includes(row) || this.isOutOfOrder(row, isShown);
    }
    if (leaving.length + arriving.length === 0) return true;
    const compare = (a: number, b: number): number => this.compare(a, b);
    this.rows = rearranged(this.rows, leaving, store.capacity, arriving.sort(compare), compare);
    this.members = undefined;
    return true;
  }

  private compare(a: number, b: number): number {
    const { store } = this.table;
    const byPlace = store.rankOf(a) - store.rankOf(b);
    if (this.view.sort.length === 0) return byPlace;
    const ownA = this.anchors.get(a) ?? a;
    const ownB = this.anchors.get(b) ?? b;
    const isNewA = ownA >= this.firstNewId;
    const isNewB = ownB >= this.firstNewId;
    return (isNewA || isNewB ? Number(isNewA) - Number(isNewB) : this.query.compare(ownA, ownB)) || byPlace;
  }

  private isOutOfOrder(row: number, isShown: boolean): boolean {
    if (this.view.sort.length === 0 || this.rows.length === 0) return false;
    const at = isShown ? this.rows.indexOf(row) : this.rows.length;
    const before = this.rows[at - 1] as number | undefined;
    const after = this.rows[at + 1] as number | undefined;
    return (
      (before !== undefined && this.query.compare(before, row) > 0) ||
      (after !== undefined && this.query.compare(row, after) > 0)
    );
  }

  private has(row: number): boolean {
    if (!this.members) {
      const mask = this.rows.length < 1000 ? undefined : new Uint8Array(this.table.store.capacity);
      for (let at = 0; mask && at < this.rows.length; at++) mask[this.rows[at]] = 1;
      this.members = mask ?? new Set(this.rows);
    }
    return this.members instanceof Set ? this.members.has(row) : this.members[row] === 1;
  }

  /** Unlike the filters, these hold at all times: a row must exist, and be a child of the view's parent. */
  private belongs(row: number): boolean {
    const state = this.table.store.stateOf(row);
    const { shows, parent } = this.view;
    if (
      state === DETACHED ||
      (!(state & STATES_SHOWN[shows]) && (state === DELETED || shows === 'Deleted' || shows === 'changed'))
    )
      return false;
    return !parent || sameItems(this.set.relations.get(parent.relation).link.child.at(row), this.parentKeys ?? []);
  }

  private children(): number[] {
    const { child } = this.set.relations.get(this.view.parent?.relation ?? '').link;
    const keys = this.parentKeys ?? [];
    const deleted =
      STATES_SHOWN[this.view.shows] & DELETED
        ? child.rowsWith(keys, 'Original').filter((row) => this.table.store.stateOf(row) === DELETED)
        : [];
    return this.table.store.inTableOrder([...child.rowsWith(keys), ...deleted]);
  }

  private readParentKeys(): Key[] | undefined {
    const { parent } = this.view;
    if (!parent) return undefined;
    const key = this.set.relations.get(parent.relation).link.parent;
    return key.table.store.stateOf(parent.row) === DETACHED ? key.columns.map(() => null) : key.at(parent.row);
  }
}

/** A new list without the leaving rows, and with the arriving ones, which must be in order, each in its place. */
function rearranged(
  rows: Int32Array,
  leaving: Iterable<number>,
  capacity: number,
  arriving: readonly number[],
  compare: (a: number, b: number) => number,
): Int32Array {
  const leaves = new Uint8Array(capacity);
  for (const row of leaving) leaves[row] = 1;
  const result = new Int32Array(rows.length + arriving.length);
  let kept = 0;
  for (let at = 0; at < rows.length; at++) if (!leaves[rows[at]]) result[kept++] = rows[at];
  // From the back, so that each kept row moves once.
  let end = kept;
  for (let count = arriving.length; count > 0; count--) {
    const row = arriving[count - 1];
    const place = firstWhere(end, (at) => compare(result[at], row) > 0);
    result.copyWithin(place + count, place, end);
    result[place + count - 1] = row;
    end = place;
  }
  return result.subarray(0, kept + arriving.length);
}
