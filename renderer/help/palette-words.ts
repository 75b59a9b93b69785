import type { ActionId } from '../../shared/protocol/actions';

/** What people call an action, where its label says something else. Phrases are separated by commas. */
const SYNONYMS: Partial<Record<ActionId, string>> = {
  pinColumn: 'freeze panes, unfreeze, lock column',
  connect: 'server, database, postgres',
  addSummary: 'chart, graph, pivot table, subtotals, report',
  addComputedColumn: 'formula, calculated column, function',
  showExpressionHelp: 'formula help, functions',
  convertToValues: 'paste values',
  filterExpression: 'query, where, advanced filter',
  filterColumn: 'autofilter',
  filterTop: 'top n, largest, smallest, bottom',
  dedupeTool: 'remove duplicates, delete duplicates, unique',
  showColumns: 'unhide columns',
  fitColumns: 'autofit, column width',
  addColumn: 'insert column, new column',
  addTable: 'new sheet, insert sheet',
  editColumn: 'rename column, change type, data validation, drop-down list',
  toggleTotals: 'totals, autosum, sum',
  print: 'pdf, invoice, statement',
  chooseTotal: 'column totals, average, count',
  formatColumn: 'format cells, currency, accounting, percent, decimals',
  colourColumn: 'conditional formatting, color, highlight, colour scale, heat map',
  tallerRows: 'wrap text, row height',
  showParentColumns: 'vlookup, xlookup, lookup',
  chooseNames: 'label',
  addRelation: 'link tables, relationship, foreign key',
  splitTool: 'text to columns',
  combineTool: 'concatenate, merge columns',
  setNull: 'clear contents',
};

/** Lower is better. Undefined if some word of the search is in neither the label nor its synonyms. */
export function rankFor(search: string, label: string, id?: ActionId): number | undefined {
  const wanted = search.trim().toLowerCase();
  const name = label.toLowerCase().replace('…', '');
  const phrases = (id && SYNONYMS[id]?.split(', ')) ?? [];
  const hasAll = (text: string): boolean => wanted.split(/\s+/).every((word) => text.includes(word));
  const tests = [
    name === wanted,
    phrases.includes(wanted),
    name.startsWith(wanted),
    phrases.some((phrase) => phrase.startsWith(wanted)),
    hasAll(name),
    hasAll([name, ...phrases].join(' ')),
  ];
  return tests.includes(true) ? tests.indexOf(true) : undefined;
}
