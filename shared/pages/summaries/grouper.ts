import { unlessItFails } from '../../expression/operand';
import { evaluateInRow } from '../../model/computed/column-blocks';
import type { DataTable } from '../../model/data-table';
import { isNullKey } from '../../model/schema/link';
import { namesBeside } from '../../model/showing/parent-columns';
import { BLOCK_ROWS } from '../../storage/row-list';
import { sortRows } from '../../storage/ordering/sort-rows';
import { createVector } from '../../storage/vectors/create-vector';
import { TextVector } from '../../storage/vectors/text-vector';
import { isoWeekOf, monthOf, startOf, yearOf } from '../../values/time/calendar';
import { dateText, MS_PER_DAY } from '../../values/time/clock';
import { DateTime } from '../../values/time/date-time';
import { Decimal } from '../../values/decimal';
import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { roundToMultiple } from '../../values/rounding';
import { typeNamed } from '../../values/type-list';
import { DECIMAL } from '../../values/types/decimal';
import { displayText, isNumeric, type Key, type Present, type Value, type ValueType } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import type { Slice, SummaryField, SummaryPeriod } from './definition';
import { Numbering } from './numbering';
import { type Term, termOf } from './term';

/** Room for a scale beside a number's units, in one exact number. */
const SCALES = 32;
const MOST_UNITS = 2 ** 47;

/** Sorts rows into the groups of one field, which are numbered as they first appear. */
export class Grouper {
  readonly label: string;
  /** The type of the groups' values. */
  readonly type: ValueType;
  /** What each group stands for: a value, or the start of a period or range. */
  readonly members: Value[] = [];
  readonly term: Term;
  private readonly firstRows: number[] = [];
  private readonly byKey = new Map<Key, number>();
  private readonly step: Decimal | undefined;

  constructor(
    private readonly table: DataTable,
    readonly field: SummaryField,
  ) {
    const { type, label } = (this.term = termOf(table, field.expression));
    const refuse = (lack: string): never => {
      throw new ArgumentError(`The summary cannot group by ${quoted(label)}, which ${lack}.`);
    };
    if (type.name === 'Byte[]') refuse('holds pictures or files');
    if (field.period && !type.name.startsWith('DateTime')) refuse(`is no date and so has no ${field.period}`);
    if (field.step !== undefined && !isNumeric(type)) refuse('is no number and so has no ranges');
    this.step = field.step === undefined ? undefined : unlessItFails(() => DECIMAL.parse(field.step ?? ''));
    if (field.step !== undefined && !(this.step && this.step.toNumber() > 0)) refuse('needs ranges wider than 0');
    this.type = field.period ? typeNamed('DateTime') : this.step ? DECIMAL : type;
    this.label = field.label || (field.period ? `${label} (${field.period})` : label);
  }

  /** Gives the group of each row of a block, valid until the next call. */
  reader(): (rows: Int32Array) => Int32Array {
    const groups = new Int32Array(BLOCK_ROWS);
    const signs = new Float64Array(BLOCK_ROWS);
    const known = new Numbering();
    const sign = this.signer();
    return (rows) => {
      sign(rows, signs);
      for (let at = 0; at < rows.length; at++) {
        let group = known.get(signs[at]);
        if (group < 0) {
          group = this.groupOf(rows[at]);
          if (!Number.isNaN(signs[at])) known.set(signs[at], group);
        }
        groups[at] = group;
      }
      return groups;
    };
  }

  /** For each group, its place in ascending order. */
  ranks(): Int32Array {
    const vector = createVector(this.type, this.members.length);
    this.members.forEach((member, group) => vector.set(group, member));
    const groups = Int32Array.from(this.members.keys());
    const ranks = new Int32Array(this.members.length);
    sortRows(groups, [{ vector, descending: false }], this.table.store.collation).forEach(
      (one, at) => (ranks[one] = at),
    );
    return ranks;
  }

