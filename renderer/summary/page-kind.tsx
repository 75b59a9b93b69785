import { ChartColumn } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import type { Summary } from '../../shared/pages/summaries/definition';
import { type AppState, useApp } from '../state/app-state';
import type { PageKind, PageProps } from '../state/page-kind';

const SummaryPage = lazy(() => import('./SummaryPage'));

export const SUMMARY_PAGE: PageKind = {
  Content: ShownSummary,
  icon: ChartColumn,
  stored: {
    heading: 'Summaries',
    addAction: 'addSummary',
    menu: [['renameSummary', 'duplicateSummary', 'deleteSummary'], ['print']],
    isAlwaysOffered: true,
    pagesIn: ({ summaries }) => summaries,
  },
};

export function currentSummary({ schema, page, pageName }: AppState): Summary | undefined {
  return page === SUMMARY_PAGE ? schema?.summaries.find(({ name }) => name === pageName) : undefined;
}

function ShownSummary({ schema }: PageProps): ReactNode {
  const summary = useApp(currentSummary);
  return summary && <SummaryPage key={schema.summaries.indexOf(summary)} summary={summary} schema={schema} />;
}
