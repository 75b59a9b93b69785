import { SquareTerminal } from 'lucide-react';
import { lazy } from 'react';
import type { PageKind } from '../state/page-kind';
import { dropOtherOutcome } from '../state/queries';

export const SQL_PAGE: PageKind = {
  Content: lazy(() => import('./SqlPage')),
  icon: SquareTerminal,
  hidesTable: true,
  onShow: dropOtherOutcome,
  link: { label: 'SQL' },
  stored: {
    heading: 'Queries',
    addAction: 'showSql',
    menu: [['runQuery', 'renameQuery', 'deleteQuery']],
    pagesIn: ({ queries }) => queries,
  },
};
