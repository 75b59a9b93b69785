// RE2's \w knows only ASCII. As in .NET, a word here is made of letters, marks, digits and connectors of any script.

const WORD = String.raw`\p{L}\p{M}\p{N}\p{Pc}`;
/** Spelt out, since a class cannot hold a negated class. */
const NOT_WORD = String.raw`\p{Z}\p{C}\p{S}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}`;
const ESCAPES = new Map([
  [String.raw`\w`, WORD],
  [String.raw`\W`, NOT_WORD],
]);

/** Literal text between \Q and \E, an escape, a named class such as [:alpha:], or a bracket. */
const TOKEN = /\\Q.*?(?:\\E|$)|\\.|\[:\^?\w+:\]|\[\^?\]?|\]/gs;

/** The pattern with \w and \W spelt as the Unicode classes that they stand for. */
export function withUnicodeWords(pattern: string): string {
  let isInClass = false;
  return pattern.replace(TOKEN, (token) => {
    const members = ESCAPES.get(token);
    if (members) return isInClass ? members : `[${members}]`;
    // A ] straight after the opening bracket is a member. In a class that is open already, it ends the class.
    if (token.startsWith('[') && !token.startsWith('[:')) isInClass = !(isInClass && token.endsWith(']'));
    else if (token === ']') isInClass = false;
    return token;
  });
}
