/** Memory that is never written costs nothing. */
const DIRECT = 2 ** 22;

/** A map from numbers to whole numbers from 0, which is an array for the small whole keys that are usual. */
export class Numbering {
  private readonly direct = new Int32Array(DIRECT);
  private readonly others = new Map<number, number>();

  /** -1 if it has none. */
  get(key: number): number {
    return (key & (DIRECT - 1)) === key ? this.direct[key] - 1 : (this.others.get(key) ?? -1);
  }

  set(key: number, value: number): void {
    if ((key & (DIRECT - 1)) === key) this.direct[key] = value + 1;
    else this.others.set(key, value);
  }
}