  textOf(group: number): string | null {
    const member = this.members[group];
    if (member === null) return null;
    if (this.field.period) return periodText(member as DateTime, this.field.period);
    const text = displayText(this.type, member);
    if (this.step) return `${text} to under ${(member as Decimal).add(this.step).toString()}`;
    const names = this.term.isOwnColumn && this.term.column && namesBeside(this.term.column);
    const name = names ? (names.store.vector.get(this.firstRows[group]) as string | null) : null;
    return name ? `${text} ${name}` : text;
  }

  sliceOf(groups: readonly number[], excludes?: boolean): Slice {
    return { ...this.field, keys: groups.map((group) => this.keyText(this.members[group])), excludes };
  }

  /** For a period that no group has. */
  emptyPeriod(start: number, period: SummaryPeriod): { label: string; slices: Slice[] } {
    const member = new DateTime(start, 0, null);
    return { label: periodText(member, period), slices: [{ ...this.field, keys: [this.keyText(member)] }] };
  }

  /** Whether a row lies in a slice of this field. */
  testOf({ keys, excludes = false }: Slice): (row: number) => boolean {
    const wanted = new Set<string | null | undefined>(keys);
    return (row) => wanted.has(unlessItFails(() => this.keyText(this.memberOf(row)))) !== excludes;
  }

  private keyText(member: Value): string | null {
    return member === null ? null : String(this.type.key(member, this.table.store.collation));
  }

  private memberOf(row: number): Value {
    const value = evaluateInRow(quoted(this.term.label), this.table, row, this.term.operand.evaluate);
    if (value === null) return null;
    if (this.field.period) return new DateTime(startOf((value as DateTime).ms, this.field.period), 0, null);
    return this.step ? roundToMultiple(DECIMAL.convert(value, this.term.type), this.step, 'floor').trimmed() : value;
  }

  private groupOf(row: number): number {
    const member = this.memberOf(row);
    const key = member === null ? null : this.type.key(member as Present, this.table.store.collation);
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    if (this.members.length === LIMITS.summaryGroups)
      throw new LimitError(
        `${quoted(this.label)} has more than ${counted(LIMITS.summaryGroups, 'value')}. Group it into ranges or periods, or filter the rows.`,
      );
    this.byKey.set(key, this.members.length);
    this.firstRows.push(row);
    return this.members.push(member) - 1;
  }

  /** A sign is a number that is cheap to get, and that only rows of one group share. NaN says nothing. */
  private signer(): (rows: Int32Array, signs: Float64Array) => void {
    const { targets, column, isOwnColumn, operand } = this.term;
    const relation = targets.at(0)?.relations.at(0);
    if (
      relation &&
      targets.every(({ reference, relations }) => reference.reach === 'parent' && relations[0] === relation)
    ) {
      const { parent, child } = relation.link;
      const index = parent.index();
      const keys = child.columns.map((): Key => null);
      return (rows, signs) => {
        for (let at = 0; at < rows.length; at++) {
          child.readInto(keys, rows[at]);
          signs[at] = isNullKey(keys) ? NaN : index.find(keys);
        }
      };
    }
    const vector = isOwnColumn ? column?.store.vector : undefined;
    if (vector instanceof TextVector)
      return (rows, signs) => rows.forEach((row, at) => (signs[at] = vector.codeAt(row)));
    const read = operand.numbers?.();
    const isByDay = !!this.field.period;
    return (rows, signs) => {
      if (!read) {
        signs.fill(NaN);
        return;
      }
      const { units, scales } = read(rows);
      for (let at = 0; at < rows.length; at++) {
        const own = isByDay ? Math.floor(units[at] / MS_PER_DAY) : units[at];
        signs[at] = Math.abs(own) < MOST_UNITS ? own * SCALES + scales[at] : 0 / 0;
      }
    };
  }
}

function periodText(start: DateTime, period: SummaryPeriod): string {
  const day = dateText(start);
  if (period === 'week') return `${yearOf(start.ms + 3 * MS_PER_DAY)}-W${String(isoWeekOf(start.ms)).padStart(2, '0')}`;
  const year = day.slice(0, 4);
  return { year, quarter: `${year} Q${(monthOf(start.ms) + 2) / 3}`, month: day.slice(0, 7), day }[period];
}
