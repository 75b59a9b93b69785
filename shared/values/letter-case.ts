/** Each word with a capital and then small letters. `O'Neil` gets two capitals, and `it's` and `2nd` no more than a word does. */
export function properCase(text: string): string {
  return text
    .toLowerCase()
    .replace(/(?<![\p{L}\p{M}\p{N}]|[\p{L}\p{N}]['’])\p{L}|(?<=(?<![\p{L}\p{M}])[odl]['’])\p{L}/gu, (letter) =>
      letter.toUpperCase(),
    );
}
