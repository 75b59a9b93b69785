import * as z from 'zod';
import { NamedList } from '../../model/settings/named-lists';

const QUERY = z.object({ name: z.string().min(1), sql: z.string() });
export type Query = z.output<typeof QUERY>;

/** Only the text of a query is stored. The engine never runs one. */
export const QUERIES = new NamedList<Query>('queries', 'query', QUERY);
