import path from 'node:path';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import { fileFieldsOf, toolNamed } from '../../../shared/tools/parts/calls';
import { allOf, argumentsFor, type RowFlags } from '../../../shared/tools/parts/command-line';
import type { ToolRequest } from '../../../shared/tools/parts/schema';
import { DataError } from '../../../shared/values/errors';
import { viewAsConditions } from '../../../shared/protocol/views/view-flags';
import { formatByExtension } from '../../files/format-list';
import { ownPath } from '../files/document-file';
import type { OpenDocument } from '../open-document';
import { ownReading } from '../files/own-file';

/** The arguments of the command line that does what a tool's dialog is set to. */
export function argumentsOf(document: OpenDocument, request: ToolRequest): string[] {
  const { call } = request;
  const own = ownPath(document.file.facts) ?? `${document.file.title}.xml`;
  const files = fileFieldsOf(call).flatMap((name) => {
    const file = document.toolFiles.get(name);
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
  const reading = ownReading(document.file);
  const links = document.file.binding ? undefined : document.file.base?.choice.links;
  return [
    ...argumentsFor(call, rowFlagsOf(document, request), paths, !isAlone),
    ...(reading.schema ? ['--schema', reading.schema] : []),
    ...(reading.choice ? readingFlags(reading.choice) : []),
    ...(links?.keys.length ? [links.deleteRule === 'Cascade' ? '--link-cascade' : '--link'] : []),
  ];
}

function rowFlagsOf({ set, typing }: OpenDocument, { call, view, stretch }: ToolRequest): RowFlags {
  if (!view) return {};
  const { conditions, rest } = viewAsConditions(set.tables.get(view.table), view, typing);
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
