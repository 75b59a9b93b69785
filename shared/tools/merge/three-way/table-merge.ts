import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { allocateRow, modifyRow, setRowState } from '../../../model/rows/versions';
import { reach } from '../../../storage/pace';
import { ADDED, DELETED, DETACHED, HAS_CURRENT, MODIFIED } from '../../../storage/row-state';
import type { Value } from '../../../values/value-type';
import { linksFrom } from '../../../operations/parts/links';
import { NO_ROW } from '../../../operations/parts/result-table';
import { mergeColumns } from './column-merge';
import { type MergeConflict, type Side, SIDES } from '../../../protocol/messages/conflicts';
import type { Referee } from './conflicts';
import { identityOf } from './row-identity';
import { type Match, matchRows } from './row-matching';
import { agree, eachVersion, isGeneratedKey, readerAs, type TableVersions, textOf, type Version } from './versions';

type Reader = (row: number) => Value;

/** What the merge has done to one of my rows, so that it can be taken back. */
interface Edit {
  readonly row: number;
  readonly formerState: number;
  readonly formerValues: Map<DataColumn, Value>;
}

/** Merges the columns and rows of one table. Nothing is checked, and nothing cascades. */
export class TableMerge {
  readonly table: DataTable;
  matches: Match[] = [];
  /** The rows that one side deleted and the other changed, with the side that won. */
  readonly settledDeletions = new Map<Match, Side>();
  private key: readonly DataColumn[] = [];
  private readonly edits = new Map<Match, Edit>();
  private byRow: Map<number, Match> | undefined;
  /** For a generated key: each version's values, mapped to the values in mine. */
  private numbers: Record<Version, Map<Value, Value>> | undefined;
  private readers = eachVersion(() => new Map<DataColumn, Reader>());

  /** @param mergeOf Gives the merge of a table of any version. */
  constructor(
    readonly tables: TableVersions,
    private readonly referee: Referee,
    private readonly mergeOf: (table: DataTable) => TableMerge | undefined,
  ) {
    this.table = tables.mine;
  }

  /** The table's parents must have been merged first. Returns the columns that are to be removed. */
  run(givenKey: readonly string[] | undefined): DataColumn[] {
    const { base, theirs } = this.tables;
    const isIn = (table: DataTable | null, { name }: DataColumn): boolean => table?.columns.contains(name) ?? true;
    const isReady = (column: DataColumn): boolean => {
      const numbered = this.numberedBy('theirs', column);
      return !numbered || !!numbered.numbers;
    };
    const common = this.storedColumns().filter(
      (column) => isIn(base, column) && isIn(theirs, column) && !isGeneratedKey(column) && isReady(column),
    );
    const nesting = common.filter((column) => this.numberedBy('theirs', column));
    const reader = (version: Version, column: DataColumn): Reader => this.reader(version, column);
    const { key, listings, note } = identityOf({ tables: this.tables, givenKey, common, nesting, reader });
    this.key = key;
    this.matches = matchRows(listings);
    if (!theirs) return [];

    const { added, toRemove } = mergeColumns(this.tables, this.matches, this.referee);
    this.readers = eachVersion(() => new Map());
    this.renumber();
    const conflictCount = this.referee.conflicts.length;
    const columns = this.storedColumns().filter((column) => !isGeneratedKey(column) && !toRemove.includes(column));
    const shared = columns.filter((column) => theirs.columns.tryGet(column.name)?.isComputed === false);
    this.matches.forEach((match, at) => {
      reach(at, this.matches.length, columns.length);
      if (match.mine !== NO_ROW && match.theirs !== NO_ROW) this.mergeCells(match, at, shared, added);
      else if (match.base !== NO_ROW) this.mergeDeletion(match, at, columns, added);
      else if (match.theirs !== NO_ROW) this.take(match, 'theirs', []);
    });
    const isAffected = this.edits.size > 0 || this.referee.conflicts.length > conflictCount;
    if (note && base && isAffected) this.referee.notes.push(note);
    return toRemove;
  }

  /** My rows that the merge has added, changed and deleted, and the values that the changed ones had. */
  outcome(): { kind: 'Added' | 'Updated' | 'Deleted'; row: number; formerValues: Map<DataColumn, Value> }[] {
    return [...this.edits].flatMap(([match, { row, formerValues }]) => {
      const wasThere = match.mine !== NO_ROW;
      const isThere = this.rowOf(match) !== NO_ROW;
      const changed = new Map(
        [...formerValues].filter(([column, value]) => !agree(column, value, column.store.vector.get(row))),
      );
      if (wasThere === isThere && (!isThere || changed.size === 0)) return [];
      if (!isThere) return { kind: 'Deleted', row, formerValues: changed };
      return { kind: wasThere ? 'Updated' : 'Added', row, formerValues: changed };
    });
  }

