import { Info } from 'lucide-react';
import type { ReactNode } from 'react';

/** What a database will not keep, to be read before writing to it. */
export function Notes({ notes, children }: { notes: readonly string[]; children?: ReactNode }): ReactNode {
  return (
    notes.length > 0 && (
      <div className="note import-notes" tabIndex={0}>
        <Info />
        <div>
          {children}
          <ul>
            {notes.map((note, at) => (
              <li key={at}>{note}</li>
            ))}
          </ul>
        </div>
      </div>
    )
  );
}
