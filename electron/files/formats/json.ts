import path from 'node:path';
import {
  JSON_LAYOUTS,
  type JsonLayout,
  jsonLosses,
  readJsonFile,
  type StoredLayout,
  writeJsonFile,
} from '../../../shared/formats/json/json';
import { JsonFileForm } from '../../../shared/formats/json/json-file-form';
import type { FileForm } from '../../../shared/formats/file-form';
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
  variants: (previous) =>
    jsonFormFor(previous).layout !== 'rowhouse'
      ? [{ id: AS_OPENED, label: 'As it was opened', description: 'Plain JSON in the same shape.' }, ...VARIANTS]
      : VARIANTS,
  completeHead: completeJsonHead,
  read: (request) => read(request, false),
  restoreForm: JsonFileForm.restore,
  plan(request) {
    const { variant } = request.options;
    return plan(
      request,
      variant && variant !== AS_OPENED
        ? oneOf(JSON_LAYOUTS, variant, 'The JSON layout')
        : jsonFormFor(request.previous).layout,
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

/** The form that a save as JSON takes unless another is asked for. */
export function jsonFormFor(previous: FileForm): JsonFileForm {
  return previous instanceof JsonFileForm ? previous : new JsonFileForm('rowhouse');
}

function read({ path: file, source, options }: ReadRequest, isLines: boolean): Promise<OpenedFile> {
  const name = options.name ?? path.parse(file).name;
  return readJsonFile(source, { name, detectTypes: options.detectTypes }, isLines);
}

function plan({ set, path: file, previous, options }: SaveRequest, layout: StoredLayout): SavePlan {
  const opened = jsonFormFor(previous);
  // JSON Lines has a line for each row, though a file of that name may have had more.
  const isAsOpened = layout === opened.layout && (layout !== 'lines' || opened.spacing?.brokenDepth === 0);
  const spacing = isAsOpened ? opened.spacing : undefined;
  const writing = { layout, spacing, shapes: opened.shapes, table: options.table };
  return {
    outputs: [{ path: file, chunks: (progress) => writeJsonFile(set, writing, progress) }],
    losses: jsonLosses(set, writing),
    notes: [],
    form: new JsonFileForm(layout, spacing, opened.shapes),
  };
}
