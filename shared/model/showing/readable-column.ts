import type { Vector } from '../../storage/vectors/vector';
import type { DataColumn } from '../data-column';

/** Enough of a column to show, search, sort, total and export it. A parent's column can pass for one. */
export type ReadableColumn = Pick<
  DataColumn,
  'name' | 'path' | 'table' | 'valueType' | 'dataType' | 'annotations' | 'extendedProperties'
> & { readonly store: { readonly vector: Vector } };
