import path from 'node:path';
import { toRuns } from '../../../shared/protocol/commands/row-runs';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { DataSet } from '../../../shared/model/data-set';
import { currentRows } from '../../../shared/operations/parts/rows';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { fileFieldsOf, type ToolCall, toolNamed } from '../../../shared/tools/parts/calls';
import { allOf, argumentsFor, type RowFlags, shellLine } from '../../../shared/tools/parts/command-line';
import { previewTool, toolOutput } from '../../../shared/tools/parts/running';
import type { ToolRequest } from '../../../shared/tools/parts/schema';
import { DataError } from '../../../shared/values/errors';
import { viewAsConditions } from '../../../shared/protocol/views/view-flags';
import { formatByExtension } from '../../files/format-list';
import { clipboardContent } from '../clipboard/copying';
import type { Turn } from './edit-requests';
import type { OpenDocument } from '../open-document';
import { ownPath, ownReading } from '../files/own-file';

export type ToolRequestName = Extract<keyof DocumentApi, `${string}Tool`>;

export function toolRequests({
  change,
  look,
}: {
  change: Turn;
  look: Turn;
}): Handlers<Pick<DocumentApi, ToolRequestName>> {
  return {
    previewTool: (request) => look('Preview', (document) => previewTool(document, callFor(document, request))),
    copyTool: (request) =>
      look('Copying', (document) => {
        const output = toolOutput(document, callFor(document, request));
        if (output instanceof DataSet) throw new DataError('Several tables cannot be copied. Export them instead.');
        return typeof output === 'string'
          ? { text: output }
          : clipboardContent(output.columns.items, currentRows(output), true);
      }),
    applyTool: (request) =>
      change(toolNamed(request.call.name).undo, (document) => document.applyTool(callFor(document, request))),
    spellTool: (request) =>
      look('Checking', (document) => shellLine(argumentsOf(document, request), process.platform === 'win32')),
  };
}

/** The call with the view's rows in it, so that a replay needs no view. */
export function callFor(
  { views }: Pick<OpenDocument, 'views'>,
  { call, view, stretch = [0, Infinity] }: ToolRequest,
): ToolCall {
  if (!view) return call;
  const { rows, table } = views.get(view);
  const chosen = rows.subarray(...stretch).filter((row) => table.store.stateOf(row) & HAS_CURRENT);
  const isOrdered = toolNamed(call.name).worksOn !== 'rows';
  return { ...call, rows: toRuns(isOrdered ? chosen : chosen.sort()) };
}

export function argumentsOf(document: OpenDocument, request: ToolRequest): string[] {
  const { call } = request;
  const own = ownPath(document) ?? `${document.title}.xml`;
  const files = fileFieldsOf(call).flatMap((name) => {
    const file = document.files.get(name);
    return file ? [[name, file] as const] : [];
  });
  const { dir, name, ext } = path.parse(own);
  const isAlone = [document.set, ...files.map(([, file]) => file.dataSet)].every(({ tables }) => tables.count === 1);
  const keepsFormat = formatByExtension(own) && !toolNamed(call.name).verb.makesTables;
  const paths = {
    own,
    others: new Map(files.map(([field, file]) => [field, file.path])),
    out: path.join(dir, `${name}-${call.name}${keepsFormat ? ext : '.xml'}`),
  };
  const reading = ownReading(document);
  const links = document.binding ? undefined : document.provenance.base?.choice.links;
  return [
    ...argumentsFor(call, rowFlagsOf(document, request), paths, !isAlone),
    ...(reading.schema ? ['--schema', reading.schema] : []),
    ...(reading.choice ? readingFlags(reading.choice) : []),
    ...(links?.keys.length ? [links.deleteRule === 'Cascade' ? '--link-cascade' : '--link'] : []),
  ];
}

function rowFlagsOf({ set }: OpenDocument, { call, view, stretch }: ToolRequest): RowFlags {
  if (!view) return {};
  const { conditions, rest } = viewAsConditions(set.tables.get(view.table), view);
  const needsOrder = !!stretch || toolNamed(call.name).worksOn !== 'rows';
  if (
    needsOrder &&
    view.sort.some(({ column, isByName }) => isByName || !set.tables.get(view.table).columns.contains(column))
  )
    throw new DataError(
      "A command line cannot sort by a parent's column. Sort by the table's own, or choose the whole table.",
    );
  const sort = view.sort.map(
    ({ column, descending }) => `${/^\w+$/.test(column) ? column : `[${column}]`}${descending ? ' DESC' : ''}`,
  );
  return {
    where: allOf(conditions),
    view: rest,
    sort: needsOrder ? sort.join(', ') : '',
    rows: stretch && `${stretch[0] + 1}-${stretch[1]}`,
  };
}

/** The choices of the import dialog, as the flags that make them. */
function readingFlags({
  columns = [],
  nullMarkers = [],
  decimalMark,
  skipFooter,
  stripBrackets,
  ...choice
}: SourceChoice): string[] {
  const {
    encoding,
    separator,
    quote,
    escape,
    headerRows,
    startLine,
    dateOrder,
    header,
    unitsRow,
    totalRow,
    trim,
    detectTypes,
  } = choice;
  const valued = {
    encoding,
    separator: separator?.replace('\t', 'tab'),
    quote,
    escape,
    'header-rows': headerRows,
    'start-line': startLine,
    'date-order': dateOrder,
  };
  const switches = {
    header,
    'units-row': unitsRow,
    'total-row': totalRow,
    trim,
    'detect-types': detectTypes && undefined,
  };
  return [
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)])),
    ...Object.entries(switches).flatMap(([flag, isOn]) => (isOn === undefined ? [] : `--${isOn ? '' : 'no-'}${flag}`)),
    ...(decimalMark ? ['--decimal-mark', decimalMark === ',' ? 'comma' : 'point'] : []),
    ...(skipFooter === false ? ['--keep-footer'] : []),
    ...(stripBrackets ? ['--strip-brackets'] : []),
    ...nullMarkers.flatMap((marker) => ['--null', marker]),
    ...columns.flatMap(([column, { type, name, include }]) => [
      ...(type ? ['--type', `${column}=${type}`] : []),
      ...(name && name !== column ? ['--rename', `${column}=${name}`] : []),
      ...(include === false ? ['--exclude', column] : []),
    ]),
  ];
}
