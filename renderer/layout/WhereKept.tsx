import type { ReactNode } from 'react';
import { useApp } from '../state/app-state';

/** Says whether a look will go into the file. */
export function WhereKept({ children }: { children?: ReactNode }): ReactNode {
  const isInFile = useApp(({ status }) => status?.savesLooks);
  return (
    <p className="quiet">
      {children}{' '}
      {isInFile ? 'This is saved with the file' : 'This file has no place for it, so it is kept on this computer'}, and
      goes into an export to Excel.
    </p>
  );
}
