import type { DataColumn } from '../../../model/data-column';
import { spellingFor, writtenTexts } from '../../../model/schema/column-spelling';
import { addColumn } from '../../../model/transfer/build';
import { describeColumn } from '../../../model/transfer/description';
import { HAS_CURRENT } from '../../../storage/row-state';
import { ConversionError, DataError } from '../../../values/errors';
import { isExpressive } from '../../../values/reading/spelling';
import { isNumeric, type ValueType } from '../../../values/value-type';
import { quoted } from '../../../values/wording';
import { commonType } from '../../../operations/parts/common-type';
import { NO_ROW } from '../../../operations/parts/result-table';
import type { Side } from '../../../protocol/messages/conflicts';
import type { Referee } from './conflicts';
import type { Match } from './row-matching';
import { agree, isMadeUp, Misfit, readerAs, type TableVersions, textOf } from './versions';

export interface ColumnChanges {
  readonly fresh: Set<DataColumn>;
  /** Those that they removed. Keys and formulas that use them must go first. */
  readonly doomed: DataColumn[];
}

/** Adds the columns that they did, and makes room for their values. */
export function mergeColumns(tables: TableVersions, matches: readonly Match[], referee: Referee): ColumnChanges {
  const { base, mine, theirs } = tables;
  const fresh = new Set<DataColumn>();
  const doomed = [] as DataColumn[];
  const isEdited = (side: Side, column: DataColumn, old: DataColumn): boolean => {
    const readOld = readerAs(column, old);
    const differs = (match: Match): boolean =>
      !agree(column, column.store.vector.get(match[side]), match.base === NO_ROW ? null : readOld(match.base));
    return (
      !column.isComputed &&
      column.columnMapping !== 'Hidden' &&
      matches.some((one) => one[side] !== NO_ROW && differs(one))
    );
  };
  const settle = ({ name }: DataColumn, reason: string): Side =>
    referee.settleDesign(mine.name, `the column ${name}`, reason);

  let previous: DataColumn | undefined;
  for (const column of theirs?.columns ?? []) {
    const own = mine.columns.tryGet(column.name);
    const old = base?.columns.tryGet(column.name);
    if (own) {
      if (!own.isComputed && own.dataType !== column.dataType) followType(own, column, old ?? null, matches, referee);
      else if (old?.dataType === column.dataType) noteSpelling(own, column, old, referee);
      previous = own;
    } else if (
      !old ||
      (isEdited('theirs', column, old) && settle(column, 'I removed it, and they changed values in it.') === 'theirs')
    ) {
      const added = addColumn(mine, describeColumn(column));
      added.setOrdinal(previous ? previous.ordinal + 1 : 0);
      fresh.add((previous = added));
      if (!isMadeUp(added)) referee.notes.push(`${added.path} is a new column.`);
    }
  }
  for (const old of base?.columns ?? []) {
    const own = mine.columns.tryGet(old.name);
    if (!own || theirs?.columns.contains(old.name)) continue;
    if (isEdited('mine', own, old) && settle(own, 'I changed values in it, and they removed it.') === 'mine') continue;
    doomed.push(own);
  }
  return { fresh, doomed };
}

/** A new currency sign changes no value, so it would pass unseen. */
function noteSpelling(own: DataColumn, theirs: DataColumn, old: DataColumn, referee: Referee): void {
  const { vector } = theirs.store;
  const row = theirs.table.store.rowsIn(HAS_CURRENT).find((one) => !vector.isNull(one));
  const value = row === undefined ? null : vector.get(row);
  if (value === null || own.dataType !== theirs.dataType) return;
  const [before, now, mine] = [old, theirs, own].map((column) => writtenTexts(column)(value));
  if (now !== before && now !== mine)
    referee.notes.push(`They write ${own.path} as ${now}, but here it stays ${mine}.`);
}

/** Without a schema, a type is only what the values suggest. So mine then changes only where their values need it. */
function followType(
  own: DataColumn,
  theirs: DataColumn,
  old: DataColumn | null,
  matches: readonly Match[],
  referee: Referee,
): void {
  const read = readerAs(own, theirs);
  const readOld = old && readerAs(own, old);
  const isNewMisfit = (match: Match): boolean =>
    match.theirs !== NO_ROW &&
    read(match.theirs) instanceof Misfit &&
    (!readOld ||
      match.base === NO_ROW ||
      match.mine === NO_ROW ||
      !agree(own, read(match.theirs), readOld(match.base)));
  const isDeclared = theirs.table.primaryKey.some((column) => !isMadeUp(column));
  const isEmpty = matches.every(({ mine }) => mine === NO_ROW || own.store.vector.isNull(mine));
  if ((isDeclared || isEmpty) && own.dataType === old?.dataType && tryType(own, theirs.valueType, referee)) return;
  const misfit = matches.find(isNewMisfit);
  if (!misfit) {
    if (isDeclared && old?.dataType !== theirs.dataType)
      referee.notes.push(`They made ${own.path} ${theirs.dataType}, but here it stays ${own.dataType}.`);
    return;
  }
  const type = commonType([own, theirs]);
  // Text made of dates or amounts would be spelt otherwise than the file had them.
  const keepsLook = isNumeric(type) || (isNumeric(own.valueType) && !isExpressive(spellingFor(own)));
  if (keepsLook && tryType(own, type, referee)) return;
  throw new ConversionError(
    `Their value ${quoted(textOf(own, read(misfit.theirs)) ?? '')} in row ${theirs.table.store.positionOf(misfit.theirs) + 1} does not fit ${own.path}, which is ${own.dataType}. Mend it, or read that column as String.`,
  );
}

function tryType(column: DataColumn, { name }: ValueType, referee: Referee): boolean {
  try {
    column.dataType = name;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
  referee.notes.push(`${column.path} is now ${name}.`);
  return true;
}
