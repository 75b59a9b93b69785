import type { DataSet } from '../../../../shared/model/data-set';
import { DataError } from '../../../../shared/values/errors';
import { counted } from '../../../../shared/values/wording';
import { cascadesOf } from './cascades';
import { ChangeBatch } from './change-batch';
import type { ChangeOrder } from './change-order';
import type { DataAdapter } from '../data-adapter';
import { describeRow } from '../errors';
import { localEdits } from '../reading/local-edits';
import { mapTables } from '../mapping';
import type { Provider, Statement } from '../provider';
import { repeatedRowsOf } from './repeated-rows';
import type { RowWrite } from './row-write';
import { sequenceUsesOf } from './sequences';

// How the window and the command line write: whatever the database would round, delete or double needs consent.

const LISTED_CELLS = 20;

/** A write was stopped, since it has consequences that the user has not accepted. */
export class ConsentError extends DataError {
  constructor(readonly consequences: readonly string[]) {
    super(`${consequences.join(' ')} Nothing was written.`);
  }
}

interface Review {
  /** The changes were kept in a file, which may have been written to the database before. */
  readonly isFromFile: boolean;
  /** May throw, to cancel. */
  onProgress(): void;
}

interface Consent extends Review {
  /** Consequences that the caller has found by itself. */
  readonly known?: readonly string[];
  accepts(consequence: string): boolean;
  readonly markRefused?: DataAdapter['markRefused'];
}

export interface WritePlan {
  readonly statements: Statement[];
  /** The rows with pending changes in tables that the database has. */
  readonly pendingCount: number;
  /** How many of those rows need a statement. */
  readonly writeCount: number;
  readonly localEdits: string[];
  readonly consequences: string[];
}

/** @param most How many statements to give at most. */
export async function planWrite(provider: Provider, set: DataSet, most: number, review: Review): Promise<WritePlan> {
  const mappings = await mapTables(set, provider);
  const batch = new ChangeBatch(provider, mappings);
  return {
    statements: batch.statements(most),
    pendingCount: batch.count,
    writeCount: batch.writeCount,
    localEdits: localEdits(set, mappings),
    consequences: await provider.transaction('read', async () => (await consequencesOf(provider, batch, review)).all),
  };
}

/**
 * Writes the pending changes, and returns how many reached the database. The consequences are found inside the
 * transaction, where nobody can add to them.
 * @throws ConsentError if `accepts` refuses one.
 */
export async function writeReviewed(adapter: DataAdapter, set: DataSet, review: Consent): Promise<number> {
  const { provider } = adapter;
  const found = new Set<string>();
  const requireConsent = (consequences: readonly string[]): void => {
    for (const consequence of consequences) found.add(consequence);
    if (!consequences.every(review.accepts)) throw new ConsentError([...found]);
  };
  const reviewedTables = new Set<RowWrite['mapping']>();
  let written: number | undefined;
  adapter.allowsRounding = true;
  adapter.markRefused = review.markRefused;
  adapter.reviewer = {
    async beforeWriting(batch) {
      const { all, cascades } = await consequencesOf(provider, batch, review);
      requireConsent([...(review.known ?? []), ...all]);
      batch.changesOtherRows = cascades.length > 0;
      written = batch.writeCount;
    },
    async beforeStandIn({ mapping }) {
      if (reviewedTables.has(mapping)) return;
      reviewedTables.add(mapping);
      if (await provider.hasUpdateTrigger(mapping.source))
        requireConsent([
          `Rows of ${mapping.table.name} stand in each other's way, and get a made-up value for a moment. The table's triggers will see it, and may record it.`,
        ]);
    },
  };
  try {
    const pending = await adapter.update(set);
    return written ?? pending;
  } finally {
    adapter.reviewer = undefined;
    adapter.markRefused = undefined;
  }
}

async function consequencesOf(
  provider: Provider,
  batch: ChangeBatch,
  { isFromFile, onProgress }: Review,
): Promise<{ all: string[]; cascades: string[] }> {
  const { order } = batch;
  const cascades = await cascadesOf(provider, order, onProgress);
  const repeats = isFromFile ? await repeatedRowsOf(provider, order, onProgress) : [];
  const lagging = (await sequenceUsesOf(provider, order))
    .filter(({ sequence, keys }) => !sequence.canPass(keys))
    .map(
      ({ path }) =>
        `You have no right to move the sequence of ${path} past the keys that you gave, so a later INSERT may fail.`,
    );
  const roundings = batch.roundings().map(({ row, reason }) => `${describeRow(row)}: ${reason}`);
  const all = [
    ...cascades,
    ...repeats,
    ...lagging,
    ...shortened(roundings, 'rounded'),
    ...shortened(emptiedCells(order), 'written as null'),
  ];
  return { all, cascades };
}

/** A value that could not be read into its cell lives on only in the cell's error. */
function emptiedCells(order: ChangeOrder): string[] {
  return order.changed
    .filter(({ row, isDeleted }) => !isDeleted && row.hasErrors)
    .flatMap((write) =>
      write.mapping.columns.flatMap((one) => {
        const error = write.row.getColumnError(one.column);
        const isEmptied =
          error !== '' && write.newValue(one.column) === null && (!write.isInDatabase || write.sets(one));
        return isEmptied
          ? `${describeRow(write.row)}: ${one.column.name} has no value, because of an error. ${error}`
          : [];
      }),
    );
}

function shortened(sentences: readonly string[], fate: string): string[] {
  const more = sentences.length - LISTED_CELLS;
  return more > 0
    ? [...sentences.slice(0, LISTED_CELLS), `${counted(more, 'further value')} would be ${fate}.`]
    : [...sentences];
}
