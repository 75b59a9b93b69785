const STRING_OR_BRACKET = /"[^"\\]*(?:\\[^][^"\\]*)*"?|[{}[\]]/g;

/** Cuts the beginning of a JSON file after its last closing bracket, and closes those that are open there. */
export function completeJsonHead(head: string): string {
  const closers: string[] = [];
  let [end, depth] = [0, 0];
  for (const { 0: token, index } of head.matchAll(STRING_OR_BRACKET)) {
    if (token === '{' || token === '[') closers.push(token === '{' ? '}' : ']');
    if (token !== '}' && token !== ']') continue;
    closers.pop();
    [end, depth] = [index + 1, closers.length];
  }
  return head.slice(0, end) + closers.slice(0, depth).reverse().join('');
}
