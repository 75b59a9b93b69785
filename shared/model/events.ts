import type { Value } from '../values/value-type';
import type { DataColumn } from './data-column';
import type { DataRow } from './data-row';

export type RowAction = 'Add' | 'Change' | 'Delete' | 'Commit' | 'Rollback';

export interface RowChangeEvent {
  readonly row: DataRow;
  readonly action: RowAction;
}

export interface ColumnChangeEvent {
  readonly row: DataRow;
  readonly column: DataColumn;
  readonly proposedValue: Value;
}

export interface ColumnChangingEvent extends ColumnChangeEvent {
  /** Assign to it to store another value instead. */
  proposedValue: Value;
  /** Refuses the value with a RuleError. */
  veto(reason: string): never;
}

/** A listener that throws undoes the whole change, whichever event it listens to. */
export interface TableEvents {
  columnChanging: ColumnChangingEvent;
  columnChanged: ColumnChangeEvent;
  rowChanging: RowChangeEvent;
  rowChanged: RowChangeEvent;
  rowDeleting: RowChangeEvent;
  rowDeleted: RowChangeEvent;
}

/** @internal */
export class Listeners {
  private readonly byName = new Map<keyof TableEvents, readonly ((event: never) => void)[]>();

  add<K extends keyof TableEvents>(name: K, listener: (event: TableEvents[K]) => void): () => void {
    const own = (event: TableEvents[K]): void => listener(event);
    this.byName.set(name, [...(this.byName.get(name) ?? []), own]);
    return () => void this.byName.set(name, this.byName.get(name)?.filter((other) => other !== own) ?? []);
  }

  has(...names: (keyof TableEvents)[]): boolean {
    return this.byName.size > 0 && names.some((name) => this.byName.get(name)?.length);
  }

  emit<K extends keyof TableEvents>(name: K, event: TableEvents[K]): void {
    for (const listener of this.byName.get(name) ?? []) listener(event as never);
  }
}
