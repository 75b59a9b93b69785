import { LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { counted } from '../../values/wording';
import { type CellKind, PlainColumn } from './plain-columns';
import { type MemberKind, RowShapes } from './row-shapes';
import type { JsonHandler, ScalarKind } from './syntax/tokenizer';
import { JsonBuilder, jsonText, repeatedName } from './syntax/tree';

/** One place in a row's object, which may hold a value, an inner object or a list in different rows. */
export class Member {
  readonly inner = new Map<string, Member>();
  column: PlainColumn | undefined;
  list: PlainTable | undefined;
  lastRow = -1;
  /** In the last object: the member after it, and the first one inside it. */
  successor: Member | undefined;
  first: Member | undefined;
  readonly name: string | undefined;

  constructor(readonly path: readonly string[]) {
    this.name = path.at(-1);
  }
}

/** The objects of all the lists at one place in the document. */
export class PlainTable {
  readonly root = new Member([]);
  /** In the order in which they were first given a value or a list. */
  readonly members = new Set<Member>();
  /** For each row, the row of the table above that it was in. */
  readonly parentRows: number[] = [];
  readonly shapes = new RowShapes();
  private memberCount = 0;

  addRow(parentRow: number): number {
    if (this.parentRows.length === LIMITS.rowsPerTable)
      throw new LimitError(`A table holds at most ${counted(LIMITS.rowsPerTable, 'row')}.`);
    return this.parentRows.push(parentRow) - 1;
  }

  member(outer: Member, name: string): Member {
    let member = outer.inner.get(name);
    if (member) return member;
    if (++this.memberCount > LIMITS.columnsPerTable) {
      throw new LimitError(
        `The objects have more than ${counted(LIMITS.columnsPerTable, 'different name')}, too many for the columns of a table.`,
      );
    }
    member = new Member([...outer.path, name]);
    outer.inner.set(name, member);
    return member;
  }

  put(member: Member, row: number, kind: CellKind, text: string): void {
    if (!member.column) this.members.add(member);
    (member.column ??= new PlainColumn(member.path)).put(row, kind, text);
  }
}

/** Where a value goes. */
interface Spot {
  readonly table: PlainTable;
  readonly row: number;
  readonly member: Member;
}

type Frame =
  | { kind: 'object'; spot: Spot; next?: Member }
  /** A list is a table if it starts with an object, and otherwise one value. Until then it is undecided. */
  | { kind: 'undecided'; spot: Spot }
  | { kind: 'rows'; table: PlainTable; parentRow: number };

/** Sorts any JSON into tables: an object in a list is a row, an inner object more columns, an inner list a child table. */
export class PlainReader implements JsonHandler {
  readonly top = new PlainTable();
  hasTopList = false;
  private readonly frames: Frame[] = [];
  private literalSpot: Spot | undefined;
  private readonly literal = new JsonBuilder((value) => this.put(this.literalSpot as Spot, 'literal', jsonText(value)));

  open(kind: 'object' | 'array'): void {
    if (this.divertsToLiteral(kind === 'object')) return this.literal.open(kind);
    if (kind === 'array' && this.frames.length === 0) {
      this.hasTopList = true;
      this.frames.push({ kind: 'rows', table: this.top, parentRow: -1 });
      return;
    }
    const spot = this.nextSpot(kind === 'object' ? kind : 'list');
    if (kind === 'object') this.frames.push({ kind, spot });
    else this.frames.push({ kind: 'undecided', spot });
  }

  key(name: string): void {
    if (this.literal.isInside) return this.literal.key(name);
    const frame = this.frames[this.frames.length - 1] as Frame & { kind: 'object' };
    const { table, member, row } = frame.spot;
    // Objects mostly have their names in one order, and comparing is quicker than looking up.
    const last = frame.next;
    const likely = last ? last.successor : member.first;
    frame.next = likely?.name === name ? likely : table.member(member, name);
    if (last) last.successor = frame.next;
    else member.first = frame.next;
    if (frame.next.lastRow === row) throw repeatedName(name);
    frame.next.lastRow = row;
  }

  scalar(kind: ScalarKind, text: string): void {
    if (this.divertsToLiteral(false)) this.literal.scalar(kind, text);
    else this.put(this.nextSpot(kind === 'null' ? kind : 'value'), kind, text);
  }

  close(): void {
    if (this.literal.isInside) return this.literal.close();
    const frame = this.frames.pop() as Frame;
    if (frame.kind === 'undecided') this.put(frame.spot, 'literal', '[]');
    if (frame.kind === 'object' && !frame.next && frame.spot.member.path.length > 0)
      this.put(frame.spot, 'literal', '{}');
  }

  private divertsToLiteral(isObject: boolean): boolean {
    const frame = this.frames.at(-1);
    if (this.literal.isInside || frame?.kind !== 'undecided') return this.literal.isInside;
    this.frames.pop();
    const { table, member, row } = frame.spot;
    if (isObject && member.path.length > 0) {
      table.members.add(member);
      this.frames.push({ kind: 'rows', table: (member.list ??= new PlainTable()), parentRow: row });
      return false;
    }
    this.literalSpot = frame.spot;
    this.literal.open('array');
    return true;
  }

  private nextSpot(kind: MemberKind): Spot {
    const spot = this.spotAtHand();
    spot.table.shapes.note(spot.row, spot.member.path, kind);
    return spot;
  }

  /** In a list, each value starts a row. */
  private spotAtHand(): Spot {
    const frame = this.frames.at(-1) ?? { kind: 'rows', table: this.top, parentRow: -1 };
    if (frame.kind === 'rows')
      return { table: frame.table, row: frame.table.addRow(frame.parentRow), member: frame.table.root };
    const { table, row, member } = frame.spot;
    return { table, row, member: (frame.kind === 'object' && frame.next) || member };
  }

  private put({ table, member, row }: Spot, kind: CellKind, text: string): void {
    table.put(member, row, kind, text);
  }
}
