import { unlessRefused } from '../../../../shared/values/errors';
import { forgetOriginals, setRowState, writeBoth, writeCurrent } from '../../../../shared/model/rows/versions';
import { forgetGivenKeys } from '../../../../shared/model/schema/given-keys';
import { DETACHED, UNCHANGED } from '../../../../shared/storage/row-state';
import { identical } from '../../../../shared/values/type-list';
import { BatchWriter } from './batch-writer';
import { ChangeOrder } from './change-order';
import { aboutRow, KeyViolation, ConcurrencyError, type Conflict, type UpdateError } from '../errors';
import { decodedRow, type TableMapping } from '../mapping';
import type { Provider, Statement, Stored } from '../provider';
import { type Receipt, rowDigest } from './receipts';
import { clearRefusal } from './refusals';
import { RowFinder } from './row-finder';
import type { RowWrite } from './row-write';
import { sequenceUsesOf } from './sequences';
import type { DataRow } from '../../../../shared/model/data-row';
import { renumberClashingRows, takeGenerated } from './take-generated';

const MOST_WITNESSES = 20;

type Progress = (fraction: number) => void;

/** Hooks inside a write's transaction. Each call may throw, and then nothing is written. */
export interface Reviewer {
  /** Called once the rows are found and locked. */
  beforeWriting(batch: ChangeBatch): Promise<void>;
  beforeStandIn(write: RowWrite): Promise<void>;
}

/** A set's pending changes on their way to a database. The set itself is not touched until `accept`. */
export class ChangeBatch {
  readonly order: ChangeOrder;
  /** Set where the database's own rules are known to reach rows beyond the batch. */
  changesOtherRows = false;
  private readonly readBack = new Map<RowWrite, Stored[]>();

  constructor(
    private readonly provider: Provider,
    mappings: readonly TableMapping[],
    /** The changed rows to write, if not all. */
    readonly only?: readonly DataRow[],
  ) {
    this.order = new ChangeOrder(provider, mappings, only);
  }

  get count(): number {
    return this.order.changed.length;
  }

  /** How many rows still need a statement. */
  get writeCount(): number {
    return this.order.changed.filter(({ needsStatement }) => needsStatement).length;
  }

  /** The changed rows, in the order of writing. */
  get rows(): DataRow[] {
    return this.order.sorted(this.order.changed).map(({ row }) => row);
  }

  /** The statements for the first rows, as they are where no two rows clash. */
  statements(most: number): Statement[] {
    const { order } = this;
    return (most > 0 ? order.sorted(order.changed) : []).slice(0, most).flatMap((write) => write.statement() ?? []);
  }

  /** The values that the database would take but change. */
  roundings(): Pick<UpdateError, 'row' | 'reason'>[] {
    const { provider } = this;
    return (provider.roundsValues ? this.order.changed : []).flatMap((write) =>
      Array.from(unlessRefused(() => write.cells()) ?? []).flatMap(([{ source }, stored]) => {
        const rounding = provider.roundingOf(stored, source);
        return rounding
          ? { row: write.row, reason: `${source.name} ${rounding}, so ${String(stored)} would change.` }
          : [];
      }),
    );
  }

  /** Digests of some rows as the transaction leaves them, by which a commit can be recognised later. */
  witnesses(): Receipt['witnesses'] {
    return this.order.changed.slice(-MOST_WITNESSES).map((write) => ({
      table: write.mapping.source.name,
      key: write.key.map(([name, value]) => [name, String(value)]),
      digest: rowDigest(this.readBack.get(write)),
    }));
  }

  get setsOffTriggers(): boolean {
    return this.order.changed.some(({ mapping }) => mapping.source.hasTriggers);
  }

  /** Writes all the changes or none. */
  async send(onProgress: Progress, beforeCommit: () => Promise<void>, reviewer?: Reviewer): Promise<void> {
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
        await reviewer?.beforeWriting(this);
        // No rollback takes a sequence back, so it is moved as late as can be.
        const uses = await sequenceUsesOf(provider, order);
        for (const { sequence, keys, isDrawnFrom } of uses) if (isDrawnFrom) await sequence.pass(keys);
        writer = new BatchWriter(provider, order, order.sorted(present), reviewer?.beforeStandIn);
        await writer.run(stage(1));
        for (const { sequence, keys, isDrawnFrom } of uses) if (!isDrawnFrom) await sequence.pass(keys);
        // Read back last, for what defaults, triggers and cascades have done.
        await finder.fetchAhead(order.changed.filter(({ isDeleted }) => !isDeleted));
        await forEach(order.changed, stage(2), async (write) => {
          const { isDeleted, mapping } = write;
          const stored = isDeleted ? undefined : await finder.fetch(mapping, write.key);
          if (stored) this.readBack.set(write, stored);
        });
        await beforeCommit();
      });
    } catch (error) {
      throw error instanceof KeyViolation ? (writer?.brokenKey ?? error) : error;
    }
  }

  /** Takes the database's values, and makes the rows Unchanged unless told to leave them pending. */
  accept(leavesPending = false): void {
    const writeCell = leavesPending ? writeCurrent : writeBoth;
    const children = this.only ? this.order.changed.flatMap((write) => this.order.unwrittenChildren(write)) : [];
    if (this.only) for (const { row, generated } of this.order.changed) renumberClashingRows(row, generated);
    for (const write of this.order.changed) {
      const { table, id } = write.row;
      const stored = this.readBack.get(write);
      const theirs = stored ? decodedRow(this.provider, write.mapping, stored).cells : [];
      const cells = write.generated.size > 0 ? new Map([...write.generated, ...theirs]) : theirs;
      for (const [column, value] of cells)
        if (!identical(column.store.vector.get(id), value)) writeCell(column, id, value);
      clearRefusal(write.row);
      if (leavesPending) continue;
      forgetOriginals(table, id);
      setRowState(table, id, write.isDeleted ? DETACHED : UNCHANGED);
    }
    for (const [row, key] of children) takeGenerated(row, key);
    for (const { table } of this.order.mappings) forgetGivenKeys(table);
  }

  /** Finds each row in the database, and returns the rows that are new or still there. */
  private async find(finder: RowFinder, onProgress: Progress): Promise<RowWrite[]> {
    const { changed, bystanders } = this.order;
    const conflicts: Conflict[] = [];
    const gone = new Set<RowWrite>();
    await finder.fetchAhead([...changed, ...bystanders].filter(({ isInDatabase }) => isInDatabase));
    await forEach([...changed, ...bystanders], onProgress, async (write) => {
      if (!write.isInDatabase) return;
      const { stored, isConflict } = await finder.find(write);
      if (isConflict && write.row.storedState !== UNCHANGED)
        conflicts.push({
          row: write.row,
          theirs: stored ? decodedRow(this.provider, write.mapping, stored).cells : null,
        });
      if (stored) write.recordFound(stored);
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
