import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PreviewGrid } from '../../shared/tools/tool';
import { formatCount, ValueText } from '../ui/fields';

const SHOWN_COLUMNS = 100;

/** The lines that are ticked: those at these positions, or with `allBut` every other. */
export interface LineChoice {
  readonly positions: number[];
  readonly allBut: boolean;
  onChange(choice: Pick<LineChoice, 'positions' | 'allBut'>): void;
}

export function PreviewLines({
  grid: { columns, lines, lineCount },
  choice,
}: {
  grid: PreviewGrid;
  choice?: LineChoice;
}): ReactNode {
  // New columns come last, and they are what a preview is for.
  const shown = [...columns.entries()].filter(
    ([at]) => at < SHOWN_COLUMNS / 2 || at >= columns.length - SHOWN_COLUMNS / 2,
  );
  const tick = ({ positions, allBut, onChange }: LineChoice, line: number): ReactNode => {
    const toggle = (): void =>
      onChange({
        allBut,
        positions: positions.includes(line) ? positions.filter((other) => other !== line) : [...positions, line],
      });
    return (
      <input
        type="checkbox"
        aria-label={`Take over line ${line + 1}`}
        checked={positions.includes(line) !== allBut}
        onChange={toggle}
      />
    );
  };
  return (
    <>
      <div className="list-table-scroll preview" tabIndex={0} role="group" aria-label="Preview">
        <table className="list-table">
          <thead>
            <tr>
              <td>
                {choice && (
                  <input
                    type="checkbox"
                    aria-label="Take over all"
                    checked={choice.allBut && choice.positions.length === 0}
                    onChange={({ target }) => choice.onChange({ positions: [], allBut: target.checked })}
                  />
                )}
              </td>
              {shown.map(([at, { name, isNumeric }]) => (
                <th key={at} style={isNumeric ? { textAlign: 'right' } : undefined}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {lines.map(({ label, cells, originals = {} }, line) => (
              <tr key={line}>
                <td className={label ? 'line-label' : 'quiet'} data-kind={label}>
                  {choice && tick(choice, line)} {label ?? line + 1}
                </td>
                {shown.map(([at, { isNumeric }]) => (
                  <td key={at} className={isNumeric ? 'numeric' : undefined}>
                    {at in originals ? (
                      <span className="differences">
                        <del>
                          <ValueText text={originals[at]} />
                        </del>
                        <ArrowRight role="img" aria-label="becomes" />
                        <ins>
                          <ValueText text={cells[at]} />
                        </ins>
                      </span>
                    ) : (
                      <ValueText text={cells[at]} />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {lineCount > lines.length && (
        <p className="quiet">
          The first {lines.length} of {formatCount(lineCount)}.
        </p>
      )}
    </>
  );
}
