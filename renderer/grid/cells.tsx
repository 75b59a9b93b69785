import type { CustomCellRendererProps, CustomHeaderProps } from 'ag-grid-react';
import {
  ArrowDown,
  ArrowUp,
  ArrowUpRight,
  Check,
  ChevronDown,
  Fingerprint,
  Funnel,
  KeyRound,
  Link2,
  Minus,
  Pencil,
  Plus,
  SquareFunction,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { RowData } from '../../shared/messages/view';
import { PLAIN_VIEW, useLayout } from '../state/layout';
import { draftKey, useUnfinished } from '../state/unfinished';
import { formatCount } from '../ui/fields';
import type { GridModel } from './grid-model';
import { type ShownColumn, shownText } from './shown-columns';

// These only draw. The grid listens for the mouse in one place, and finds the parts by `data-part`.

export const BLANK_ROW: RowData = { id: -1, state: 'Detached', cells: [] };

type CellProps = CustomCellRendererProps<RowData, RowData, GridModel>;

export const STATE_MARKS = { Added: Plus, Modified: Pencil, Deleted: Minus, Unchanged: undefined, Detached: undefined };

export function RowNumber({ data, node, context: grid }: CellProps): ReactNode {
  const hasDraft = useUnfinished(({ drafts }) => data === BLANK_ROW && drafts.has(draftKey(grid.setup.view)));
  if (!data) return null;
  if (data === BLANK_ROW)
    return <span className={`row-number ${hasDraft ? 'row-draft' : ''}`}>{hasDraft ? 'draft' : 'new'}</span>;
  const Mark = STATE_MARKS[data.state];
  const problems = data.problems && Object.values(data.problems).join('\n');
  return (
    <span className="row-number" title={problems ?? (Mark && data.state)}>
      {problems && <TriangleAlert className="problem-mark" role="img" aria-label={problems} />}
      {Mark && <Mark className="state-mark" role="img" aria-label={data.state} />}
      <span>{formatCount((node.rowIndex ?? 0) + 1)}</span>
    </span>
  );
}

export function DataCell({ data, shown, context: grid }: CellProps & { shown: ShownColumn }): ReactNode {
  if (!data) return null;
  if (data === BLANK_ROW) return <BlankCell grid={grid} column={shown} />;
  const text = data.cells[shown.ordinal] ?? null;
  const [original, problem] = [data.originals?.[shown.ordinal], data.problems?.[shown.ordinal]];
  const notes = [
    problem,
    original !== undefined && `Was: ${original ?? 'null'}`,
    !!text && (text.length > 24 || !!shown.format) && text,
  ].filter(Boolean);
  return (
    <span className="cell" title={notes.join('\n') || undefined}>
      <Value column={shown} text={text} />
      {shown.reference && text !== null && (
        <ArrowUpRight
          className="cell-jump"
          data-part="jump"
          role="img"
          aria-label={`Go to ${shown.reference.parentTable}`}
        />
      )}
    </span>
  );
}

function Value({ column, text }: { column: ShownColumn; text: string | null }): ReactNode {
  if (text === null) return <span className="null">null</span>;
  if (column.type === 'Byte[]') return <span className="cell-text quiet">{text}</span>;
  if (column.type !== 'Boolean') return <span className="cell-text">{shownText(column, text)}</span>;
  return (
    <span className="cell-check" data-part="check" role="img" aria-label={text} data-checked={text}>
      {text === 'true' && <Check />}
    </span>
  );
}

/** What has been typed into the draft, or else what the column would get by itself. */
function BlankCell({ grid, column }: { grid: GridModel; column: ShownColumn }): ReactNode {
  const { view } = grid.setup;
  const typed = useUnfinished(({ drafts }) => drafts.get(draftKey(view))?.texts.get(column.name));
  const isInherited = view.parent && column.reference?.name === view.parent.relation;
  const hint = isInherited ? 'parent' : column.autoIncrement ? 'auto' : column.defaultValue;
  return (
    <span className="cell">
      {typed === undefined ? (
        <span className="cell-hint">{hint}</span>
      ) : (
        <span className="cell-text">{typed ?? ''}</span>
      )}
    </span>
  );
}

export function Header({
  shown,
  context: grid,
}: CustomHeaderProps<RowData, GridModel> & { shown: ShownColumn }): ReactNode {
  const { sort, columnFilters } = useLayout(({ settings }) => settings.get(grid.setup.settingsKey)) ?? PLAIN_VIEW;
  const { name, caption, type, expression, isKey, unique, reference, allowNull } = shown;
  const place = sort.findIndex(({ column }) => column === name);
  const Arrow = sort[place]?.descending ? ArrowDown : ArrowUp;
  const facts = [
    `${name}: ${type}`,
    isKey ? 'primary key' : unique && 'unique',
    !allowNull && 'required',
    reference && `refers to ${reference.parentTable}`,
    expression && `= ${expression}`,
  ];
  return (
    <span className="column-header" title={facts.filter(Boolean).join(', ')}>
      {isKey && <KeyRound className="key-mark" role="img" aria-label="Primary key" />}
      {!isKey && unique && <Fingerprint className="key-mark" role="img" aria-label="Unique" />}
      {reference && <Link2 role="img" aria-label="Foreign key" />}
      {expression && <SquareFunction role="img" aria-label="Computed" />}
      <span className="column-name">{caption || name}</span>
      {place >= 0 && (
        <Arrow
          className="sort-mark"
          role="img"
          aria-label={sort[place].descending ? 'Sorted descending' : 'Sorted ascending'}
        />
      )}
      {place >= 0 && sort.length > 1 && <span className="sort-mark">{place + 1}</span>}
      {columnFilters.some(({ column }) => column === name) && (
        <Funnel className="sort-mark" role="img" aria-label="Filtered" />
      )}
      <ChevronDown className="column-menu" data-part="menu" role="img" aria-label="Column menu" />
    </span>
  );
}
