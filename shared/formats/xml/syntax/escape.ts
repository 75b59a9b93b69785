/* eslint-disable no-control-regex -- these are the characters that XML forbids */

// .NET writes a forbidden character as a reference and reads it back, though XML 1.0 allows neither.
const IN_TEXT = /[&<>\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\r(?!\n)|\p{Surrogate}/gu;
const IN_ATTRIBUTE = /[&<>"\0-\x1f\ufffe\uffff]|\p{Surrogate}/gu;
const MAY_NEED_ESCAPE = /[&<>\0-\x1f\ud800-\uffff]/;
const NAMED: Record<string, string | undefined> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function reference(character: string): string {
  return NAMED[character] ?? `&#x${(character.codePointAt(0) as number).toString(16).toUpperCase()};`;
}

export function escapeText(text: string): string {
  return MAY_NEED_ESCAPE.test(text) ? text.replace(IN_TEXT, reference) : text;
}

/** ` name="value"`, or nothing for no value. */
export function attribute(name: string, value: string | undefined): string {
  return value === undefined ? '' : ` ${name}="${value.replace(IN_ATTRIBUTE, reference)}"`;
}

export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return false;
  }
  return true;
}
