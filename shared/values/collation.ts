const PRINTABLE_ASCII = /^[ -~]*$/;
/** Control and format characters, and the stroke that stretches an Arabic word, which a culture's comparison passes over. Tabs and line ends count. */
const IGNORABLE = /(?![\t-\r\u0085])[\p{Cc}\p{Default_Ignorable_Code_Point}\u0640\u07fa]/gu;
const FOREIGN_DIGITS = /(?![0-9])\p{Nd}/gu;
/** Unicode would make the long s an s. */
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
    const visible = text.replace(IGNORABLE, '').replace(FOREIGN_DIGITS, plainDigit);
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

/** Each script has its digits in a row, from 0 to 9. A wide or a bold digit is a matter of style, which counts as case does. */
function plainDigit(digit: string): string {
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
