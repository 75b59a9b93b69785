import type { ChangeOrder } from './change-order';
import type { Provider, Sequence } from '../provider';

/** Keys that a write gives by hand, in a column whose sequence would hand them out again. */
export interface SequenceUse {
  readonly path: string;
  readonly sequence: Sequence;
  readonly keys: readonly bigint[];
  /** Other rows of the same write get their keys from the sequence. */
  readonly isDrawnFrom: boolean;
}

/** To be called before any row is written. */
export async function sequenceUsesOf(provider: Provider, order: ChangeOrder): Promise<SequenceUse[]> {
  const uses: SequenceUse[] = [];
  for (const mapping of order.mappings) {
    const writes = order.changed.filter((write) => write.mapping === mapping && !write.isDeleted);
    for (const one of mapping.columns.filter(({ source }) => source.isAutoIncrement)) {
      const texts = writes.filter((write) => write.sets(one)).map((write) => String(write.newValue(one.column)));
      const keys = texts.filter((text) => /^-?\d+$/.test(text)).map(BigInt);
      const sequence = keys.length > 0 && (await provider.sequenceOf(mapping.source, one.source.name));
      const isDrawnFrom = writes.some((write) => !write.isInDatabase && !write.sets(one));
      if (sequence) uses.push({ path: one.column.path, sequence, keys, isDrawnFrom });
    }
  }
  return uses;
}
