import { type CSSProperties, memo, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Fit } from './page-fit';
import type { PrintedCell, PrintedTable, Section } from './printout';

/** The size of `print.css`. A text that is wider than the widest column wraps. */
const FONT = '11px Arial, Helvetica, sans-serif';
const PADDING = 14;
const WIDEST_TEXT = 240;

/** What each column needs, in all the sections. */
export function columnWidths(sections: readonly Section[]): number[] {
  const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  ruler.font = `600 ${FONT}`;
  const lines = sections.flatMap(({ table }) => table.lines);
  return (sections.at(0)?.table.head ?? []).map(({ text: title, isNumeric }, at) => {
    const longest = lines.reduce(
      (most, { cells }) => (cells[at].text.length > most.length ? cells[at].text : most),
      '',
    );
    const [own, ...words] = [longest, ...title.split(' ')].map(
      (text) => ruler.measureText(text.replace(/\d/g, '0')).width,
    );
    return Math.max(isNumeric ? own : Math.min(own, WIDEST_TEXT), ...words) + PADDING;
  });
}

/** What is printed in place of the window. It is never on the screen. */
export const PrintedPages = memo(function PrintedPages({
  sections,
  fit,
  hasPageEach,
}: {
  sections: readonly Section[];
  fit: Fit;
  hasPageEach: boolean;
}): ReactNode {
  return createPortal(
    <div className="printed" data-page-each={hasPageEach || undefined}>
      {sections.map(({ heading, note, facts, picture, table }, number) => (
        <section key={number}>
          <h1>{heading}</h1>
          {note && <p className="quiet">{note}</p>}
          {facts && (
            <dl>
              {facts.map(([name, text], at) => (
                <div key={at}>
                  <dt>{name}</dt>
                  <dd>{text}</dd>
                </div>
              ))}
            </dl>
          )}
          {picture && <img src={picture} alt="" />}
          {fit.bands.map((band, at) => (
            <Band key={at} table={table} band={band} zoom={fit.zoom} />
          ))}
        </section>
      ))}
    </div>,
    document.body,
  );
});

function Band({
  table: { head, lines },
  band,
  zoom,
}: {
  table: PrintedTable;
  band: readonly number[];
  zoom: number;
}): ReactNode {
  return (
    <table style={{ zoom }}>
      <thead>
        <tr>
          {band.map((at) => (
            <th key={at} className={head[at].isNumeric ? 'numeric' : undefined}>
              {head[at].text}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lines.map(({ cells, isTotal }, number) => (
          <tr key={number} className={isTotal ? 'total' : undefined}>
            {band.map((at) => cellElement(cells[at], at))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** So short a text, such as a date, is kept on one line. */
const SHORT_TEXT = 20;

function cellElement({ text, isNumeric, colour, shading, shade }: PrintedCell, key: number): ReactNode {
  const style = shade && ({ '--zero': `${shade[0] * 100}%`, '--share': `${shade[1] * 100}%` } as CSSProperties);
  return (
    <td
      key={key}
      className={isNumeric ? 'numeric' : text.length > SHORT_TEXT ? 'long' : undefined}
      data-colour={colour}
      data-shading={shading}
      style={style}
    >
      {shading === 'bars' && <span className="bar" />}
      {text}
    </td>
  );
}
