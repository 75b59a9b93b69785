import { Duck } from './duck';

/** As much of DuckDB's syntax tree as is read here. */
interface SyntaxNode {
  readonly type?: unknown;
  readonly table_name?: string;
  readonly error?: unknown;
}

/** Which of the named tables a query reads. Where DuckDB's parser cannot say, every name that is in the text counts. */
export async function tablesNamedIn(sql: string, names: readonly string[]): Promise<string[]> {
  const read = await parsedTableNames(sql);
  const text = sql.toLowerCase().replaceAll('""', '"');
  const isMentioned = (name: string): boolean => {
    const pattern = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return new RegExp(`(?<![\\p{L}\\p{N}_])${pattern}(?![\\p{L}\\p{N}_])`, 'u').test(text);
  };
  return names.filter((name) => read?.has(name.toLowerCase()) ?? isMentioned(name.toLowerCase()));
}

/** Undefined for a statement that has no such tree, as a PIVOT, and where a function may be given a table's name. */
async function parsedTableNames(sql: string): Promise<Set<string> | undefined> {
  const duck = await Duck.open();
  try {
    const [[json]] = (await duck.connection.runAndReadAll('SELECT json_serialize_sql($1::VARCHAR)', [sql])).getRows();
    const names = new Set<string>();
    let isCertain = true;
    JSON.parse(String(json), (_key, node: SyntaxNode | null) => {
      if (node?.error === true || node?.type === 'TABLE_FUNCTION' || node?.type === 'SHOW_REF') isCertain = false;
      if (node?.type === 'BASE_TABLE' && node.table_name) names.add(node.table_name.toLowerCase());
      return node;
    });
    return isCertain ? names : undefined;
  } finally {
    duck.close();
  }
}
