import path from 'node:path';
import {
  JSON_LAYOUTS,
  type JsonLayout,
  jsonLosses,
  readJsonFile,
  type StoredLayout,
  writeJsonFile,
} from '../../../shared/formats/json/json';
import type { Variant } from '../../../shared/protocol/messages/saving';
import { oneOf } from '../../../shared/model/arguments/options';
import {
  AS_OPENED,
  type FileFormat,
  type OpenedFile,
  type ReadRequest,
  type SavePlan,
  type SaveRequest,
} from '../file-format';
import { completeJsonHead } from '../../../shared/formats/json/syntax/complete-head';

const VARIANTS: readonly (Variant & { id: JsonLayout })[] = [
  { id: 'rowhouse', label: 'Rowhouse JSON', description: 'Everything: schema, rules, pending changes and errors.' },
  { id: 'tables', label: 'Plain JSON, all tables', description: '{ "Table": [rows] }, as Json.NET writes a DataSet.' },
  { id: 'array', label: 'Plain JSON, one table', description: 'An array of objects.', isOneTable: true },
];

export const JSON_FORMAT: FileFormat = {
  label: 'JSON',
  extensions: ['json'],
  variants: ({ json }) =>
    json && json !== 'rowhouse'
      ? [{ id: AS_OPENED, label: 'As it was opened', description: 'Plain JSON in the same shape.' }, ...VARIANTS]
      : VARIANTS,
  completeHead: completeJsonHead,
  read: (request) => read(request, false),
  plan(request) {
    const { variant } = request.options;
    return plan(
      request,
      variant && variant !== AS_OPENED
        ? oneOf(JSON_LAYOUTS, variant, 'The JSON layout')
        : (request.previous.json ?? 'rowhouse'),
    );
  },
};

export const JSON_LINES_FORMAT: FileFormat = {
  label: 'JSON Lines',
  extensions: ['jsonl', 'ndjson'],
  variants: () => [
    { id: 'lines', label: 'JSON Lines', description: 'One table, an object to a line.', isOneTable: true },
  ],
  completeHead: completeJsonHead,
  read: (request) => read(request, true),
  plan: (request) => plan(request, 'lines'),
};

async function read({ path: file, source, options }: ReadRequest, isLines: boolean): Promise<OpenedFile> {
  const { dataSet, warnings, layout, unread, spacing } = await readJsonFile(
    source,
    { name: options.name ?? path.parse(file).name, detectTypes: options.detectTypes },
    isLines,
  );
  return { dataSet, warnings, unread, form: { json: layout, jsonSpacing: spacing } };
}

function plan({ set, path: file, previous, options }: SaveRequest, layout: StoredLayout): SavePlan {
  // JSON Lines has a line for each row, though a file of that name may have had more.
  const isAsOpened = layout === previous.json && (layout !== 'lines' || previous.jsonSpacing?.brokenDepth === 0);
  const spacing = isAsOpened ? previous.jsonSpacing : undefined;
  const writing = { layout, spacing, table: options.table };
  return {
    outputs: [{ path: file, chunks: (progress) => writeJsonFile(set, writing, progress) }],
    losses: jsonLosses(set, writing),
    notes: [],
    form: { json: layout, jsonSpacing: spacing },
  };
}
