const STRING_OR_BRACKET = /"[^"\\]*(?:\\[^][^"\\]*)*"?|[{}[\]]/g;

/** Cuts the beginning of a JSON file after its last closing bracket, and closes those that are open there. */
export function completeJsonHead(head: string): string {
  const closers: string[] = [];
  let end = 0;
  let depth = 0;
  for (const { 0: token, index } of head.matchAll(STRING_OR_BRACKET)) {
    if (token === '{' || token === '[') closers.push(token === '{' ? '}' : ']');
    if (token !== '}' && token !== ']') continue;
    closers.pop();
    end = index + 1;
    depth = closers.length;
  }
  return head.slice(0, end) + closers.slice(0, depth).reverse().join('');
}
