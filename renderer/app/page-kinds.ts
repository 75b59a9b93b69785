import { DIAGRAM_PAGE } from '../diagram/page-kind';
import { CHANGES_PAGE, PROBLEMS_PAGE } from '../review/page-kinds';
import { SQL_PAGE } from '../sql/page-kind';
import type { PageKind } from '../state/page-kind';
import { SUMMARY_PAGE } from '../summary/page-kind';

/** What the window can show besides tables, in the navigator's order. */
export const PAGE_KINDS: readonly PageKind[] = [SUMMARY_PAGE, SQL_PAGE, DIAGRAM_PAGE, CHANGES_PAGE, PROBLEMS_PAGE];
