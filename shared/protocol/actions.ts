import { type ToolName, TOOLS } from '../tools/parts/calls';
import type { Tool } from '../tools/parts/tool';

export type MenuName = 'File' | 'Edit' | 'Rows' | 'Format' | 'Design' | 'Tools' | 'Review' | 'View' | 'Help';

export interface ActionInfo {
  readonly label: string;
  readonly menu: MenuName;
  /** In Electron's accelerator notation. The first is the one shown. */
  readonly keys?: readonly string[];
  /** In their place on macOS. */
  readonly macKeys?: readonly string[];
  /** A separator stands above it in its menu. */
  readonly startsGroup?: boolean;
  /** The action works in a grid, so a text field that has the focus keeps its keys. */
  readonly inGrid?: boolean;
}

export type ToolActionId = `${ToolName}Tool`;

/** The actions of the tools that `isWanted` takes, in the order of their labels. */
export function toolActionIds(isWanted: (menu: Tool['menu']) => boolean): ToolActionId[] {
  return toolsWhere(isWanted).map(({ name }) => `${name}Tool` as const);
}

function toolsWhere(isWanted: (menu: Tool['menu']) => boolean): Tool<ToolName>[] {
  return TOOLS.filter(({ menu }) => isWanted(menu)).sort((a, b) => (a.menu.label < b.menu.label ? -1 : 1));
}

/** Typed as all of them, which the groups together are. */
function toolActions(group: Tool['menu']['group']): Record<ToolActionId, ActionInfo> {
  const entries = toolsWhere((menu) => menu.group === group).map(({ name, menu: { label, keys } }, at) => [
    `${name}Tool`,
    { label, keys, menu: group === 'edit' ? 'Edit' : 'Tools', startsGroup: at === 0 && group !== 'look' },
  ]);
  return Object.fromEntries(entries) as Record<ToolActionId, ActionInfo>;
}

