import { listed } from '../../shared/formats/losses';
import type { ColumnFilter } from '../../shared/protocol/messages/view';
import type { GridModel } from '../grid/grid-model';
import { changeViewSettings } from '../state/layout';

export const TEXT_MATCHES = {
  contains: 'contains',
  lacks: 'does not contain',
  equals: 'is',
  starts: 'starts with',
  ends: 'ends with',
} as const;

export function setColumnFilter(
  { setup: { view, settingsKey } }: GridModel,
  column: string,
  filter: ColumnFilter | undefined,
): void {
  changeViewSettings(settingsKey, {
    columnFilters: [...view.columnFilters.filter((other) => other.column !== column), ...(filter ? [filter] : [])],
  });
}

/** Quotes show a text that is empty or has spaces at an end. */
function describeValue(value: string | null): string {
  if (value === null) return 'null';
  return /^\s|\s$|^$/.test(value) ? `“${value}”` : value;
}

export function describeFilter(filter: ColumnFilter): string {
  const { column } = filter;
  switch (filter.kind) {
    case 'text':
      return `${column} ${TEXT_MATCHES[filter.match]} “${filter.text}”`;
    case 'range':
      return `${column}${filter.from && ` from ${filter.from}`}${filter.to && ` up to ${filter.to}`}`;
    case 'covers':
      return `${column} takes in ${filter.number}`;
    case 'top':
      return `${filter.isBottom ? 'Bottom' : 'Top'} ${filter.count} by ${column}`;
    case 'values':
      return `${column} is ${filter.excludes ? 'not ' : ''}${listed(filter.values.map(describeValue)) || 'nothing'}`;
  }
}
