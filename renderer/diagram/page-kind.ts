import { Network } from 'lucide-react';
import { lazy } from 'react';
import type { PageKind } from '../state/page-kind';

export const DIAGRAM_PAGE: PageKind = {
  Content: lazy(() => import('./DiagramPage')),
  icon: Network,
  needsTable: true,
  link: { label: 'Diagram' },
};
