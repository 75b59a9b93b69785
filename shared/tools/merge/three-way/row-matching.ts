import { pulse } from '../../../storage/pace';
import { NO_ROW } from '../../../operations/parts/result-table';
import type { Side } from '../../../protocol/messages/conflicts';
import { eachVersion, type Three, type Version } from './versions';

const SEVERAL = -2;

/** One row in its three versions, by id, with NO_ROW where a version lacks it. */
export interface Match extends Record<Version, number> {
  /** One side's row was matched only by its position, and may be another row altogether. */
  isDoubtful?: boolean;
}

/** A version's rows, and what is known of each by its position. */
export interface Listing {
  readonly rows: Int32Array;
  /**
   * For each row, a small number for its key, or for all its cells if there is no key. The numbers mean the same in
   * every version.
   */
  readonly identities: Int32Array;
  /** A row's cells as texts, with null as empty text. Present only if there is no key. */
  readonly cellsAt?: (position: number) => string[];
  /** Each row's first cell, numbered as the identities are, with 0 for null. Present only if there is no key. */
  readonly firstCells?: () => Int32Array;
}

/** Finds which rows of the three versions are one row. */
export function matchRows(listings: Three<Listing>): Match[] {
  const matches = Array.from(listings.base.rows, (base): Match => ({ base, mine: NO_ROW, theirs: NO_ROW }));
  const pairWithBase = (side: Side): number[] => {
    const pairing = new Pairing(listings.base, listings[side]);
    pairing.pairAll();
    pairing.partners.forEach((partner, at) => {
      if (partner !== NO_ROW) matches[at][side] = listings[side].rows[partner];
    });
    for (const at of pairing.doubtful) matches[at].isDoubtful = true;
    return pairing.unpaired();
  };
  const myNew = pairWithBase('mine');
  const theirNew = pairWithBase('theirs');
  // Both may have added the same row.
  const takeWaiting = queuesOf(myNew, listings.mine.identities);
  const added = new Map(myNew.map((at) => [at, { ...eachVersion(() => NO_ROW), mine: listings.mine.rows[at] }]));
  const onlyTheirs: Match[] = [];
  for (const at of theirNew) {
    const twin = added.get(takeWaiting(listings.theirs.identities[at]));
    if (twin) twin.theirs = listings.theirs.rows[at];
    else onlyTheirs.push({ base: NO_ROW, mine: NO_ROW, theirs: listings.theirs.rows[at] });
  }
  return matches.concat([...added.values()], onlyTheirs);
}

/** Hands out the positions that have an identity, each once and in order, and then NO_ROW. */
function queuesOf(positions: readonly number[], identities: Int32Array): (identity: number) => number {
  const heads = byNumber(identities);
  const next = new Int32Array(identities.length);
  for (const at of positions.toReversed()) {
    pulse();
    next[at] = heads[identities[at]];
    heads[identities[at]] = at;
  }
  return (identity) => {
    const at = heads[identity] ?? NO_ROW;
    if (at !== NO_ROW) heads[identity] = next[at];
    return at;
  };
}

/** An array that can be indexed by any of the numbers, filled with NO_ROW. */
function byNumber(numbers: Int32Array): Int32Array {
  return new Int32Array(numbers.reduce((most, number) => Math.max(most, number), 0) + 1).fill(NO_ROW);
}

/** For each number, its position in the list. The position is negative unless the number occurs exactly once. */
export function soleHolders(numbers: Int32Array): Int32Array {
  const holders = byNumber(numbers);
  numbers.forEach((number, at) => {
    holders[number] = holders[number] === NO_ROW ? at : SEVERAL;
  });
  return holders;
}

/** Pairs the base's rows with one side's, by position. */
class Pairing {
  readonly partners: Int32Array;
  readonly doubtful: number[] = [];
  private readonly isTaken: Uint8Array;

