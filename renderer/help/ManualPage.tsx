import type { ReactNode } from 'react';

function inline(text: string): ReactNode[] {
  return text
    .replace(/\[([^\]`]+)\]\([^)]*\)/g, '$1')
    .split('`')
    .map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part));
}

function Block({ text }: { text: string }): ReactNode {
  if (text.startsWith('#')) return text.startsWith('##') && <h3>{text.slice(3)}</h3>;
  if (!text.startsWith('|')) return <p>{inline(text)}</p>;
  const [head, , ...body] = text.split('\n').map((line) => line.split('|').slice(1, -1));
  return (
    <table className="list-table">
      <thead>
        <tr>
          {head.map((cell, at) => (
            <th key={at}>{inline(cell)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {body.map((cells, line) => (
          <tr key={line}>
            {cells.map((cell, at) => (
              <td key={at}>{inline(cell)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A page of the manual that has only headings, paragraphs and tables. */
export function ManualPage({ markdown }: { markdown: string }): ReactNode {
  return (
    <div className="stack manual" tabIndex={0} data-first>
      {markdown
        .trim()
        .split(/\r?\n\r?\n/)
        .map((text, at) => (
          <Block key={at} text={text} />
        ))}
    </div>
  );
}
