/** Starts each word with a capital and puts the rest in lower case, as in `O'Neil`, `It's` and `2nd`. */
export function properCase(text: string): string {
  return text
    .toLowerCase()
    .replace(/(?<![\p{L}\p{M}\p{N}]|[\p{L}\p{N}]['’])\p{L}|(?<=(?<![\p{L}\p{M}])[odl]['’])\p{L}/gu, (letter) =>
      letter.toUpperCase(),
    );
}