/** Every action. The native menus, context menus, shortcuts and the command palette are all made from this list. */
export const ACTIONS = {
  newDocument: { label: 'New', menu: 'File', keys: ['CmdOrCtrl+N'] },
  open: { label: 'Open…', menu: 'File', keys: ['CmdOrCtrl+O'] },
  openFolder: { label: 'Open Folder…', menu: 'File', keys: ['CmdOrCtrl+Shift+O'] },
  openWithSchema: { label: 'Open XML with a Schema…', menu: 'File' },
  connect: { label: 'Connect to PostgreSQL…', menu: 'File' },
  openSample: { label: 'Open the Sample Shop', menu: 'File' },
  save: { label: 'Save', menu: 'File', keys: ['CmdOrCtrl+S'], startsGroup: true },
  saveAs: { label: 'Save As…', menu: 'File', keys: ['CmdOrCtrl+Shift+S'] },
  reload: { label: 'Reload from Disk', menu: 'File' },
  mergeFromDisk: { label: 'Merge Changes from Disk…', menu: 'File' },
  importFiles: { label: 'Import Files…', menu: 'File', keys: ['CmdOrCtrl+Shift+I'], startsGroup: true },
  importFolder: { label: 'Import Folder…', menu: 'File' },
  exportTable: { label: 'Export Table…', menu: 'File' },
  exportView: { label: 'Export Current View…', menu: 'File' },
  exportWorkbook: { label: 'Export All Tables to Excel…', menu: 'File' },
  exportFolder: { label: 'Export All Tables as CSV…', menu: 'File' },
  exportDatabase: { label: 'Export as SQLite Database…', menu: 'File' },
  exportServer: { label: 'Export to PostgreSQL…', menu: 'File' },
  fillFromDatabase: { label: 'Read Tables from Database…', menu: 'File', startsGroup: true },
  refreshFromDatabase: { label: 'Refresh from Database', menu: 'File' },
  writeToDatabase: { label: 'Write Changes to Database…', menu: 'File' },
  useServer: { label: 'Use PostgreSQL for This Document…', menu: 'File' },
  print: { label: 'Print or Save as PDF…', menu: 'File', keys: ['CmdOrCtrl+P'], startsGroup: true },
  closeWindow: { label: 'Close Window', menu: 'File', keys: ['CmdOrCtrl+W'], startsGroup: true },

  undo: { label: 'Undo', menu: 'Edit', keys: ['CmdOrCtrl+Z'], inGrid: true },
  redo: { label: 'Redo', menu: 'Edit', keys: ['CmdOrCtrl+Shift+Z', 'CmdOrCtrl+Y'], inGrid: true },
  cut: { label: 'Cut', menu: 'Edit', keys: ['CmdOrCtrl+X'], startsGroup: true, inGrid: true },
  copy: { label: 'Copy', menu: 'Edit', keys: ['CmdOrCtrl+C'], inGrid: true },
  copyWithHeaders: { label: 'Copy with Headers', menu: 'Edit', keys: ['CmdOrCtrl+Shift+C'], inGrid: true },
  paste: { label: 'Paste', menu: 'Edit', keys: ['CmdOrCtrl+V'], inGrid: true },
  pasteAsTable: { label: 'Paste as New Table…', menu: 'Edit', keys: ['CmdOrCtrl+Shift+V'], inGrid: true },
  selectAll: { label: 'Select All', menu: 'Edit', keys: ['CmdOrCtrl+A'], inGrid: true },
  setNull: { label: 'Set to Null', menu: 'Edit', keys: ['Delete'], startsGroup: true, inGrid: true },
  setEmptyText: { label: 'Set to Empty Text', menu: 'Edit', inGrid: true },
  fillDown: { label: 'Fill Down', menu: 'Edit', keys: ['CmdOrCtrl+D'], inGrid: true },
  enterToday: { label: "Enter Today's Date", menu: 'Edit', keys: ['CmdOrCtrl+;'], inGrid: true },
  openEditor: { label: 'Choose or Edit in Full…', menu: 'Edit', keys: ['Alt+Down'], inGrid: true },
  search: { label: 'Search Rows', menu: 'Edit', keys: ['CmdOrCtrl+F'], startsGroup: true },
  // Cmd+H hides the app.
  replace: { label: 'Find and Replace…', menu: 'Edit', keys: ['CmdOrCtrl+H'], macKeys: ['Ctrl+H'] },
  ...toolActions('edit'),

  addRow: { label: 'Add Row', menu: 'Rows', keys: ['CmdOrCtrl+Shift+N'] },
  insertRow: { label: 'Insert Row Above', menu: 'Rows', keys: ['CmdOrCtrl+Shift+=', 'CmdOrCtrl+Insert'], inGrid: true },
  duplicateRows: { label: 'Duplicate Rows', menu: 'Rows', keys: ['CmdOrCtrl+Shift+D'], inGrid: true },
  deleteRows: { label: 'Delete Rows', menu: 'Rows', keys: ['CmdOrCtrl+-', 'CmdOrCtrl+Delete'], inGrid: true },
  goToParent: { label: 'Go to Parent Row', menu: 'Rows', keys: ['CmdOrCtrl+G'], startsGroup: true, inGrid: true },
  goToRow: { label: 'Go to Row…', menu: 'Rows', keys: ['CmdOrCtrl+Shift+G'] },
  goBack: { label: 'Go Back', menu: 'Rows', keys: ['Alt+Left'], inGrid: true },
  sortAscending: { label: 'Sort Ascending', menu: 'Rows', startsGroup: true },
  sortDescending: { label: 'Sort Descending', menu: 'Rows' },
  sortByName: { label: 'Sort by Name', menu: 'Rows' },
  thenAscending: { label: 'Then Sort Ascending', menu: 'Rows' },
  thenDescending: { label: 'Then Sort Descending', menu: 'Rows' },
  filterColumn: { label: 'Filter This Column…', menu: 'Rows', keys: ['CmdOrCtrl+Shift+L'], startsGroup: true },
  filterTop: { label: 'Top 10…', menu: 'Rows' },
  filterByValue: { label: 'Filter by This Value', menu: 'Rows' },
  filterExpression: { label: 'Filter by Expression', menu: 'Rows', keys: ['CmdOrCtrl+L'] },
  reapply: { label: 'Sort and Filter Again', menu: 'Rows', keys: ['F5'] },
  clearFilters: { label: 'Clear Filters and Sort', menu: 'Rows' },

  formatColumn: { label: 'Number or Date Format…', menu: 'Format' },
  colourColumn: { label: 'Colours and Data Bars…', menu: 'Format' },
  chooseNames: { label: 'Name Beside the Key…', menu: 'Format' },
  toggleTotals: { label: 'Show or Hide Totals Row', menu: 'Format', keys: ['CmdOrCtrl+Shift+T'], startsGroup: true },
  chooseTotal: { label: 'Total of This Column…', menu: 'Format' },
  tallerRows: { label: 'Taller Rows, with Wrapped Text', menu: 'Format', startsGroup: true },
  shorterRows: { label: 'Shorter Rows', menu: 'Format' },

  addTable: { label: 'Add Table…', menu: 'Design', keys: ['CmdOrCtrl+T'] },
  renameTable: { label: 'Rename Table…', menu: 'Design' },
  duplicateTable: { label: 'Duplicate Table', menu: 'Design' },
  deleteTable: { label: 'Delete Table', menu: 'Design' },
  addColumn: { label: 'Add Column…', menu: 'Design', keys: ['CmdOrCtrl+Shift+A'], startsGroup: true },
  addComputedColumn: { label: 'Add Computed Column…', menu: 'Design' },
  editColumn: { label: 'Column Properties…', menu: 'Design', keys: ['F4'] },
  convertToValues: { label: 'Convert Formula to Values', menu: 'Design' },
  duplicateColumn: { label: 'Duplicate Column', menu: 'Design' },
  deleteColumn: { label: 'Delete Column', menu: 'Design' },
  editKeys: { label: 'Keys and Relations…', menu: 'Design', startsGroup: true },
  addRelation: { label: 'Add Relation…', menu: 'Design' },
  suggestKeys: { label: 'Suggest Keys and Relations…', menu: 'Design' },
  detectTypes: { label: 'Detect Column Types', menu: 'Design' },
  showDiagram: { label: 'Show Diagram', menu: 'Design', keys: ['CmdOrCtrl+2'], startsGroup: true },

  addSummary: { label: 'New Summary and Chart', menu: 'Tools' },
  showSql: { label: 'SQL Query', menu: 'Tools', keys: ['CmdOrCtrl+5'] },
  ...toolActions('look'),
  profileColumn: { label: 'Profile This Column', menu: 'Tools' },
  ...toolActions('clean'),
  ...toolActions('reshape'),
  ...toolActions('tables'),

  renameSummary: { label: 'Rename Summary…', menu: 'Design', startsGroup: true },
  duplicateSummary: { label: 'Duplicate Summary', menu: 'Design' },
  deleteSummary: { label: 'Delete Summary', menu: 'Design' },
  runQuery: { label: 'Run Query', menu: 'Design', startsGroup: true },
  keepQuery: { label: 'Keep Query…', menu: 'Design' },
  renameQuery: { label: 'Rename Query…', menu: 'Design' },
  deleteQuery: { label: 'Delete Query', menu: 'Design' },
  keepResult: { label: 'Keep Result as Table…', menu: 'Design' },
  summariseResult: { label: 'Summarise Result…', menu: 'Design' },

  showChanges: { label: 'Show Changes', menu: 'Review', keys: ['CmdOrCtrl+3'] },
  acceptRows: { label: 'Accept Changes in Selected Rows', menu: 'Review', startsGroup: true },
  rejectRows: { label: 'Reject Changes in Selected Rows', menu: 'Review' },
  acceptAll: { label: 'Accept All Changes', menu: 'Review' },
  rejectAll: { label: 'Reject All Changes', menu: 'Review' },
  exportChanges: { label: 'Export Changes as DiffGram…', menu: 'Review' },
  showProblems: { label: 'Show Problems', menu: 'Review', keys: ['CmdOrCtrl+4'], startsGroup: true },
  clearErrors: { label: 'Clear Errors of Selected Rows', menu: 'Review' },
  toggleConstraints: { label: 'Turn Constraints On or Off', menu: 'Review' },

  palette: { label: 'Command Palette…', menu: 'View', keys: ['CmdOrCtrl+K', 'CmdOrCtrl+Shift+P'] },
  showData: { label: 'Show Data', menu: 'View', keys: ['CmdOrCtrl+1'], startsGroup: true },
  nextTable: { label: 'Next Table', menu: 'View', keys: ['Ctrl+PageDown'] },
  previousTable: { label: 'Previous Table', menu: 'View', keys: ['Ctrl+PageUp'] },
  nextPane: { label: 'Next Pane', menu: 'View', keys: ['F6'] },
  previousPane: { label: 'Previous Pane', menu: 'View', keys: ['Shift+F6'] },
  toggleDetails: { label: 'Show or Hide Child Rows', menu: 'View' },
  toggleInspector: { label: 'Show or Hide Inspector', menu: 'View', keys: ['CmdOrCtrl+I'] },
  fitColumns: { label: 'Fit Columns to Contents', menu: 'View', startsGroup: true },
  widenColumn: { label: 'Widen Column', menu: 'View', keys: ['Alt+Shift+Right'], inGrid: true },
  narrowColumn: { label: 'Narrow Column', menu: 'View', keys: ['Alt+Shift+Left'], inGrid: true },
  moveColumnLeft: { label: 'Move Column Left', menu: 'View' },
  moveColumnRight: { label: 'Move Column Right', menu: 'View' },
  pinColumn: { label: 'Pin or Unpin Column', menu: 'View' },
  hideColumn: { label: 'Hide Column', menu: 'View' },
  showColumns: { label: 'Show All Columns', menu: 'View' },
  showParentColumns: { label: 'Show Columns of Parent Tables…', menu: 'View' },
  namedViews: { label: 'Named Views…', menu: 'View' },
  zoomIn: { label: 'Zoom In', menu: 'View', keys: ['CmdOrCtrl+Alt+=', 'CmdOrCtrl+='], startsGroup: true },
  zoomOut: { label: 'Zoom Out', menu: 'View', keys: ['CmdOrCtrl+Alt+-'] },
  zoomReset: { label: 'Actual Size', menu: 'View', keys: ['CmdOrCtrl+0'] },
  chooseLocale: { label: 'Numbers and Dates…', menu: 'View', startsGroup: true },
  systemTheme: { label: 'Theme: Follow the System', menu: 'View', startsGroup: true },
  lightTheme: { label: 'Theme: Light', menu: 'View' },
  darkTheme: { label: 'Theme: Dark', menu: 'View' },

  showShortcuts: { label: 'Keyboard Shortcuts', menu: 'Help', keys: ['F1'] },
  showExpressionHelp: { label: 'Expression Reference', menu: 'Help' },
  showCommandHelp: { label: 'Command Line Reference', menu: 'Help' },
  showLibraryHelp: { label: 'Library Reference', menu: 'Help' },
  showAbout: { label: 'About Rowhouse', menu: 'Help' },
} as const satisfies Record<string, ActionInfo>;

export type ActionId = keyof typeof ACTIONS;

export const ACTION_LIST = Object.entries(ACTIONS) as [ActionId, ActionInfo][];

const TEXT_ACTIONS = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;

/** Such actions go to a text field that is in use, and otherwise to the grid. */
export function isTextAction(id: ActionId): id is (typeof TEXT_ACTIONS)[number] {
  return (TEXT_ACTIONS as readonly string[]).includes(id);
}

export function keysOf(id: ActionId, isMac: boolean): readonly string[] {
  const { keys = [], macKeys = keys }: ActionInfo = ACTIONS[id];
  return isMac ? macKeys : keys;
}
