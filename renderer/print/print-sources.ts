import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { Summary } from '../../shared/pages/summaries/definition';
import { counted } from '../../shared/values/wording';
import { svgPicture, svgUrl } from '../charts/pictures';
import { describeFilter } from '../filters/column-filters';
import type { GridModel } from '../grid/grid-model';
import { borrowedNames, shownColumns } from '../grid/shown-columns';
import { totalsOf } from '../grid/use-totals';
import { ask } from '../ipc/connection';
import { tableNamed, useApp } from '../state/app-state';
import { tableLayout } from '../state/layout';
import { drawingOf } from '../summary/sheet-text';
import { type Section, statements, tableOfRows, tableOfSummary } from './printout';

/** One thing that can be printed. */
export interface PrintSource {
  readonly label: string;
  readonly hasPageEach?: boolean;
  sections(isSelection: boolean): Promise<Section[]>;
}

const CHART_HEIGHT = 400;
const MOST_SUMMARY_CELLS = 60_000;

export function summarySource(summary: Summary): PrintSource {
  const sections = async (): Promise<Section[]> => {
    const sheet = await ask('summary', { summary, mostCells: MOST_SUMMARY_CELLS });
    const drawing = drawingOf(sheet, summary);
    const notes = [
      `${sheet.figures.map(({ label }) => label).join(', ')}${sheet.fields.length > 0 ? ` by ${sheet.fields.join(' and ')}` : ''}, from ${counted(sheet.rowCount, 'row')} of ${summary.table}${summary.filter && ` where ${summary.filter}`}.`,
      sheet.lines.length < sheet.lineCount && `Only the first of its ${counted(sheet.lineCount, 'line')} are printed.`,
      sheet.chart?.note,
    ];
    const picture = drawing && svgUrl(await svgPicture(drawing, CHART_HEIGHT));
    return [
      { heading: summary.name, note: notes.filter(Boolean).join(' '), picture, table: tableOfSummary(sheet, summary) },
    ];
  };
  return { label: 'The summary', sections };
}

/** The grid's rows, and those with each kind of their children. */
export function gridSources(grid: GridModel): PrintSource[] {
  const { table, view, columns } = grid.setup;
  const schema = useApp.getState().schema as SchemaInfo;
  const spanOf = (isSelection: boolean): GridModel['span'] => (isSelection ? grid.span : grid.spanOf(0, grid.total));
  const rowsAlone = async (isSelection: boolean): Promise<Section[]> => {
    const totals = table.totals.isShown ? totalsOf(columns) : [];
    const found = await ask('printedRows', { ...spanOf(isSelection), totals });
    const note = [
      counted(found.rows.length, 'row'),
      view.search && `with “${view.search}”`,
      view.filter,
      ...view.columnFilters.map(describeFilter),
    ];
    return [{ heading: table.name, note: note.filter(Boolean).join(' · '), table: tableOfRows(columns, found) }];
  };
  const relations = schema.relations.filter(({ parentTable }) => parentTable === table.name);
  const withChildren = relations.map(({ name: relation, childTable, childColumns }): PrintSource => {
    const children = tableNamed(childTable) as TableInfo;
    const all = shownColumns(children, schema, tableLayout(children).columns);
    const own = all.filter(({ name }) => !childColumns.includes(name));
    const details = { relation, parentColumns: borrowedNames(all), totals: totalsOf(own) };
    const isUnclear = relations.filter((other) => other.childTable === childTable).length > 1;
    return {
      label: `Each row with its ${childTable}${isUnclear ? ` by ${childColumns.join(', ')}` : ''}`,
      hasPageEach: true,
      sections: async (isSelection) =>
        statements(table.name, columns, own, await ask('printedRows', { ...spanOf(isSelection), totals: [], details })),
    };
  });
  return [{ label: 'The rows, as a table', sections: rowsAlone }, ...withChildren];
}
