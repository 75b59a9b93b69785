import type { Value } from '../values/value-type';
import type { DataRowAction } from './arguments/options';
import type { DataColumn } from './data-column';
import type { DataRow } from './data-row';
import { requireFunction } from '../values/arguments';
import type { DataTable } from './data-table';
import type { AnyRow } from './typed-rows';

export interface RowChangeEvent<Row = AnyRow> {
  readonly row: DataRow<Row>;
  readonly action: DataRowAction;
}

export interface ColumnChangeEvent<Row = AnyRow> {
  readonly row: DataRow<Row>;
  readonly column: DataColumn;
  readonly proposedValue: Value;
}

export interface ColumnChangingEvent<Row = AnyRow> extends ColumnChangeEvent<Row> {
  /** Assign to it to store another value instead. */
  proposedValue: Value;
  /** Refuses the value with a RuleError. */
  veto(reason: string): never;
}

/** A listener that throws undoes the whole change, whichever event it listens to. */
export interface DataTableEvents<Row = AnyRow> {
  columnChanging: ColumnChangingEvent<Row>;
  columnChanged: ColumnChangeEvent<Row>;
  rowChanging: RowChangeEvent<Row>;
  rowChanged: RowChangeEvent<Row>;
  rowDeleting: RowChangeEvent<Row>;
  rowDeleted: RowChangeEvent<Row>;
  tableNewRow: { readonly row: DataRow<Row> };
  tableClearing: { readonly table: DataTable<Row> };
  tableCleared: { readonly table: DataTable<Row> };
}

/** @internal */
export const TABLE_EVENTS: (keyof DataTableEvents)[] = [
  'columnChanging',
  'columnChanged',
  'rowChanging',
  'rowChanged',
  'rowDeleting',
  'rowDeleted',
  'tableNewRow',
  'tableClearing',
  'tableCleared',
];

/** A merge has met a column of another type, or another primary key. It goes on if this has a listener, and otherwise throws. */
export interface MergeFailedEvent {
  readonly table: DataTable;
  readonly conflict: string;
}

export interface CollectionChangeEvent<T> {
  readonly action: 'Add' | 'Remove';
  readonly element: T;
}

/** @internal */
export class Listeners<Events = DataTableEvents> {
  private readonly byName = new Map<keyof Events, readonly ((event: never) => void)[]>();

  add<K extends keyof Events>(name: K, listener: (event: Events[K]) => void): () => void {
    requireFunction(listener, 'A listener');
    // The wrapper tells apart two subscriptions of one function.
    const wrapper = (event: Events[K]): void => listener(event);
    this.byName.set(name, [...(this.byName.get(name) ?? []), wrapper]);
    return () => {
      this.byName.set(name, this.byName.get(name)?.filter((other) => other !== wrapper) ?? []);
    };
  }

  has(...names: (keyof Events)[]): boolean {
    return this.byName.size > 0 && names.some((name) => this.byName.get(name)?.length);
  }

  emit<K extends keyof Events>(name: K, event: Events[K]): void {
    for (const listener of this.byName.get(name) ?? []) listener(event as never);
  }
}
