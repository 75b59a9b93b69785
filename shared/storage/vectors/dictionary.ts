import { hashText } from '../indexes/hash';

/** V8 copies shorter substrings; longer ones point into their source. */
const SHORTEST_SLICE = 13;
const STRING_BYTES = 32;

/** Numbers each distinct text. Unlike a Map, it looks up a stretch of a longer text without cutting it out. */
export class Dictionary {
  /** By code. Code 0 is null. */
  readonly texts: (string | null)[] = [null];
  private characters = 0;
  /** Open-addressed and at most three quarters full. Each is a code and then its hash, which one read of memory gets. */
  private slots = new Int32Array(16);

  get bytes(): number {
    return this.characters + this.texts.length * STRING_BYTES + this.slots.byteLength;
  }

  /**
   * The code of a stretch of `source`, which is entered if it is new.
   * @param mayKeep The dictionary is short-lived, so it need not copy the text.
   */
  codeOf(source: string, start: number, end: number, mayKeep = false): number {
    const { slots } = this;
    const hash = hashText(0, source, start, end);
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (let code; (code = slots[slot]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && standsAt(this.texts[code] as string, source, start, end)) return code;
    }
    const text = source.slice(start, end);
    // A slice would keep the whole chunk of the file that it came from alive. Joining makes a copy.
    const code =
      this.texts.push(mayKeep || text.length < SHORTEST_SLICE ? text : [text[0], text.slice(1)].join('')) - 1;
    this.characters += text.length;
    slots[slot] = code;
    slots[slot + 1] = hash;
    if (code * 8 >= slots.length * 3) this.grow();
    return code;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] === 0) continue;
      let slot = (old[at + 1] << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
    this.slots = slots;
  }
}

function standsAt(text: string, source: string, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  if (text.length === source.length) return text === source;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) !== source.charCodeAt(start + at)) return false;
  return true;
}
