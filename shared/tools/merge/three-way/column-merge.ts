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
import { agree, isGeneratedKey, Misfit, readerAs, type TableVersions, textOf } from './versions';

export interface ColumnChanges {
  readonly added: Set<DataColumn>;
  /** The columns that they removed. Keys and formulas that use these columns must be removed first. */
  readonly toRemove: DataColumn[];
}

/** Adds the columns that they added, and widens my columns where their values need it. */
export function mergeColumns(tables: TableVersions, matches: readonly Match[], referee: Referee): ColumnChanges {
  const { base, mine, theirs } = tables;
  const addedColumns = new Set<DataColumn>();
  const toRemove = [] as DataColumn[];
  const isEdited = (side: Side, column: DataColumn, old: DataColumn): boolean => {
    const readOld = readerAs(column, old);
    const differs = (match: Match): boolean =>
      !agree(column, column.store.vector.get(match[side]), match.base === NO_ROW ? null : readOld(match.base));
    return (
      !column.isComputed &&
      column.columnMapping !== 'Hidden' &&
      matches.some((match) => match[side] !== NO_ROW && differs(match))
    );
  };
  const settle = ({ name }: DataColumn, reason: string): Side =>
    referee.settleSchema(mine.name, `the column ${name}`, reason);

  let previous: DataColumn | undefined;
  for (const column of theirs?.columns ?? []) {
    const myColumn = mine.columns.tryGet(column.name);
    const old = base?.columns.tryGet(column.name);
    if (myColumn) {
      if (!myColumn.isComputed && myColumn.dataType !== column.dataType)
        followType(myColumn, column, old ?? null, matches, referee);
      else if (old?.dataType === column.dataType) noteSpelling(myColumn, column, old, referee);
      previous = myColumn;
    } else if (
      !old ||
      (isEdited('theirs', column, old) && settle(column, 'I removed it, and they changed values in it.') === 'theirs')
    ) {
      const copy = addColumn(mine, describeColumn(column));
      copy.setOrdinal(previous ? previous.ordinal + 1 : 0);
      addedColumns.add(copy);
      previous = copy;
      if (!isGeneratedKey(copy)) referee.notes.push(`${copy.path} is a new column.`);
    }
  }
  for (const old of base?.columns ?? []) {
    const myColumn = mine.columns.tryGet(old.name);
    if (!myColumn || theirs?.columns.contains(old.name)) continue;
    if (isEdited('mine', myColumn, old) && settle(myColumn, 'I changed values in it, and they removed it.') === 'mine')
      continue;
    toRemove.push(myColumn);
  }
  return { added: addedColumns, toRemove };
}

/**
 * Tells the user of a change of spelling, such as a new currency sign, which changes no value and would pass unseen.
 */
function noteSpelling(myColumn: DataColumn, theirs: DataColumn, old: DataColumn, referee: Referee): void {
  const { vector } = theirs.store;
  const row = theirs.table.store.rowsIn(HAS_CURRENT).find((id) => !vector.isNull(id));
  const value = row === undefined ? null : vector.get(row);
  if (value === null || myColumn.dataType !== theirs.dataType) return;
  const before = writtenTexts(old)(value);
  const now = writtenTexts(theirs)(value);
  const mine = writtenTexts(myColumn)(value);
  if (now !== before && now !== mine)
    referee.notes.push(`They write ${myColumn.path} as ${now}, but here it stays ${mine}.`);
}

/**
 * Follows their change of a column's type. Without a schema, a type is only what the values suggest, so my column then
 * changes only if their values need it.
 */
function followType(
  myColumn: DataColumn,
  theirs: DataColumn,
  old: DataColumn | null,
  matches: readonly Match[],
  referee: Referee,
): void {
  const read = readerAs(myColumn, theirs);
  const readOld = old && readerAs(myColumn, old);
  const isNewMisfit = (match: Match): boolean =>
    match.theirs !== NO_ROW &&
    read(match.theirs) instanceof Misfit &&
    (!readOld ||
      match.base === NO_ROW ||
      match.mine === NO_ROW ||
      !agree(myColumn, read(match.theirs), readOld(match.base)));
  const isDeclared = theirs.table.primaryKey.some((column) => !isGeneratedKey(column));
  const isEmpty = matches.every(({ mine }) => mine === NO_ROW || myColumn.store.vector.isNull(mine));
  if ((isDeclared || isEmpty) && myColumn.dataType === old?.dataType && tryType(myColumn, theirs.valueType, referee))
    return;
  const misfit = matches.find(isNewMisfit);
  if (!misfit) {
    if (isDeclared && old?.dataType !== theirs.dataType)
      referee.notes.push(`They made ${myColumn.path} ${theirs.dataType}, but here it stays ${myColumn.dataType}.`);
    return;
  }
  const type = commonType([myColumn, theirs]);
  // Dates or amounts that were turned into text would not be spelt as the file had them.
  const keepsSpelling = isNumeric(type) || (isNumeric(myColumn.valueType) && !isExpressive(spellingFor(myColumn)));
  if (keepsSpelling && tryType(myColumn, type, referee)) return;
  throw new ConversionError(
    `Their value ${quoted(textOf(myColumn, read(misfit.theirs)) ?? '')} in row ${theirs.table.store.positionOf(misfit.theirs) + 1} does not fit ${myColumn.path}, which is ${myColumn.dataType}. Mend it, or read that column as String.`,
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
