import type { CSSProperties, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { ColumnFilter } from '../../shared/protocol/messages/view';
import { setColumnFilter } from '../filters/column-filters';
import type { GridModel } from '../grid/grid-model';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import { formatCount, ValueText } from '../ui/fields';

const PROFILE_DELAY_MS = 150;

/** What the active column holds in the whole table. A click on a bar filters the grid by it. */
export function ProfilePanel({ grid }: { grid: GridModel }): ReactNode {
  useStore(grid.store, ({ selection }) => selection?.active.column);
  const revision = useApp(({ status }) => status?.revision);
  const table = grid.setup.table.name;
  const column = grid.activeColumn?.name;
  const question = column === undefined ? undefined : { table, column };
  const { value } = useAnswer(
    [question, revision],
    () => question && ask('profile', question).then((profile) => ({ ...profile, column: question.column })),
    PROFILE_DELAY_MS,
  );
  if (!value) return <p className="pane-hint">Select a cell to see what its column holds.</p>;

  const { kind, bars } = value;
  const facts = {
    Rows: formatCount(value.rows),
    Nulls: formatCount(value.nulls),
    'Distinct values': formatCount(value.distinct),
    Least: value.minimum,
    Greatest: value.maximum,
  };
  const tallest = Math.max(...bars.map(({ count }) => count));
  const filterOf = (from: string, to: string): ColumnFilter =>
    kind === 'histogram'
      ? { kind: 'range', column: value.column, from, to }
      : { kind: 'values', column: value.column, values: [from], excludes: false };
  return (
    <div className="inspector-body">
      <h2>{value.column}</h2>
      <dl className="sample">
        {Object.entries(facts).map(([label, text]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <ValueText text={text?.slice(0, 40) ?? null} />
            </dd>
          </div>
        ))}
      </dl>
      <p className="quiet">{kind === 'histogram' ? 'Spread' : 'Commonest values'}</p>
      <div className="profile-bars">
        {bars.map(({ from, to, count }) => (
          <button
            key={from}
            type="button"
            className="profile-bar"
            style={{ '--share': `${(count / tallest) * 100}%` } as CSSProperties}
            onClick={() => setColumnFilter(grid, value.column, filterOf(from, to))}
          >
            <span className="nav-name">{from === to ? <ValueText text={from} /> : `${from} to ${to}`}</span>{' '}
            {formatCount(count)}
          </button>
        ))}
      </div>
    </div>
  );
}
