import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { DataSet } from '../../shared/model/data-set';
import { CHANGED } from '../../shared/storage/row-state';
import { conditionFor } from './conditions';
import type { Provider, Stored } from './provider';

// A connection can drop between a commit and its answer. What is needed to find out is noted before each commit.

const PROPERTY = 'Rowhouse_Commit';

const RECEIPT = z.object({
  version: z.literal(1),
  transaction: z.string(),
  /** A digest of the changes that it held. */
  changes: z.string(),
  /** Some of the rows, each with a digest of what it was left as. */
  witnesses: z.array(
    z.object({ table: z.string(), key: z.array(z.tuple([z.string(), z.string()])), digest: z.string() }),
  ),
});
export type Receipt = z.output<typeof RECEIPT>;

export function receiptText({ extendedProperties }: DataSet): string | undefined {
  return extendedProperties.get(PROPERTY);
}

export function receiptOf(set: DataSet): Receipt | undefined {
  try {
    return RECEIPT.safeParse(JSON.parse(receiptText(set) ?? 'null')).data;
  } catch {
    return undefined;
  }
}

/** It is saved with the set, but is no edit, so that no undo can lose it. */
export function noteReceipt({ extendedProperties }: DataSet, text: string | undefined): void {
  const others = [...extendedProperties].filter(([name]) => name !== PROPERTY);
  extendedProperties.entries = new Map(text ? [...others, [PROPERTY, text]] : others);
}

export function rowDigest(stored: readonly Stored[] | undefined): string {
  return createHash('sha256')
    .update(JSON.stringify(stored?.map((one) => one && String(one)) ?? null))
    .digest('base64');
}

export function changesDigest({ tables }: DataSet): string {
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

/** By a plain read, which needs no right to lock. */
async function rowsWith(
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

export async function hasCommitted(provider: Provider, { transaction, witnesses }: Receipt): Promise<boolean> {
  if (!(await provider.remote?.mayHaveCommitted(transaction))) return false;
  for (const { table, key, digest } of witnesses) {
    const [stored] = await rowsWith(provider, table, key);
    if (rowDigest(stored) === digest) return true;
  }
  return witnesses.length === 0;
}
