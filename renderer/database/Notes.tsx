import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

interface NotesProps {
  notes: readonly string[];
  isWarning?: boolean;
  children?: ReactNode;
}

/** What a database will not keep, to be read before writing to it. */
export function Notes({ notes, isWarning, children }: NotesProps): ReactNode {
  return (
    notes.length > 0 && (
      <div className={isWarning ? 'note warning' : 'note'}>
        {isWarning ? <TriangleAlert /> : <Info />}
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
