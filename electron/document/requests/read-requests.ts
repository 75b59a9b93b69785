import { requireRow } from '../../../shared/protocol/commands/command';
import { toRuns } from '../../../shared/protocol/commands/row-runs';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { cellText, rowSummary } from '../../../shared/protocol/messages/row-text';
import type { View } from '../../../shared/protocol/messages/view';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRelation } from '../../../shared/model/data-relation';
import { colourTest } from '../../../shared/model/showing/colours';
import { readableColumn } from '../../../shared/model/showing/parent-columns';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { summarize } from '../../../shared/pages/summaries/summarize';
import { printedRows } from '../views/printed-rows';
import { shownRows } from '../views/shown-rows';
import type { BackgroundRequest } from './background-requests';
import { proposeRelation, suggestKeys } from '../../../shared/operations/suggest-keys';
import type { DocumentApi } from '../../../shared/protocol/requests';
import type { OpenDocument } from '../open-document';
import { distinctValues, parentChoices } from '../views/choices';
import { calculate, isBlank, previewFormula } from '../views/formulas';
import { changesOf, problemsOf } from '../views/review';
import { clipboardContent } from '../clipboard/copying';
import { pastedCells } from '../clipboard/pasting';
import { findCell, selectionFigures } from '../views/selection';
import { profileTexts } from '../views/profile-texts';
import type { EditRequest } from './edit-requests';
import type { OfferRequest } from '../importing/import-offers';
import type { QueryRequest } from './query-requests';

/** A grid asks for a block of rows at a time; this is far above any block. */
const MOST_ROWS = 5000;

type Reads = Omit<
  DocumentApi,
  | EditRequest
  | `${string}Layouts`
  | OfferRequest
  | QueryRequest
  | 'cancel'
  | BackgroundRequest
  | 'useLocale'
  | `dismiss${string}`
  | `${string}${'Database' | 'Tool' | 'File' | 'Files'}`
>;

/** The rest take long only when they must make a view first. */
const LABELS: Partial<Record<keyof Reads, string>> = {
  childCounts: 'Counting',
  parentChoices: 'Searching',
  distinctValues: 'Listing values',
  selectionFigures: 'Adding up',
  printedRows: 'Printing',
  proposeRelation: 'Looking for keys',
  copy: 'Copying',
  copySummary: 'Copying',
  measureText: 'Paste',
  find: 'Searching',
  profile: 'Profiling',
  problems: 'Checking',
  previewFormula: 'Calculating',
  calculate: 'Calculating',
  suggestKeys: 'Looking for keys',
};

/** The requests that only look at the document, and so need not wait for a save or an import. */
export function readRequests(
  current: () => OpenDocument,
  busy: <T>(label: string, work: () => T) => T,
): Handlers<Reads> {
  const entries = Object.entries(reads(current)).map(([name, handler]) => [
    name,
    (input: never) => busy(LABELS[name as keyof Reads] ?? 'Sorting and filtering', () => handler(input)),
  ]);
  return Object.fromEntries(entries) as Handlers<Reads>;
}

function reads(current: () => OpenDocument): Handlers<Reads> {
  const columnsOf = (view: View, names: string[]): ReadableColumn[] =>
    names.map((name) => readableColumn(current().views.tableNamed(view.table), name));
  const columnAt = (place: { table: string; column: string }): DataColumn =>
    current().views.tableNamed(place.table).columns.get(place.column);
  return {
    previewFormula({ table: name, column, expression, type }) {
      const table = current().views.tableNamed(name);
      return previewFormula(table, column === undefined ? undefined : table.columns.get(column), expression, type);
    },
    calculate({ row, expression, ...place }) {
      const column = columnAt(place);
      return calculate(column, row === undefined ? row : requireRow(column.table, row), expression, current().typing);
    },
    isBlank: (place) => isBlank(columnAt(place)),
    rows({ view, start, end }) {
      const { rows, table, isStale } = current().views.get(view);
      return {
        total: rows.length,
        isStale,
        rows: shownRows(
          table,
          rows.subarray(start, Math.min(end, start + MOST_ROWS)),
          view.parentColumns ?? [],
          (row) => current().unsaved.has(table, row),
        ),
      };
    },
    rowIds: (span) => toRuns(current().views.rowsIn(span)),
    locate: ({ view, row }) => current().views.get(view).rows.indexOf(row),
    cellText({ table: name, row, column: columnName }) {
      const table = current().views.tableNamed(name);
      const column = readableColumn(table, columnName);
      return cellText(column, column.store.vector.get(requireRow(table, row)));
    },
    childCounts({ table: name, row }) {
      const table = current().views.tableNamed(name);
      const countOf = ({ link }: DataRelation): number => link.child.currentRowsWith(link.parent.at(row)).length;
      return { summary: rowSummary(table, requireRow(table, row)), counts: table.childRelations.map(countOf) };
    },
    parentOf({ relation, row }) {
      const { link, childTable } = current().set.relations.get(relation);
      return link.parentsOf(requireRow(childTable, row))[0] ?? null;
    },
    parentChoices: ({ relation, search, isByName }) =>
      parentChoices(current().set.relations.get(relation), search, current().typing, isByName),
    distinctValues: ({ view, column, search }) =>
      distinctValues(columnsOf(view, [column])[0], current().views.get(view).rows, search),
    selectionFigures: (span) => selectionFigures(columnsOf(span.view, span.columns), current().views.rowsIn(span)),
    printedRows: (input) => printedRows(current().views.get(input.view).table, current().views.rowsIn(input), input),
    checkCondition({ table: name, expression }) {
      const table = current().views.tableNamed(name);
      table.store.rowsIn(HAS_CURRENT).subarray(0, 1).forEach(colourTest(table, expression));
    },
    proposeRelation({ parentTable, childTable }) {
      const { tables } = current().set;
      return proposeRelation(tables.get(parentTable), tables.get(childTable));
    },
    copy: (span) =>
      clipboardContent(
        columnsOf(span.view, span.columns),
        current().views.rowsIn(span),
        span.withHeaders,
        current().typing,
      ),
    copySummary({ summary }) {
      const { columns, store } = summarize(current().set, summary);
      return clipboardContent(columns.items, store.rowsIn(HAS_CURRENT), true, current().typing);
    },
    measureText(content) {
      const lines = pastedCells(content);
      return {
        height: lines.length,
        width: lines.reduce((widest, line) => Math.max(widest, line.length), 0),
        head: lines.slice(0, 2),
      };
    },
    find: ({ view, columns, search, position, column, backwards }) =>
      findCell(
        columnsOf(view, columns),
        current().views.get(view).rows,
        search,
        position * columns.length + column,
        backwards,
        current().typing,
      ),
    changes: ({ table, most }) => changesOf(current().set.tables.get(table), Math.min(most, MOST_ROWS)),
    profile: ({ table, column }) => profileTexts(current().views.tableNamed(table).columns.get(column)),
    problems: () => problemsOf(current().set),
    suggestKeys: () => suggestKeys(current().set.tables.items),
  };
}
