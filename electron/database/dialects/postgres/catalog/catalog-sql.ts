// Pieces of the queries of the server's catalog. `c` is a row of pg_class, and `n` its schema.

/** In the default schema a table goes by its bare name, unless that could be taken for one with a schema. */
export const NAME = `CASE WHEN n.nspname = current_schema() AND strpos(c.relname, '.') = 0 THEN c.relname::text ELSE n.nspname || '.' || c.relname END`;
export const CLASSES = 'pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace';

/** The names of some columns, as a JSON list. */
export function columnNames(table: string, numbers: string): string {
  return `(SELECT jsonb_agg(a.attname ORDER BY u.at) FROM unnest(${numbers}) WITH ORDINALITY u (number, at)
    JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = u.number)`;
}

/** The name under which a table's rows are listed, which for a partition is that of the whole. */
export function listedName(table: string): string {
  return `(SELECT ${NAME} FROM ${CLASSES} WHERE c.oid = coalesce(pg_partition_root(${table}), ${table}))`;
}

/** A table and all its partitions, as an array. */
export function withPartitions(table: string): string {
  return `(${table} || ARRAY(SELECT relid::oid FROM pg_partition_tree(${table})))`;
}
