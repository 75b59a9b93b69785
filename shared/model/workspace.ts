import { Journal, type Swap } from '../storage/journal';
import { ChangeClock } from './computed/change-clock';
import { Derivations } from './computed/derivations';
import type { DataTable } from './data-table';
import type { BulkLoad } from './rows/bulk-load';
import type { DataColumn } from './data-column';

let revisionCount = 0;

/** What the tables of one set share: the journal, the computed values, and whether constraints are checked. */
export class Workspace {
  readonly journal = new Journal();
  readonly clock = new ChangeClock(this.journal);
  readonly derivations = new Derivations(this);
  /** Changes with every change of schema, undone ones too, and is unique among workspaces. */
  schemaRevision = ++revisionCount;
  /** Every column that has an expression, a check or colour rules is among these, so that few need be looked at. */
  readonly notedColumns = new Set<DataColumn>();
  /** Every table that has settings of its own is among these, so that a rename need not look at all tables. */
  readonly tablesWithSettings = new Set<DataTable>();
  enforceConstraints = true;
  /** Above zero while a merge or load checks constraints once at its end instead of row by row. */
  suspensions = 0;
  bulkLoad: BulkLoad | null = null;
  private depth = 0;

  constructor(readonly tables: () => Iterable<DataTable>) {}

  get enforcing(): boolean {
    return this.enforceConstraints && this.suspensions === 0;
  }

  /** Runs `work` so that it happens wholly or not at all, with computed values brought up to date. */
  atomically<T>(work: () => T): T {
    return this.journal.transaction(() => {
      this.depth++;
      try {
        const result = work();
        if (this.depth === 1 && this.suspensions === 0) this.derivations.settle();
        return result;
      } finally {
        this.depth--;
      }
    });
  }

  /** Does `work`, and then takes back whatever it changed. */
  tentatively<T>(work: () => T): T {
    const savepoint = this.journal.begin();
    try {
      return work();
    } finally {
      this.journal.rollBack(savepoint);
    }
  }

  withoutRowChecks<T>(work: () => T): T {
    this.suspensions++;
    try {
      return work();
    } finally {
      this.suspensions--;
    }
  }

  /** Changes a piece of schema, undoably. */
  assign<T extends object, K extends keyof T>(target: T, key: K, value: T[K], changed?: () => void): void {
    const onChange = (): void => {
      this.schemaChanged();
      changed?.();
    };
    this.atomically(() => this.journal.assign(target, key, value, onChange));
  }

  changeSchema(swap: Swap): void {
    const swapAndTell = (): void => {
      swap();
      this.schemaChanged();
    };
    this.atomically(() => this.journal.apply(swapAndTell));
  }

  /** The given columns that are still here, in the order of their tables and their own. */
  columnsInOrder(some: Iterable<DataColumn>): DataColumn[] {
    const byTable = new Map<DataTable, DataColumn[]>();
    for (const column of some) {
      const { table } = column;
      if (table.workspace === this) (byTable.get(table) ?? byTable.set(table, []).get(table))?.push(column);
    }
    return this.inOrder(byTable.keys()).flatMap((table) => table.columns.among(byTable.get(table) ?? []));
  }

  /** The given tables that belong here. */
  inOrder(some: Iterable<DataTable>): DataTable[] {
    const own = new Set([...some].filter((table) => table.workspace === this));
    const [first] = own;
    return first?.dataSet?.tables.among(own) ?? (first ? [...this.tables()].filter((table) => own.has(table)) : []);
  }

  readonly schemaChanged = (): void => {
    this.schemaRevision = ++revisionCount;
  };
}
