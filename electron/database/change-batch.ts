import type { DataColumn } from '../../shared/model/data-column';
import { setErrorAt } from '../../shared/model/rows/row-errors';
import { forgetOriginals, setRowState, writeBoth } from '../../shared/model/rows/versions';
import { DETACHED, UNCHANGED } from '../../shared/storage/row-state';
import { identical } from '../../shared/values/type-list';
import type { Value } from '../../shared/values/value-type';
import { BatchWriter } from './batch-writer';
import { ChangeOrder } from './change-order';
import { aboutRow, Clash, ConcurrencyError, type Conflict } from './errors';
import { decodedRow, type TableMapping } from './mapping';
import type { Provider, Statement } from './provider';
import { RowFinder } from './row-finder';
import type { RowWrite } from './row-write';

export const REFUSAL_PREFIX = 'The database refused this row: ';

type Progress = (fraction: number) => void;

/** A set's pending changes on their way to a database. The set itself is not touched until `accept`. */
export class ChangeBatch {
  private readonly order: ChangeOrder;
  private readonly readBack = new Map<RowWrite, ReadonlyMap<DataColumn, Value>>();

  constructor(
    private readonly provider: Provider,
    mappings: readonly TableMapping[],
  ) {
    this.order = new ChangeOrder(provider, mappings);
  }

  get count(): number {
    return this.order.changed.length;
  }

  /** Those of the first rows, as they are where no two rows clash. */
  statements(most: number): Statement[] {
    const { order } = this;
    return (most > 0 ? order.sorted(order.changed) : []).slice(0, most).flatMap((write) => write.statement() ?? []);
  }

  /** Writes all of it or none. */
  async send(onProgress: Progress): Promise<void> {
    const { provider, order } = this;
    const stage =
      (number: number): Progress =>
      (fraction) =>
        onProgress((number + fraction) / 3);
    const finder = new RowFinder(provider, () => onProgress(0));
    let writer: BatchWriter | undefined;
    try {
      await provider.transaction('write', async () => {
        const present = await this.find(finder, stage(0));
        writer = new BatchWriter(provider, order, order.sorted(present));
        await writer.run(stage(1));
        // Read back last, for what defaults, triggers and cascades have done.
        await forEach(order.changed, stage(2), async (write) => {
          const { isDeleted, mapping } = write;
          const stored = isDeleted ? undefined : await finder.fetch(mapping, write.key);
          if (stored) this.readBack.set(write, decodedRow(provider, mapping, stored).cells);
        });
      });
    } catch (error) {
      throw (error instanceof Clash && writer?.brokenKey) || error;
    }
  }

  /** Takes the database's values, and makes the rows Unchanged. */
  accept(): void {
    for (const write of this.order.changed) {
      const { table, id, rowError } = write.row;
      for (const [column, value] of new Map([...write.generated, ...(this.readBack.get(write) ?? [])]))
        if (!identical(column.store.vector.get(id), value)) writeBoth(column, id, value);
      if (rowError.startsWith(REFUSAL_PREFIX)) setErrorAt(table, id, null, '');
      forgetOriginals(table, id);
      setRowState(table, id, write.isDeleted ? DETACHED : UNCHANGED);
    }
  }

  /** Finds each row in the database, and returns those that there is something to do for. */
  private async find(finder: RowFinder, onProgress: Progress): Promise<RowWrite[]> {
    const { changed, bystanders } = this.order;
    const conflicts: Conflict[] = [];
    const gone = new Set<RowWrite>();
    await forEach([...changed, ...bystanders], onProgress, async (write) => {
      if (!write.isInDatabase) return;
      const { stored, isConflict } = await finder.find(write);
      if (isConflict && write.row.storedState !== UNCHANGED)
        conflicts.push({
          row: write.row,
          theirs: stored ? decodedRow(this.provider, write.mapping, stored).cells : null,
        });
      if (stored) write.foundAs(stored);
      else gone.add(write);
    });
    if (conflicts.length > 0) throw new ConcurrencyError(conflicts);
    for (const write of gone) write.isInDatabase = false;
    return [...changed, ...bystanders].filter((write) => !gone.has(write));
  }
}

async function forEach(
  writes: readonly RowWrite[],
  onProgress: Progress,
  work: (write: RowWrite) => Promise<void>,
): Promise<void> {
  for (const [at, write] of writes.entries()) {
    onProgress(at / writes.length);
    await aboutRow(write.row, () => work(write));
  }
}
