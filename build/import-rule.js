import { isBuiltin } from 'node:module';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');

/** Each part's folders, lowest first. A folder may import from itself and from those before it, so none can form a cycle. */
const LAYERS = {
  shared: [
    'values',
    'storage',
    'expression',
    'model',
    'changes',
    'formats',
    'operations',
    'pages',
    'protocol/commands',
    'protocol/messages',
    'protocol/views',
    'tools',
    'protocol',
    'index',
  ],
  electron: [
    'system',
    'database',
    'sql',
    'files',
    'ipc',
    'recovery',
    'migrations',
    'document',
    'cli',
    'main',
    'preload',
  ],
  renderer: [
    ...[
      'styles',
      'ipc',
      'state',
      'ui',
      'charts',
      'expression',
      'grid',
      'editors',
      'filters',
      'panes',
      'navigator',
      'start',
      'saving',
    ],
    ...[
      'import',
      'schema',
      'diagram',
      'review',
      'database',
      'summary',
      'sql',
      'print',
      'tools',
      'inspector',
      'layout',
      'help',
      'actions',
      'app',
      'main',
    ],
  ],
};

/** Each of these folders is a process of its own. */
const PROGRAMS = ['document', 'cli', 'main', 'preload'];

function placeOf(file) {
  const [part, folder = 'index', inner] = path.relative(ROOT, file).split(path.sep);
  if (LAYERS[part]?.includes(`${folder}/${inner}`)) return { part, folder: `${folder}/${inner}` };
  return { part, folder: folder.replace(/\.tsx?$/, '') };
}

/** Why a file may not import something, or undefined if it may. */
export function faultOfImport(file, source) {
  const from = placeOf(file);
  if (!source.startsWith('.')) {
    const mayUseElectron = from.part === 'electron' && ['document', 'main', 'preload'].includes(from.folder);
    if (source === 'electron' && !mayUseElectron)
      return 'The engine, the command line and the page must run without Electron.';
    if (isBuiltin(source) && from.part !== 'electron') return 'Only electron/ may use Node.';
    return /^(react|ag-grid|zustand)/.test(source) && from.part !== 'renderer'
      ? 'Only renderer/ may use this.'
      : undefined;
  }
  const to = placeOf(path.resolve(path.dirname(file), source));
  if (to.part !== from.part)
    return ['shared', 'package.json', 'docs'].includes(to.part)
      ? undefined
      : `${from.part}/ may not import ${to.part}/.`;
  if (to.folder === from.folder) return undefined;
  if (to.part === 'electron' && PROGRAMS.includes(to.folder)) return `electron/${to.folder} is another process.`;
  const own = LAYERS[from.part].indexOf(from.folder);
  const other = LAYERS[to.part].indexOf(to.folder);
  if (own < 0 || other < 0) return 'A new folder needs a place among the layers in build/import-rule.js.';
  return other < own ? undefined : `${from.folder} lies below ${to.folder}, and may not import it.`;
}

export const importRule = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && faultOfImport(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
