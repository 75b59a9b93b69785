import { GitCompareArrows, TriangleAlert } from 'lucide-react';
import { pendingCount } from '../state/app-state';
import type { PageKind } from '../state/page-kind';
import { ChangesPage } from './ChangesPage';
import { ProblemsPage } from './ProblemsPage';

export const CHANGES_PAGE: PageKind = {
  Content: ChangesPage,
  icon: GitCompareArrows,
  link: { label: 'Changes', badge: ({ status }) => ({ count: pendingCount(status), tone: 'changes' }) },
};

export const PROBLEMS_PAGE: PageKind = {
  Content: ProblemsPage,
  icon: TriangleAlert,
  link: {
    label: 'Problems',
    badge: ({ problems }) => problems && { count: problems.count, isAtLeast: !problems.isComplete, tone: 'problems' },
  },
};
