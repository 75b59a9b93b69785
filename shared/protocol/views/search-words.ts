/** Each must be found in some column of a row. Double quotes keep several words together. */
export function searchWords(search: string): string[] {
  return Array.from(search.toLowerCase().matchAll(/"([^"]+)"|\S+/g), ([word, phrase]) => phrase ?? word);
}
