import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import { keptList } from '../../model/schema/kept-lists';

export const QUERY = z.object({ name: z.string().min(1), sql: z.string() });
export type Query = z.output<typeof QUERY>;

/** Only their text. The engine never runs one. */
export function queriesOf(set: DataSet): Query[] {
  return (keptList(set, 'queries') ?? []).flatMap((one) => QUERY.safeParse(one).data ?? []);
}
