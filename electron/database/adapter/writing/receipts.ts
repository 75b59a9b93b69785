import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { DataSet } from '../../../../shared/model/data-set';
import { CHANGED } from '../../../../shared/storage/row-state';
import { DataError } from '../../../../shared/values/errors';
import type { ChangeBatch } from './change-batch';
import { conditionFor } from '../reading/conditions';
import { ConnectionLostError } from '../errors';
import type { Provider, Stored } from '../provider';

// A connection can drop between a commit and its answer. What is needed to find out is noted before each commit.

const PROPERTY = 'Rowhouse_Commit';

const RECEIPT = z.object({
  version: z.literal(1),
  transaction: z.string(),
  /** A digest of the changes that the transaction held. */
  changes: z.string(),
  /** Some of the rows, each with a digest of its values after the transaction. */
  witnesses: z.array(
    z.object({ table: z.string(), key: z.array(z.tuple([z.string(), z.string()])), digest: z.string() }),
  ),
});
export type Receipt = z.output<typeof RECEIPT>;

/** Keeps a set's changes from being written twice. */
export class Receipts {
  /** @param onChange For keeping the receipt where it outlives the process. */
  constructor(
    private readonly provider: Provider,
    private readonly set: DataSet,
    private readonly onChange: (text: string | undefined) => void,
  ) {}

  /** Finds out whether a write that was cut off went through, and if so calls `takeIn`. */
  async settle(takeIn: () => Promise<void>): Promise<boolean> {
    const { provider, set } = this;
    const receipt = receiptOf(set);
    if (!receipt || !provider.server) return false;
    const isWritten = set.hasChanges() && (await hasCommitted(provider, receipt));
    if (isWritten && receipt.changes !== changesDigest(set))
      throw new DataError(
        'The write that was cut off did reach the database, and there have been edits since. Undo those, or reject all changes, and then refresh.',
      );
    if (isWritten) await takeIn();
    this.keep(undefined);
    return isWritten;
  }

  /** Runs a write, which calls `noteCommit` just before its commit. A lost connection is no failure if that went through. */
  async guard(batch: ChangeBatch, write: (noteCommit: () => Promise<void>) => Promise<void>): Promise<void> {
    const { provider, set } = this;
    const noteCommit = async (): Promise<void> => {
      const transaction = await provider.server?.transactionId();
      // A receipt for some of the changes must never pass for a receipt for them all.
      const changes = batch.only || !transaction ? '' : changesDigest(set);
      if (transaction) this.keep({ version: 1, transaction, changes, witnesses: batch.witnesses() });
    };
    try {
      await write(noteCommit);
    } catch (error) {
      const receipt = error instanceof ConnectionLostError ? receiptOf(set) : undefined;
      const isWritten =
        receipt && (await hasCommitted(provider, receipt).catch(() => Promise.reject(unknownOutcome(receipt))));
      if (isWritten) return;
      this.keep(undefined);
      throw error instanceof ConnectionLostError
        ? new ConnectionLostError(`${error.message} Nothing was written, and the changes are still pending.`)
        : error;
    }
  }

  private keep(receipt: Receipt | undefined): void {
    noteReceipt(this.set, receipt && JSON.stringify(receipt));
    this.onChange(receiptText(this.set));
  }
}

function unknownOutcome({ transaction }: Receipt): ConnectionLostError {
  return new ConnectionLostError(
    `The connection dropped at the commit, and the server cannot be reached to ask whether that went through. The changes stay pending, and the next write from them asks first. To ask by hand: SELECT txid_status(${transaction}).`,
  );
}

function receiptText({ extendedProperties }: DataSet): string | undefined {
  return extendedProperties.get(PROPERTY);
}

function receiptOf(set: DataSet): Receipt | undefined {
  try {
    return RECEIPT.safeParse(JSON.parse(receiptText(set) ?? 'null')).data;
  } catch {
    return undefined;
  }
}

/** A receipt is saved with the set, but is no edit, so that no undo can lose it. */
export function noteReceipt({ extendedProperties, workspace }: DataSet, text: string | undefined): void {
  const others = [...extendedProperties].filter(([name]) => name !== PROPERTY);
  extendedProperties.entries = new Map(text ? [...others, [PROPERTY, text]] : others);
  workspace.schemaChanged();
}

export function rowDigest(stored: readonly Stored[] | undefined): string {
  return createHash('sha256')
    .update(JSON.stringify(stored?.map((one) => one && String(one)) ?? null))
    .digest('base64');
}

function changesDigest({ tables }: DataSet): string {
  const hash = createHash('sha256');
  for (const { store, columns } of tables) {
    for (const row of store.rowsIn(CHANGED)) {
      const texts = columns.items.flatMap(({ isComputed, store: { vector } }) =>
        isComputed ? [] : String(vector.get(row)),
      );
      hash.update(`${store.stateOf(row)} ${texts.join('\0')}\n`);
    }
  }
  return hash.digest('base64');
}

/** The rows that have a key. They are read without a lock, which needs no right to write. */
export async function rowsWith(
  provider: Provider,
  name: string,
  key: Receipt['witnesses'][number]['key'],
): Promise<Stored[][]> {
  const table = await provider.describe(name);
  const test = { columns: key.map(([column]) => column), keys: [key.map(([, value]) => value)] };
  const rows: Stored[][] = [];
  for await (const batch of provider.read(table, undefined, conditionFor(provider, table, '', test)))
    rows.push(...batch);
  return rows;
}

async function hasCommitted(provider: Provider, { transaction, witnesses }: Receipt): Promise<boolean> {
  if (!(await provider.server?.mayHaveCommitted(transaction))) return false;
  for (const { table, key, digest } of witnesses) {
    const [stored] = await rowsWith(provider, table, key);
    if (rowDigest(stored) === digest) return true;
  }
  return witnesses.length === 0;
}
