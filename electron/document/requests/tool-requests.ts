import { FileForm } from '../../../shared/formats/file-form';
import type { CommandResult } from '../../../shared/protocol/commands/command';
import { toRuns } from '../../../shared/protocol/commands/row-runs';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { DataSet } from '../../../shared/model/data-set';
import { currentRows } from '../../../shared/operations/parts/rows';
import type { DocumentApi, OwnVersion } from '../../../shared/protocol/requests';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { fileFieldsOf, type ToolCall, toolNamed } from '../../../shared/tools/parts/calls';
import { shellLine } from '../../../shared/tools/parts/command-line';
import { previewTool, toolOutput, type Workbench, applyTool } from '../../../shared/tools/parts/running';
import type { ToolRequest } from '../../../shared/tools/parts/schema';
import { DataError } from '../../../shared/values/errors';
import { clipboardContent } from '../clipboard/copying';
import type { OtherFile } from '../files/other-file';
import type { Turn } from './edit-requests';
import { argumentsOf } from './tool-arguments';
import type { OpenDocument } from '../open-document';

export type ToolRequestName = Extract<keyof DocumentApi, `${string}Tool`>;

export function toolRequests({
  change,
  preview,
}: {
  change: Turn;
  preview: Turn;
}): Handlers<Pick<DocumentApi, ToolRequestName>> {
  return {
    previewTool: (request) =>
      preview('Preview', (document) => previewTool(workbenchOf(document), callFor(document, request))),
    copyTool: (request) =>
      preview('Copying', (document) => {
        const output = toolOutput(workbenchOf(document), callFor(document, request));
        if (output instanceof DataSet) throw new DataError('Several tables cannot be copied. Export them instead.');
        return typeof output === 'string'
          ? { text: output }
          : clipboardContent(output.columns.items, currentRows(output), true, document.typing);
      }),
    applyTool: (request) =>
      change(toolNamed(request.call.name).undo, (document) => applyInDocument(document, callFor(document, request))),
    spellTool: (request) =>
      preview('Checking', (document) => shellLine(argumentsOf(document, request), process.platform === 'win32')),
  };
}

export function workbenchOf({ set, file, toolFiles, typing }: OpenDocument): Workbench {
  const takeSurroundings = (surroundings: FileForm): void => file.takeSurroundings(surroundings);
  return { set, form: file.form, files: toolFiles, typing, takeSurroundings };
}

/** Applies a tool as one step. */
function applyInDocument(document: OpenDocument, call: ToolCall): CommandResult {
  const used = fileFieldsOf(call).flatMap((field) => document.toolFiles.get(field) ?? []);
  const versionOf = (wanted: OwnVersion): OtherFile | undefined => used.find(({ version }) => version === wanted);
  // A three-way merge of every table takes in all that the file on disk has.
  const onDisk = call.allTables && versionOf('lastRead') ? versionOf('onDisk') : undefined;
  const merged = onDisk && { path: onDisk.path, fingerprint: onDisk.spec.sources[0].fingerprint ?? null };
  const result = document.step(toolNamed(call.name).undo, () => {
    if (merged) document.file.noteMerge(merged);
    return applyTool(workbenchOf(document), call);
  });
  if (merged) document.recovery?.baselines.keep(merged, onDisk.form?.schemaBytes, onDisk.dataSet);
  return result;
}

/** The call with the view's rows in it. */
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
