import { ArrowRight, Info } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';
import { isTicked, type Ticks } from '../../shared/tools/parts/fields';
import type { PreviewGrid, PreviewLine, ToolPreview } from '../../shared/tools/parts/preview';
import type { Place } from '../state/app-state';
import { Button, formatCount, ValueText } from '../ui/fields';

const SHOWN_COLUMNS = 100;
const NO_TICKS: Ticks = { positions: [], allBut: false };

interface Handlers {
  ticks?: Ticks;
  onTicks?: (ticks: Ticks) => void;
  onPlace?: (place: Place) => void;
}

export function Preview({
  preview: { notes, text, grids, marked },
  ...handlers
}: { preview: ToolPreview } & Handlers): ReactNode {
  const [title, setTitle] = useState<string>();
  const grid = grids.find((candidate) => candidate.title === title) ?? grids.at(0);
  return (
    <>
      {notes.length > 0 && (
        <div className="note import-notes" tabIndex={0}>
          <Info />
          <div>
            {notes.map((note, at) => (
              <p key={at}>{note}</p>
            ))}
          </div>
        </div>
      )}
      {text !== undefined && (
        <pre className="preview" tabIndex={0} role="group" aria-label="Preview">
          {text}
        </pre>
      )}
      {grid && (grids.length > 1 || grid.lines.at(0)?.label) && (
        <div role="tablist" aria-label="Tables">
          {grids.map((tab) => (
            <button
              key={tab.title}
              type="button"
              role="tab"
              aria-selected={tab === grid}
              onClick={() => setTitle(tab.title)}
            >
              {tab.title} <span className="quiet">{formatCount(tab.lineCount)}</span>
            </button>
          ))}
        </div>
      )}
      {grid && <PreviewLines grid={grid} marked={marked} {...handlers} />}
    </>
  );
}

export function PreviewLines({
  grid: { title, columns, lines, lineCount },
  marked = [],
  ticks = NO_TICKS,
  onTicks,
  onPlace,
}: { grid: PreviewGrid; marked?: readonly string[] } & Handlers): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const isChanged = (at: number): boolean => lines.some(({ originals = {} }) => at in originals);
  const shown = [...columns.entries()].filter(
    ([at, { name }]) => at < SHOWN_COLUMNS || marked.includes(name) || isChanged(at),
  );
  const first =
    marked.find((name) => columns.some((column) => column.name === name)) ??
    shown.find(([at]) => isChanged(at))?.[1].name;
  useLayoutEffect(() => {
    const heading = [...(scroller.current?.querySelectorAll('th') ?? [])].find(
      ({ textContent }) => textContent === first,
    );
    const { clientWidth = 0 } = scroller.current ?? {};
    const isBeyond = heading && heading.offsetLeft + heading.offsetWidth > clientWidth * 0.8;
    scroller.current?.scrollTo({ left: isBeyond ? heading.offsetLeft - clientWidth / 3 : 0 });
  }, [first, title]);

  const isOn = isTicked(ticks);
  const withTick = (position: number, isWanted: boolean): Ticks => ({
    ...ticks,
    positions: [
      ...ticks.positions.filter((other) => other !== position),
      ...(isWanted === ticks.allBut ? [] : [position]),
    ],
  });
  const guesses = lines.flatMap(({ tick = 0, needsOwnTick }) => (needsOwnTick ? tick : []));
  const tickLine = ({ tick = 0, needsOwnTick, cells }: PreviewLine, isWanted: boolean): void => {
    const changed = withTick(tick, isWanted);
    const texts = new Map(ticks.texts);
    // "Tick all" leaves guesses out. A guess counts as ticked only if the call carries its value.
    if (needsOwnTick && isWanted && !texts.has(tick)) texts.set(tick, cells.at(-1) ?? '');
    onTicks?.(texts.size > 0 ? { ...changed, texts: [...texts] } : changed);
  };
  const cellOf = ({ cells, originals = {}, tick = 0, alternatives, place }: PreviewLine, at: number): ReactNode => {
    const isLast = at === columns.length - 1;
    const retype = (text: string): void =>
      onTicks?.({ ...withTick(tick, true), texts: [...new Map(ticks.texts).set(tick, text)] });
    if (isLast && alternatives)
      return (
        <Proposal
          label={`Value for line ${tick + 1}`}
          value={new Map(ticks.texts).get(tick) ?? cells[at] ?? ''}
          alternatives={alternatives}
          onChange={retype}
        />
      );
    const value = <ValueText text={cells[at]} />;
    if (isLast && place)
      return (
        <Button kind="inline" onClick={() => onPlace?.(place)}>
          {value}
        </Button>
      );
    if (!(at in originals)) return value;
    return (
      <span className="differences">
        <del>
          <ValueText text={originals[at]} />
        </del>
        <ArrowRight role="img" aria-label="becomes" />
        <ins>{value}</ins>
      </span>
    );
  };
  return (
    <>
      <div ref={scroller} className="list-table-scroll preview" tabIndex={0} role="group" aria-label="Preview">
        <table className="list-table">
          <thead>
            <tr>
              <td>
                {lines.at(0)?.tick !== undefined && (
                  <input
                    type="checkbox"
                    aria-label="Tick all"
                    disabled={guesses.length === lineCount}
                    checked={ticks.allBut && ticks.positions.every((position) => guesses.includes(position))}
                    onChange={({ target: { checked } }) =>
                      onTicks?.({
                        ...ticks,
                        positions: checked ? guesses.filter((tick) => !isOn(tick)) : [],
                        allBut: checked,
                      })
                    }
                  />
                )}
              </td>
              {shown.map(([at, { name, isNumeric }]) => (
                <th
                  key={at}
                  className={marked.includes(name) ? 'marked' : undefined}
                  style={isNumeric ? { textAlign: 'right' } : undefined}
                >
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {lines.map((line, place) => {
              const { label, detail, tick } = line;
              return (
                <tr key={place}>
                  <td className={label ? 'line-label' : 'quiet'} data-tone={line.tone}>
                    {tick !== undefined && (
                      <input
                        type="checkbox"
                        aria-label={`Tick line ${tick + 1}`}
                        checked={isOn(tick)}
                        onChange={({ target }) => tickLine(line, target.checked)}
                      />
                    )}{' '}
                    {label ?? place + 1}
                    {detail && <div className="line-detail quiet">{detail}</div>}
                  </td>
                  {shown.map(([at, { isNumeric }]) => (
                    <td key={at} className={isNumeric ? 'numeric' : line.alternatives && 'wraps'}>
                      {cellOf(line, at)}
                    </td>
                  ))}
                </tr>
              );
            })}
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

function Proposal({
  label,
  value,
  alternatives,
  onChange,
}: {
  label: string;
  value: string;
  alternatives: readonly string[];
  onChange: (text: string) => void;
}): ReactNode {
  const id = useId();
  return (
    <>
      <input type="text" aria-label={label} list={id} value={value} onChange={({ target }) => onChange(target.value)} />
      <datalist id={id}>
        {alternatives.map((text) => (
          <option key={text} value={text} />
        ))}
      </datalist>
    </>
  );
}
