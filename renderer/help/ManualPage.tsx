import type { ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import commands from '../../docs/commands.md';
import expressions from '../../docs/expressions.md';
import functions from '../../docs/functions.md';
import library from '../../docs/library-reference.md';

const TOPICS = { expressions: `${expressions}\n${functions}`, commands, library };
export type Topic = keyof typeof TOPICS;

const COMPONENTS: Components = {
  // The dialog has the title.
  h1: () => null,
  h2: 'h3',
  h3: 'h4',
  // The window cannot follow a link to another page of the manual.
  a: ({ children }) => children,
  table: ({ children }) => <table className="list-table">{children}</table>,
};

/** The manual's reference of a topic. */
export function ManualPage({ topic }: { topic: Topic }): ReactNode {
  return (
    <div className="stack manual" tabIndex={0} data-first>
      <Markdown remarkPlugins={[remarkGfm]} components={COMPONENTS}>
        {TOPICS[topic]}
      </Markdown>
    </div>
  );
}
