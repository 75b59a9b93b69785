import { counted } from '../../../values/wording';

const REPORTED = 20;

/** Tallies the data that the schema has no place for, so that none is dropped in silence. */
export class Unplaced {
  total = 0;
  /** What is no data to a data set, and so is worth a word only when the file is saved. */
  readonly unkept = new Set<string>();
  private readonly kinds = new Map<string, { count: number; line: number }>();

  constructor(private readonly lineNow: () => number) {}

  /** @param what Such as `<Colour> in <Part>`. */
  note(what: string): void {
    this.total++;
    const known = this.kinds.get(what);
    if (known) known.count++;
    else if (this.kinds.size < REPORTED) this.kinds.set(what, { count: 1, line: this.lineNow() });
  }

  warnings(): string[] {
    const reported = [...this.kinds].map(([what, { count, line }]) => {
      return `Line ${line}: the schema has no place for ${what}, so it was left out${count > 1 ? ` (${counted(count, 'time')})` : ''}.`;
    });
    const rest = this.total - [...this.kinds.values()].reduce((sum, { count }) => sum + count, 0);
    return rest > 0 ? [...reported, `${counted(rest, 'more value')} had no place in the schema.`] : reported;
  }
}
