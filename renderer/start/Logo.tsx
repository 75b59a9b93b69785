import type { ReactNode } from 'react';

/** Three houses in a row, whose floors are the rows of a table. */
export function Logo(): ReactNode {
  return (
    <svg className="logo" viewBox="0 0 48 40" aria-hidden>
      <path d="M1 14 8 6l7 8v25H1zM17 9l7-8 7 8v30H17zM33 14l7-8 7 8v25H33z" fill="var(--accent)" />
      <path
        d="M4 19h8M4 25h8M4 31h8M20 13h8M20 19h8M20 25h8M20 31h8M36 19h8M36 25h8M36 31h8"
        stroke="var(--surface)"
        strokeWidth="2.5"
        strokeLinecap="round"
      />
    </svg>
  );
}
