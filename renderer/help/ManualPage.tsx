import type { ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import expressions from '../../docs/expressions.md';
import functions from '../../docs/functions.md';

const COMPONENTS: Components = {
  // The dialog has the title.
  h1: () => null,
  h2: 'h3',
  // The window cannot follow a link to another page of the manual.
  a: ({ children }) => children,
  table: ({ children }) => <table className="list-table">{children}</table>,
};

/** The manual's pages on expressions and functions. */
export function ManualPage(): ReactNode {
  return (
    <div className="stack manual" tabIndex={0} data-first>
      <Markdown remarkPlugins={[remarkGfm]} components={COMPONENTS}>
        {`${expressions}\n${functions}`}
      </Markdown>
    </div>
  );
}
