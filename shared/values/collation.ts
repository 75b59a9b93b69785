const PRINTABLE_ASCII = /^[ -~]*$/;
/**
 * The characters that a culture's comparison ignores: control and format characters, and the stroke that stretches an
 * Arabic word. Tabs and line ends are not ignored.
 */
const IGNORABLE = /(?![\t-\r\u0085])[\p{Cc}\p{Default_Ignorable_Code_Point}\u0640\u07fa]/gu;
const FOREIGN_DIGITS = /(?![0-9])\p{Nd}/gu;
/** Everything but the long s, which NFKC normalisation would turn into an ordinary s. */
const BUT_LONG_S = /[^ſ]+/g;
const KATAKANA = /[\u30a1-\u30f6]/g;
const SMALL_KANA = /[ぁぃぅぇぉっゃゅょゎ]/g;
const KATAKANA_TO_HIRAGANA = 0x60;

/**
 * How a table compares text. As in System.Data, trailing spaces never count, and the order is the
 * invariant culture's. Two texts are equal exactly when they fold to the same key.
 */
export class Collation {
  static readonly IGNORE_CASE = new Collation(false);
  static readonly MATCH_CASE = new Collation(true);

  // English uses the root order, which is the invariant culture's; 'und' would follow the system.
  private readonly collator = new Intl.Collator('en');

  private constructor(readonly caseSensitive: boolean) {}

  static of(caseSensitive: boolean): Collation {
    return caseSensitive ? Collation.MATCH_CASE : Collation.IGNORE_CASE;
  }

  key(text: string): string {
    return this.fold(withoutTrailingSpaces(text));
  }

  /** Removes the differences that do not count, keeping spaces. */
  fold(text: string): string {
    if (PRINTABLE_ASCII.test(text)) return this.caseSensitive ? text : text.toLowerCase();
    const visible = text.replace(IGNORABLE, '').replace(FOREIGN_DIGITS, asciiDigit);
    if (this.caseSensitive) return visible.normalize('NFC');
    return visible
      .replace(BUT_LONG_S, (part) => part.normalize('NFKC'))
      .toLowerCase()
      .replaceAll('ς', 'σ')
      .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
      .replace(SMALL_KANA, (kana) => String.fromCharCode(kana.charCodeAt(0) + 1))
      .replace(/[ゕゖ]/g, (kana) => (kana === 'ゕ' ? 'か' : 'け'));
  }

  compare(a: string, b: string): number {
    return a === b ? 0 : this.compareKeys(this.key(a), this.key(b));
  }

  compareKeys(a: string, b: string): number {
    return a === b ? 0 : this.collator.compare(a, b) || (a < b ? -1 : 1);
  }
}

/**
 * The ASCII digit for a digit of another script, whose digits Unicode lists in order from 0 to 9. Wide and bold digits
 * are left alone: they differ in style, which matters only where case does.
 */
function asciiDigit(digit: string): string {
  if (digit.normalize('NFKC') !== digit) return digit;
  const code = digit.codePointAt(0) as number;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/** Drops the ASCII and ideographic spaces at the end. */
export function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\u3000') end--;
  return end === text.length ? text : text.slice(0, end);
}