  /** The row as the merge has it so far, or NO_ROW. */
  rowOf(match: Match): number {
    const row = this.edits.get(match)?.row ?? match.mine;
    return this.table.store.stateOf(row) & HAS_CURRENT ? row : NO_ROW;
  }

  matchOf(row: number): Match {
    this.byRow ??= new Map(this.matches.map((match) => [this.edits.get(match)?.row ?? match.mine, match]));
    return this.byRow.get(row) as Match;
  }

  valueIn(version: Version, match: Match, column: DataColumn): Value {
    if (match[version] === NO_ROW) return null;
    const former = version === 'mine' ? this.edits.get(match)?.formerValues : undefined;
    return former?.has(column) ? (former.get(column) as Value) : this.reader(version, column)(match[version]);
  }

  /**
   * Makes a row as one side has it: present or absent, and equal in some columns. Returns false if it was so already.
   */
  take(match: Match, side: Side, columns: readonly DataColumn[]): boolean {
    const { table } = this;
    const row = this.rowOf(match);
    const isWanted = match[side] !== NO_ROW;
    const has = ({ name, isComputed }: DataColumn): boolean =>
      !isComputed && !!this.tables[side]?.columns.contains(name);
    if (row === NO_ROW && !isWanted) return false;
    if (row === NO_ROW && !this.edits.has(match)) {
      const valueFor = (column: DataColumn): Value =>
        has(column) ? this.valueIn(side, match, column) : column.takeInitialValue();
      const newRow = allocateRow(table, new Map(this.storedColumns().map((column) => [column, valueFor(column)])));
      this.edits.set(match, { row: newRow, formerState: ADDED, formerValues: new Map() });
      this.byRow?.set(newRow, match);
    }
    const isDifferent = (column: DataColumn): boolean =>
      has(column) && !agree(column, column.store.vector.get(row), this.valueIn(side, match, column));
    const differing = row !== NO_ROW && isWanted ? columns.filter(isDifferent) : undefined;
    if (differing?.length === 0) return false;
    const edit = this.edits.get(match) ?? { row, formerState: table.store.stateOf(row), formerValues: new Map() };
    this.edits.set(match, edit);
    if (differing) {
      const cells = new Map(differing.map((column) => [column, this.valueIn(side, match, column)]));
      for (const column of differing)
        if (!edit.formerValues.has(column)) edit.formerValues.set(column, column.store.vector.get(row));
      modifyRow(table, row, cells);
    } else if (!isWanted) {
      setRowState(table, row, edit.formerState === ADDED ? DETACHED : DELETED);
    } else {
      const isModified = edit.formerValues.size > 0 && edit.formerState !== ADDED;
      setRowState(table, edit.row, isModified ? MODIFIED : edit.formerState);
    }
    return true;
  }

  conflictOver(match: Match, columns: readonly DataColumn[], reason: string): MergeConflict {
    const known = (['base', 'mine', 'theirs'] as const).find((version) => match[version] !== NO_ROW) as Version;
    const isShown = ({ columnMapping }: DataColumn): boolean => columnMapping !== 'Hidden';
    const naming = this.key.length > 0 ? this.key.filter(isShown) : this.storedColumns().filter(isShown).slice(0, 2);
    const named = naming.map(
      (column) => `${column.name}=${textOf(column, this.valueIn(known, match, column)) ?? 'null'}`,
    );
    return {
      table: this.table.name,
      subject: named.join(', ') || `row ${match[known] + 1}`,
      reason,
      cells: columns.map((column) => ({
        column: column.name,
        ...eachVersion((version) => textOf(column, this.valueIn(version, match, column))),
      })),
      missingIn: SIDES.filter((side) => match[side] === NO_ROW),
    };
  }

