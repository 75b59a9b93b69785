import type { Rule } from '../../../../shared/model/arguments/options';
import { unlessRefused } from '../../../../shared/values/errors';
import { counted } from '../../../../shared/values/wording';
import { keyOfStored, keyOfValue } from '../cell-keys';
import type { ChangeOrder } from './change-order';
import { conditionFor, keyTests } from '../reading/conditions';
import { type ColumnMapping, isNamed, type TableMapping } from '../mapping';
import type { Provider, Referrer, Statement } from '../provider';
import type { RowWrite } from './row-write';

/**
 * Asks the database which rows its own rules would delete or cut off from their parents, beyond the pending changes.
 * Returns sentences.
 */
export async function cascadesOf(provider: Provider, order: ChangeOrder, onBatch: () => void): Promise<string[]> {
  const sentences: string[] = [];
  for (const mapping of order.mappings) {
    const present = order.changed.filter((write) => write.mapping === mapping && write.isInDatabase);
    const deleted = present.filter(({ isDeleted }) => isDeleted);
    const rekeyedIn = (names: readonly string[]): RowWrite[] => {
      const columns = columnsNamed(mapping, names);
      return present.filter((write) => columns.some((one) => write.sets(one)));
    };
    const { primaryKey, uniques } = mapping.source;
    if (deleted.length === 0 && rekeyedIn([primaryKey, ...uniques].flat()).length === 0) continue;

    for (const referrer of await provider.referrers(mapping.source)) {
      const report = async (cause: string, rule: Rule, parents: readonly RowWrite[]): Promise<void> => {
        if (rule === 'None' || parents.length === 0) return;
        const count = referrer.rows && (await countOthers(provider, order, referrer, parents, onBatch));
        if (count !== 0) sentences.push(`${cause} of ${mapping.table.name} ${effectOf(referrer, rule, count)}`);
      };
      await report('Deleting rows', referrer.deleteRule, deleted);
      // Children that follow a new key lose nothing.
      if (referrer.updateRule !== 'Cascade')
        await report('Changing keys', referrer.updateRule, rekeyedIn(referrer.parentColumns));
    }
  }
  return sentences;
}

function effectOf({ childTable }: Referrer, rule: Rule, count: number | undefined): string {
  const effect = rule === 'Cascade' ? 'deletes their rows in' : 'takes the reference to them from their rows in';
  const extent =
    count === undefined ? 'even those that cannot be seen from here' : `${counted(count, 'row')} beyond your changes`;
  return `also ${effect} ${childTable}: ${extent}.`;
}

function columnsNamed({ columns, source }: TableMapping, names: readonly string[]): ColumnMapping[] {
  return columns.filter((one) => names.some((name) => isNamed(one.source, name, source)));
}

/** Counts the children of some parents, leaving out the children that the pending changes deal with. */
async function countOthers(
  provider: Provider,
  order: ChangeOrder,
  referrer: Referrer,
  parents: readonly RowWrite[],
  onBatch: () => void,
): Promise<number> {
  const child = order.mappings.find(({ source }) => source.name === referrer.childTable);
  const childKey = child?.key ?? [];
  const handled = new Set(
    (child?.key.length ? handledChildren(order, parents[0], child, referrer) : []).map((write) =>
      JSON.stringify(childKey.map((one) => keyOfValue(one, write.original(one)))),
    ),
  );
  const wanted = handled.size > 0 ? childKey : [];
  const names = wanted.map(({ source }) => source.name);
  const { source } = parents[0].mapping;
  // A row that has no key is refused when it is written.
  const keys = parents.map((write) => unlessRefused(() => write.key)).filter((key) => key !== undefined);
  const values = keys.map((key) => key.map(([, value]) => value));
  let count = 0;
  for (const test of keyTests(source.primaryKey, values)) {
    for await (const batch of referrer.rows?.(conditionFor(provider, source, '', test) as Statement, names) ?? []) {
      onBatch();
      for (const row of batch)
        if (!handled.has(JSON.stringify(wanted.map((one, at) => keyOfStored(provider, one, row[at]))))) count++;
    }
  }
  return count;
}

/** The children that are deleted, get another parent, or stay with a key that goes to another row. */
function handledChildren(order: ChangeOrder, parent: RowWrite, child: TableMapping, referrer: Referrer): RowWrite[] {
  const columns = columnsNamed(child, referrer.columns);
  const relationship = order
    .childRelationships(parent)
    .filter(({ deleteRule, updateRule }) => deleteRule !== 'None' || updateRule !== 'None')
    .find(
      ({ pairs }) => pairs.length === referrer.columns.length && pairs.every((pair) => columns.includes(pair.child)),
    );
  return [...order.changed, ...order.bystanders].filter(
    (write) =>
      write.mapping === child &&
      write.isInDatabase &&
      (write.isDeleted ||
        columns.some((one) => write.sets(one)) ||
        (!!relationship && order.decidesFor(write, relationship))),
  );
}
