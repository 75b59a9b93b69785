import { ADDED, DELETED, MODIFIED } from '../../../../storage/row-state';
import { FileFormatError } from '../../../../values/errors';
import { quoted } from '../../../../values/wording';
import { HIDDEN_PREFIX } from '../../schema/infer-schema';
import { DIFFGRAM, MSDATA } from '../../syntax/names';
import type { Tag } from '../../syntax/tags';

const ZERO = 48;
const MOST_DIGITS = 15;

/** What the attributes of one block of a DiffGram say about one table's rows, by row id. */
export class RowAttributes {
  /** Each row's msdata:rowOrder, or NaN. */
  readonly orders: number[] = [];
  /** The states of the rows that are not Unchanged. */
  readonly states = new Map<number, number>();
  readonly parents = new Map<number, string>();
  hasHiddenValues = false;
  /** The diffgr:id of each row whose id is not .NET's usual one, which is the table's name and the row's number. */
  private readonly otherNames = new Map<number, string | undefined>();
  private ids: Map<string, number> | undefined;
  private highest = -1;

  constructor(private readonly tableName: string) {}

  /** Row ids by diffgr:id. It is built on first use, which never comes if the ids are usual, rising and unchanged. */
  get byName(): Map<string, number> {
    if (this.ids) return this.ids;
    const ids = new Map<string, number>();
    this.ids = ids;
    for (const id of this.orders.keys()) {
      const name = this.nameOf(id);
      if (name !== undefined) ids.set(name, id);
    }
    return ids;
  }

  nameOf(id: number): string | undefined {
    return this.otherNames.has(id) ? this.otherNames.get(id) : this.usualName(this.orders[id]);
  }

  note(id: number, tag: Tag): void {
    let name: string | undefined;
    let change: string | undefined;
    let parent: string | undefined;
    let order: string | undefined;
    for (const { local, uri, value } of tag.attributes) {
      if (local === 'id' && uri === DIFFGRAM) name = value;
      else if (local === 'rowOrder' && uri === MSDATA) order = value;
      else if (local === 'hasChanges' && uri === DIFFGRAM) change = value;
      else if (local === 'parentId' && uri === DIFFGRAM) parent = value;
      else this.hasHiddenValues ||= uri === MSDATA && local.startsWith(HIDDEN_PREFIX);
    }
    const position = Number(order ?? NaN);
    const isUsual = name !== undefined && this.numberIn(name) === position + 1;
    if (name !== undefined && (this.ids || !isUsual || !(position > this.highest))) {
      if (this.byName.has(name)) throw new FileFormatError(`Two rows have the diffgr:id ${quoted(name)}.`);
      this.byName.set(name, id);
    }
    if (isUsual) this.highest = position;
    else this.otherNames.set(id, name);
    this.orders[id] = position;
    if (change === 'inserted' || change === 'modified') this.states.set(id, change === 'inserted' ? ADDED : MODIFIED);
    if (parent !== undefined) this.parents.set(id, parent);
  }

  addDeleted(id: number, name: string | undefined, order: number): void {
    if (name !== undefined) this.byName.set(name, id);
    this.otherNames.set(id, name);
    this.orders[id] = order;
    this.states.set(id, DELETED);
  }

  /** The row number in a usual diffgr:id, or else NaN. Building the usual id to compare with would take longer. */
  private numberIn(name: string): number {
    const { length } = this.tableName;
    if (!name.startsWith(this.tableName) || name.length > length + MOST_DIGITS) return NaN;
    let number = 0;
    for (let at = length; at < name.length; at++) {
      const digit = name.charCodeAt(at) - ZERO;
      if (digit < (at === length ? 1 : 0) || digit > 9) return NaN;
      number = number * 10 + digit;
    }
    return number || NaN;
  }

  private usualName(order: number): string {
    return `${this.tableName}${order + 1}`;
  }
}