  private mergeCells(match: Match, at: number, columns: readonly DataColumn[], added: ReadonlySet<DataColumn>): void {
    const differs = (column: DataColumn, a: Version, b: Version): boolean =>
      !agree(column, this.valueIn(a, match, column), this.valueIn(b, match, column));
    const differing = columns.filter((column) => differs(column, 'mine', 'theirs'));
    if (differing.length === 0) return;
    const isNew = match.base === NO_ROW;
    const old = differing.filter((column) => !added.has(column));
    const areBothEdited = (): boolean => SIDES.every((side) => old.some((column) => differs(column, side, 'base')));
    const disputed =
      isNew || (match.isDoubtful && areBothEdited())
        ? old
        : old.filter((column) => differs(column, 'mine', 'base') && differs(column, 'theirs', 'base'));
    const reason = isNew ? this.bothAddedReason() : 'Both changed it.';
    const winner = disputed.length > 0 && this.settle(at, this.conflictOver(match, disputed, reason));
    const isTheirs = (column: DataColumn): boolean =>
      disputed.includes(column) ? winner === 'theirs' : added.has(column) || differs(column, 'theirs', 'base');
    this.take(match, 'theirs', differing.filter(isTheirs));
  }

  private bothAddedReason(): string {
    const hasChildren = this.key.some((column) => column.autoIncrement) && this.table.childRelations.length > 0;
    return `Both added it, with different values.${hasChildren ? ' If they are two rows, give one another key first, or the children of both go to the winner.' : ''}`;
  }

  private mergeDeletion(
    match: Match,
    at: number,
    columns: readonly DataColumn[],
    added: ReadonlySet<DataColumn>,
  ): void {
    const keeper = SIDES.find((side) => match[side] !== NO_ROW);
    if (!keeper) return;
    const isEdited = (column: DataColumn): boolean => {
      const versionColumn = this.tables[keeper]?.columns.tryGet(column.name);
      const value = this.valueIn(keeper, match, column);
      if (!versionColumn || (keeper === 'mine' && added.has(column))) return false;
      const isOld = this.tables.base?.columns.contains(column.name);
      return !agree(column, value, isOld ? this.valueIn('base', match, column) : column.defaultValue);
    };
    const edited = columns.filter(isEdited);
    const reason = keeper === 'mine' ? 'I changed it, and they deleted it.' : 'I deleted it, and they changed it.';
    const deleter = keeper === 'mine' ? 'theirs' : 'mine';
    const winner = edited.length === 0 ? deleter : this.settle(at, this.conflictOver(match, edited, reason));
    if (edited.length > 0) this.settledDeletions.set(match, winner);
    this.take(match, winner, []);
  }

  private settle(at: number, conflict: MergeConflict): Side {
    return this.referee.settle(`${this.table.name} ${at}`, conflict);
  }

  /** Gives each row one number for all its versions, so that nested rows are compared, and stay, with their parent. */
  private renumber(): void {
    const column = this.storedColumns().find(isGeneratedKey);
    const numbers = eachVersion(() => new Map<Value, Value>());
    this.numbers = numbers;
    if (!column) return;
    const vectors = eachVersion((version) => this.tables[version]?.columns.tryGet(column.name)?.store.vector);
    for (const match of this.matches) {
      const number = match.mine === NO_ROW ? column.counter.take() : column.store.vector.get(match.mine);
      for (const version of ['base', 'theirs'] as const)
        if (match[version] !== NO_ROW) numbers[version].set(vectors[version]?.get(match[version]) ?? null, number);
    }
  }

  /** The merge of the table whose generated key this column is, or refers to. */
  private numberedBy(version: Version, { name }: DataColumn): TableMerge | undefined {
    const versionColumn = this.tables[version]?.columns.tryGet(name);
    if (!versionColumn || isGeneratedKey(versionColumn)) return versionColumn ? this : undefined;
    const link = linksFrom(versionColumn.table).find(
      ({ childColumns }) => childColumns.length === 1 && childColumns[0] === versionColumn,
    );
    return link && isGeneratedKey(link.parentColumns[0]) ? this.mergeOf(link.parent.table) : undefined;
  }

  private reader(version: Version, column: DataColumn): Reader {
    let reader = this.readers[version].get(column);
    if (reader) return reader;
    const versionColumn = this.tables[version]?.columns.tryGet(column.name);
    const numbered = version === 'mine' ? undefined : this.numberedBy(version, column);
    const read = versionColumn ? readerAs(column, versionColumn) : (): Value => null;
    reader = read;
    if (numbered) reader = (row) => (read(row) === null ? null : (numbered.numbers?.[version].get(read(row)) ?? null));
    this.readers[version].set(column, reader);
    return reader;
  }

  private storedColumns(): DataColumn[] {
    return this.table.columns.items.filter(({ isComputed }) => !isComputed);
  }
}
