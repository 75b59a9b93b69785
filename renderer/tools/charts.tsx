import type { ReactNode } from 'react';
import type { Plot, PreviewGrid } from '../../shared/tools/parts/preview';

const [WIDTH, HEIGHT] = [680, 210];
const [LEFT, RIGHT, TOP, BOTTOM] = [62, WIDTH - 14, 22, HEIGHT - 22];
const [MOST_GROUPS, MOST_SERIES, MOST_LABELS] = [60, 4, 10];

type Scale = (value: number) => number;

function scaleOf(values: readonly number[], from: number, to: number): Scale {
  const [least, span] = [Math.min(...values), Math.max(...values) - Math.min(...values)];
  return (value) => (span > 0 ? from + ((value - least) / span) * (to - from) : (from + to) / 2);
}

function Frame({
  title,
  values,
  y,
  children,
}: {
  title: string;
  values: readonly number[];
  y: Scale;
  children: ReactNode;
}): ReactNode {
  const ends = new Set([Math.min(...values), Math.max(...values)]);
  return (
    <svg className="chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={title}>
      {[...ends].map((value) => (
        <g key={value}>
          <line className="axis" x1={LEFT} x2={RIGHT} y1={y(value)} y2={y(value)} />
          <text x={LEFT - 6} y={y(value) + 4} textAnchor="end">
            {Number(value.toPrecision(6))}
          </text>
        </g>
      ))}
      {children}
    </svg>
  );
}

/** A column along the one that is looked in, with the point that was found. */
export function LookupPlot({ plot: { points, mark, title, ends } }: { plot: Plot }): ReactNode {
  const values = [...points, ...(mark ? [mark] : [])].map(([, value]) => value);
  const [x, y] = [
    scaleOf(
      points.map(([position]) => position),
      LEFT,
      RIGHT,
    ),
    scaleOf(values, BOTTOM, TOP),
  ];
  return (
    <Frame title={title} values={values} y={y}>
      <text className="legend series-0" x={LEFT} y={12}>
        {title}
      </text>
      <polyline className="series-0" points={points.map(([across, up]) => `${x(across)},${y(up)}`).join(' ')} />
      {mark && <circle className="mark" cx={x(mark[0])} cy={y(mark[1])} r={5} />}
      <text x={LEFT} y={HEIGHT - 5}>
        {ends[0]}
      </text>
      <text x={RIGHT} y={HEIGHT - 5} textAnchor="end">
        {ends[1]}
      </text>
    </Frame>
  );
}

/** @param keyCount So many columns at the front name the groups. */
export function GroupChart({
  grid,
  keyCount,
  kind,
}: {
  grid: PreviewGrid;
  keyCount: number;
  kind: 'bar' | 'line';
}): ReactNode {
  const lines = grid.lines.slice(0, MOST_GROUPS);
  const all = [...grid.columns.entries()].filter(([at, { isNumeric }]) => at >= keyCount && isNumeric);
  const series = all.slice(0, MOST_SERIES).map(([at, { name }]) => ({
    name,
    points: lines
      .map(({ cells }, line) => [line, Number(cells[at] ?? NaN)] as const)
      .filter(([, value]) => Number.isFinite(value)),
  }));
  if (series.length === 0 || lines.length === 0) return <p className="quiet">There are no numbers to chart.</p>;
  const values = [0, ...series.flatMap(({ points }) => points.map(([, value]) => value))];
  const y = scaleOf(values, BOTTOM, TOP);
  const step = (RIGHT - LEFT) / lines.length;
  const barWidth = (step * 0.8) / series.length;
  const middle = (line: number): number => LEFT + step * (line + 0.5);
  return (
    <>
      <Frame title={`Chart of ${series.map(({ name }) => name).join(', ')}`} values={values} y={y}>
        {series.map(({ name, points }, at) => (
          <g key={name} className={`series-${at}`}>
            <text className="legend" x={LEFT + at * 150} y={12}>
              {name.slice(0, 22)}
            </text>
            {kind === 'line' && (
              <polyline points={points.map(([line, value]) => `${middle(line)},${y(value)}`).join(' ')} />
            )}
            {kind === 'bar' &&
              points.map(([line, value]) => (
                <rect
                  key={line}
                  x={middle(line) - step * 0.4 + at * barWidth}
                  width={barWidth}
                  y={Math.min(y(0), y(value))}
                  height={Math.abs(y(value) - y(0))}
                />
              ))}
          </g>
        ))}
        {lines.map(
          ({ cells }, line) =>
            line % Math.ceil(lines.length / MOST_LABELS) === 0 && (
              <text key={line} x={middle(line)} y={HEIGHT - 5} textAnchor="middle">
                {cells.slice(0, keyCount).join(' ').slice(0, 11)}
              </text>
            ),
        )}
      </Frame>
      {(grid.lineCount > lines.length || all.length > series.length) && (
        <p className="quiet">
          The chart has the first {lines.length} groups and {series.length} columns.
        </p>
      )}
    </>
  );
}
