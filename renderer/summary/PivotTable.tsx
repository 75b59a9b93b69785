import { type KeyboardEvent, memo, type ReactNode } from 'react';
import type { SheetHeading, SummarySheet } from '../../shared/protocol/messages/summary-sheet';
import type { Slice, Summary } from '../../shared/pages/summaries/definition';
import { ValueText } from '../ui/fields';
import { columnTitles, labelText, lineLabels, valueShower } from './sheet-text';

/** A part of a summary, whose rows can be shown. */
export interface Picked {
  readonly label: string;
  readonly slices: readonly Slice[];
}

interface PivotTableProps {
  sheet: SummarySheet;
  summary: Summary;
  picked: Picked | undefined;
  onPick: (picked: Picked) => void;
}

export const PivotTable = memo(function PivotTable({ sheet, summary, picked, onPick }: PivotTableProps): ReactNode {
  const { columns, figures, fields, lines } = sheet;
  const show = valueShower(sheet);
  const labelCount = Math.max(1, summary.rows.length);
  const partOf = (...headings: SheetHeading[]): Picked => ({
    label: headings.flatMap(({ kind, labels }) => (kind === 'total' ? [] : labels.map(labelText))).join(', '),
    slices: headings.flatMap(({ slices }) => slices),
  });
  const wanted = JSON.stringify(picked?.slices);
  const isPicked = (line: SheetHeading, column: SheetHeading): boolean =>
    picked?.slices.length === line.slices.length + column.slices.length &&
    picked.slices[0]?.keys[0] === (line.slices[0] ?? column.slices[0])?.keys[0] &&
    JSON.stringify(partOf(line, column).slices) === wanted;
  return (
    <table className="list-table pivot" role="grid" aria-label={summary.name} onKeyDown={moveAmongCells}>
      <thead>
        <tr>
          {Array.from({ length: labelCount }, (_, at) =>
            summary.rows.length > 0 ? <th key={at}>{fields[at]}</th> : <td key={at} />,
          )}
          {columnTitles(sheet, summary).map((title, at) => (
            <th key={`value ${at}`} className="numeric" title={title}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lines.map((line, number) => (
          <tr key={number} data-kind={line.kind}>
            {lineLabels(sheet, number, labelCount).map((label, at) => (
              <td key={at} className="pivot-label" onClick={() => onPick(partOf(line))}>
                {label !== undefined && <ValueText text={label} />}
              </td>
            ))}
            {line.cells.map((text, at) => {
              const column = columns[Math.floor(at / figures.length)];
              return (
                <td
                  key={`value ${at}`}
                  className="numeric"
                  data-kind={summary.columns.length > 0 ? column.kind : undefined}
                  tabIndex={number + at === 0 ? 0 : -1}
                  aria-selected={isPicked(line, column)}
                  ref={at % figures.length === 0 && isPicked(line, column) ? reveal : undefined}
                  onClick={() => onPick(partOf(line, column))}
                >
                  {text === null ? '' : show(at, text)}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
});

/** The table is made anew when the rows open under it, so its cell takes the keyboard back. */
function reveal(cell: HTMLElement | null): void {
  requestAnimationFrame(() => cell?.scrollIntoView({ block: 'nearest', inline: 'nearest' }));
  if (document.activeElement === document.body) cell?.focus({ preventScroll: true });
}

function moveAmongCells(event: KeyboardEvent<HTMLTableElement>): void {
  const cell = event.target as HTMLTableCellElement;
  const steps: Record<string, [number, number] | undefined> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    Enter: [0, 0],
  };
  const step = steps[event.key];
  if (!step) return;
  event.preventDefault();
  const line = event.currentTarget.rows.item((cell.parentElement as HTMLTableRowElement).rowIndex + step[0]);
  const next = line?.cells.item(cell.cellIndex + step[1]);
  if (!next?.hasAttribute('tabindex')) return;
  next.focus();
  next.click();
}