  constructor(
    private readonly base: Listing,
    private readonly side: Listing,
  ) {
    this.partners = new Int32Array(base.rows.length).fill(NO_ROW);
    this.isTaken = new Uint8Array(side.rows.length);
  }

  pairAll(): void {
    this.pairEqual();
    const baseCells = this.base.cellsAt;
    const sideCells = this.side.cellsAt;
    if (!baseCells || !sideCells || !this.partners.includes(NO_ROW)) return;
    this.pairByFirstCell();
    const isLoneRecord = this.base.rows.length === 1 && this.side.rows.length === 1;
    if (!isLoneRecord) return this.pairByPlace(baseCells, sideCells);
    if (this.partners[0] === NO_ROW) this.pair(0, 0);
  }

  unpaired(): number[] {
    const positions: number[] = [];
    for (let at = 0; at < this.isTaken.length; at++) if (!this.isTaken[at]) positions.push(at);
    return positions;
  }

  private pair(at: number, other: number): void {
    this.partners[at] = other;
    this.isTaken[other] = 1;
  }

  /**
   * Pairs equal rows. Rows that kept their distance from either end go first, so that among equal rows the right ones
   * pair.
   */
  private pairEqual(): void {
    const baseIds = this.base.identities;
    const sideIds = this.side.identities;
    const pairsAt = (at: number, other: number): boolean => {
      const isFree = this.partners[at] === NO_ROW && this.isTaken[other] === 0 && baseIds[at] === sideIds[other];
      if (isFree) this.pair(at, other);
      return isFree;
    };
    let fromStart = 0;
    while (pairsAt(fromStart, fromStart)) fromStart++;
    let fromEnd = 1;
    while (pairsAt(baseIds.length - fromEnd, sideIds.length - fromEnd)) fromEnd++;
    if (baseIds.length === sideIds.length) baseIds.forEach((_, at) => pairsAt(at, at));
    const takeWaiting = queuesOf(this.unpaired(), sideIds);
    baseIds.forEach((identity, at) => {
      if (this.partners[at] === NO_ROW) pairsAt(at, takeWaiting(identity));
    });
  }

  /** Pairs rows by a first cell that no other row has, which finds a row that was both edited and moved. */
  private pairByFirstCell(): void {
    const inBase = soleHolders(this.base.firstCells?.() ?? new Int32Array());
    const inSide = soleHolders(this.side.firstCells?.() ?? new Int32Array());
    for (let cell = 1; cell < inBase.length; cell++) {
      if (this.partners[inBase[cell]] === NO_ROW && this.isTaken[inSide[cell]] === 0)
        this.pair(inBase[cell], inSide[cell]);
    }
  }

  /** Pairs the rows left between two paired rows, if they are alike, or if each side has the same number of them. */
  private pairByPlace(baseCells: (at: number) => string[], sideCells: (at: number) => string[]): void {
    const { partners, isTaken } = this;
    for (let at = 0; at < partners.length; at++) {
      if (partners[at] !== NO_ROW) continue;
      let other = at === 0 ? 0 : partners[at - 1] + 1;
      let end = at;
      let otherEnd = other;
      while (partners[end] === NO_ROW) end++;
      while (isTaken[otherEnd] === 0) otherEnd++;
      while (at < end && other < otherEnd) {
        const surplus = end - at - (otherEnd - other);
        const before = baseCells(at);
        const after = sideCells(other);
        const isAlike = areAlike(before, after);
        // The first cell mostly says who or what the row is about.
        if ((isAlike || surplus === 0) && (!isAlike || before[0] !== after[0])) this.doubtful.push(at);
        if (isAlike || surplus === 0) this.pair(at++, other++);
        else if (surplus > 0) at++;
        else other++;
      }
      at = end;
    }
  }
}

function areAlike(a: readonly string[], b: readonly string[]): boolean {
  const filled = a.filter((cell, at) => cell !== '' || b[at] !== '').length;
  return a.filter((cell, at) => cell !== '' && cell === b[at]).length * 2 > filled;
}
