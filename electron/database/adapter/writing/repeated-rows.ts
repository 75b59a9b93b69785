import { HAS_ORIGINAL } from '../../../../shared/storage/row-state';
import { unlessRefused } from '../../../../shared/values/errors';
import type { Value } from '../../../../shared/values/value-type';
import { counted } from '../../../../shared/values/wording';
import { keyOfStored, keyOfValue } from '../cell-keys';
import type { ChangeOrder } from './change-order';
import { type ColumnMapping, encoded, type TableMapping } from '../mapping';
import type { Provider, Statement, Stored } from '../provider';
import type { RowWrite } from './row-write';
import { quoteIdentifier } from '../sql';

const MOST_PARAMETERS = 20_000;
/** A database finds a value of these types just as it was written. */
const EXACT_TYPES = ['String', 'Int16', 'Int32', 'Int64'];

/**
 * Finds the new rows that the database seems to have already: it has a row of the same values that the data set
 * has never seen. No key stops such rows from being added twice. Returns sentences.
 */
export async function repeatedRowsOf(provider: Provider, order: ChangeOrder, onBatch: () => void): Promise<string[]> {
  const sentences: string[] = [];
  for (const mapping of order.mappings) {
    const isUnguarded = mapping.isKeyedHere || mapping.key.length === 0;
    const added = order.changed.filter(
      (write) =>
        write.mapping === mapping && !write.isInDatabase && !write.isDeleted && (isUnguarded || write.awaitsKey),
    );
    const count = added.length > 0 ? await countRepeated(provider, mapping, added, onBatch) : 0;
    if (count > 0)
      sentences.push(
        `${mapping.source.name} has the values of ${counted(count, 'new row')} already, so these changes may have been written before. ${count === 1 ? 'That row' : 'Those rows'} would be there twice.`,
      );
  }
  return sentences;
}

async function countRepeated(
  provider: Provider,
  { table, source, columns: all }: TableMapping,
  added: readonly RowWrite[],
  onBatch: () => void,
): Promise<number> {
  const columns = all.filter((one) => added.every((write) => write.sets(one)));
  const keyOf = (valueIn: (one: ColumnMapping) => Value): string =>
    JSON.stringify(columns.map((one) => keyOfValue(one, valueIn(one))));
  const keys = added.map((write) => keyOf(({ column }) => write.newValue(column)));
  const unknownDuplicates = new Map(keys.map((key) => [key, 0]));
  const tally = (key: string, step: number): void => {
    const count = unknownDuplicates.get(key);
    if (count !== undefined) unknownDuplicates.set(key, count + step);
  };
  const countDuplicated = (): number => keys.filter((key) => (unknownDuplicates.get(key) ?? 0) > 0).length;

  for await (const batch of provider.read(source, undefined, duplicatesCondition(provider, columns, added))) {
    onBatch();
    for (const row of batch) tally(JSON.stringify(columns.map((one) => keyOfStored(provider, one, row[one.at]))), 1);
  }
  if (countDuplicated() === 0) return 0;
  for (const row of table.store.rowsIn(HAS_ORIGINAL))
    tally(
      keyOf(({ column }) => column.store.valueAt(row, 'Original')),
      -1,
    );
  return countDuplicated();
}

/** A condition that every duplicate of a new row meets, so that the database sends few other rows and can use an index. */
function duplicatesCondition(
  provider: Provider,
  columns: readonly ColumnMapping[],
  added: readonly RowWrite[],
): Statement | undefined {
  const { dialect } = provider;
  const parameters: Stored[] = [];
  const tests: string[] = [];
  for (const one of columns) {
    const { column, source } = one;
    if (source.type !== column.dataType || !EXACT_TYPES.includes(column.dataType)) continue;
    if (source.textRule === 'unknown') continue;
    const values = new Set(
      added.map((write) => unlessRefused(() => encoded(provider, one, write.newValue(column))) ?? null),
    );
    if (values.has(null) || parameters.length + values.size > MOST_PARAMETERS) continue;
    const marks = Array.from(values, (value) => dialect.parameter(parameters.push(value)));
    tests.push(`${dialect.comparable(quoteIdentifier(source.name), source)} IN (${marks.join(', ')})`);
  }
  return tests.length > 0 ? { sql: tests.join(' AND '), parameters } : undefined;
}
