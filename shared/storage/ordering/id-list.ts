import { firstWhere } from '../lists';
import type { RowList } from '../row-list';
import { grown } from '../vectors/vector';

const PAGE_BITS = 9;
const PAGE_IDS = 1 << PAGE_BITS;

/** Says where the first id to go was. That is -1 if one came before any went, and undefined while nothing has changed. */
export interface FirstChange {
  position?: number;
}

/** Different row ids in some order. They lie in pages, so that one that comes or goes moves just the others of its page. */
export class IdList implements RowList {
  length: number;
  /** The pages that are in use, in their order. */
  private readonly pages: number[];
  private readonly freePages: number[] = [];
  /** By page: how many ids it has, and the position of its first. */
  private readonly sizes: number[];
  private readonly starts: number[];
  /** By id, its slot plus one. */
  private slotsById: Int32Array | undefined;
  private whole: Int32Array | undefined;
  /** Among `pages`, the one that was looked for last. */
  private lastPlace = 0;
  private firstChange: FirstChange | undefined;

  /** The list takes the array over. */
  constructor(private slots: Int32Array = new Int32Array(0)) {
    this.whole = slots;
    this.length = slots.length;
    this.pages = Array.from({ length: Math.ceil(slots.length / PAGE_IDS) || 1 }, (_, page) => page);
    this.starts = this.pages.map((page) => page * PAGE_IDS);
    this.sizes = this.starts.map((start) => Math.min(PAGE_IDS, slots.length - start));
  }

  /** Good until the next change. */
  get ids(): Int32Array {
    return (this.whole ??= this.subarray(0, this.length));
  }

  subarray(start: number, end: number): Int32Array {
    if (this.whole) return this.whole.subarray(start, end);
    const ids = new Int32Array(Math.min(end, this.length) - start);
    for (let at = 0; at < ids.length; at++) ids[at] = this.at(start + at);
    return ids;
  }

  at(position: number): number {
    return this.slots[this.slotAt(position)];
  }

  /** Or -1. */
  positionOf(id: number): number {
    const { slotOf } = this;
    const slot = id >= 0 && id < slotOf.length ? slotOf[id] - 1 : -1;
    return slot < 0 ? -1 : this.starts[slot >> PAGE_BITS] + (slot & (PAGE_IDS - 1));
  }

  insert(position: number, id: number): void {
    if (id >= this.slotOf.length) this.slotsById = withRoom(this.slotOf, id + 1);
    if (this.sizes[this.pages[this.placeOf(position)]] === PAGE_IDS) this.split(position);
    const slot = this.slotAt(position);
    const end = this.endOf(slot);
    this.slots = withRoom(this.slots, end + 1);
    this.shift(slot, end, slot + 1);
    this.slots[slot] = id;
    this.slotOf[id] = slot + 1;
    this.resize(position, 1);
  }

  remove(position: number): void {
    const slot = this.slotAt(position);
    this.slotOf[this.slots[slot]] = 0;
    this.shift(slot + 1, this.endOf(slot), slot);
    this.resize(position, -1);
  }

  /** Only the latest that was asked for is filled in. */
  awaitChange(): FirstChange {
    this.firstChange = {};
    return this.firstChange;
  }

  private get slotOf(): Int32Array {
    if (this.slotsById) return this.slotsById;
    const { slots } = this;
    const slotOf = new Int32Array(slots.reduce((most, id) => Math.max(most, id), 0) + 1);
    for (let slot = 0; slot < slots.length; slot++) slotOf[slots[slot]] = slot + 1;
    this.slotsById = slotOf;
    return this.slotsById;
  }

  /** The place of the page that has a position, or else of the last page. */
  private placeOf(position: number): number {
    const { pages, starts, sizes, lastPlace } = this;
    const offset = position - starts[pages[lastPlace]];
    if (offset >= 0 && offset < sizes[pages[lastPlace]]) return lastPlace;
    this.lastPlace = firstWhere(pages.length, (place) => starts[pages[place]] > position) - 1;
    return this.lastPlace;
  }

  private slotAt(position: number): number {
    const page = this.pages[this.placeOf(position)];
    return page * PAGE_IDS + position - this.starts[page];
  }

  private endOf(slot: number): number {
    const page = slot >> PAGE_BITS;
    return page * PAGE_IDS + this.sizes[page];
  }

  private shift(start: number, end: number, to: number): void {
    const { slots, slotOf } = this;
    slots.copyWithin(to, start, end);
    for (let slot = to; slot < to + end - start; slot++) slotOf[slots[slot]] = slot + 1;
  }

  /** Gives half of a full page to a new one, or none of it for an id that comes last. */
  private split(position: number): void {
    const { pages, starts, sizes } = this;
    const place = this.placeOf(position);
    const full = pages[place];
    const page = this.freePages.pop() ?? sizes.length;
    const kept = position === this.length ? PAGE_IDS : PAGE_IDS / 2;
    this.slots = withRoom(this.slots, (page + 1) * PAGE_IDS);
    this.shift(full * PAGE_IDS + kept, (full + 1) * PAGE_IDS, page * PAGE_IDS);
    sizes[full] = kept;
    sizes[page] = PAGE_IDS - kept;
    starts[page] = starts[full] + kept;
    pages.splice(place + 1, 0, page);
  }

  private resize(position: number, change: 1 | -1): void {
    const { pages, starts, sizes } = this;
    const place = this.placeOf(position);
    for (let later = place + 1; later < pages.length; later++) starts[pages[later]] += change;
    sizes[pages[place]] += change;
    if (sizes[pages[place]] === 0 && pages.length > 1) {
      this.freePages.push(...pages.splice(place, 1));
      this.lastPlace = 0;
    }
    this.length += change;
    this.whole = undefined;
    if (this.firstChange) this.firstChange.position ??= change < 0 ? position : -1;
  }
}

function withRoom(array: Int32Array, length: number): Int32Array {
  return length > array.length ? grown(array, Math.ceil(length * 1.125) + 64) : array;
}
