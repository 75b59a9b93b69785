import { XLSX_FORMAT } from '../../files/formats/xlsx';
import type { DataTable } from '../../../shared/model/data-table';
import { readableColumn, withNames } from '../../../shared/model/showing/parent-columns';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import type { DataSet } from '../../../shared/model/data-set';
import { asSet, toolOutput } from '../../../shared/tools/parts/running';
import { TOOL_REQUEST } from '../../../shared/tools/parts/schema';
import { DataError } from '../../../shared/values/errors';
import { NO_FORM } from '../../../shared/formats/file-form';
import type { SavePlan } from '../../files/file-format';
import { formatByExtension, formatOfForm } from '../../files/format-list';
import { CSV_FORMAT } from '../../files/formats/csv';
import { isSamePath } from '../../files/real-path';
import { namesFolder, planSave } from '../../files/saving/save-file';
import type { PlannedSave, SaveTarget } from '../../ipc/document-control';
import type { OpenDocument } from '../open-document';
import { callFor, workbenchOf } from '../requests/tool-requests';
import { RESULT_TABLE } from '../../../shared/protocol/messages/query-result';

export interface DocumentSave {
  readonly plan: SavePlan;
  /** What is written: the document's own set, or a result. */
  readonly set: DataSet;
  readonly summary: PlannedSave;
}

export function planDocumentSave(document: OpenDocument, { path, purpose, choice }: SaveTarget): DocumentSave {
  const isCopy = purpose === 'export' || purpose === 'changes';
  const { set, file, views } = document;
  const { form, binding } = file;
  const isOfResult = purpose === 'export' && choice.view?.table === RESULT_TABLE;
  const source =
    purpose === 'changes'
      ? set.getChanges()
      : purpose === 'export' && choice.tool
        ? toolResult(document, choice.tool)
        : isOfResult
          ? views.resultAsSet('Result')
          : set;
  if (!source) throw new DataError('There are no pending changes to export.');
  const format = (purpose === 'save' ? formatOfForm(form) : undefined) ?? formatByExtension(path);
  const { view, columns: wanted, withNames: hasNames = format === XLSX_FORMAT, ...rest } = choice;
  const columnsOf = (table: DataTable): readonly ReadableColumn[] => {
    const own = wanted?.map((name) => readableColumn(table, name)) ?? table.columns.items;
    return hasNames ? withNames(own) : own;
  };
  const options = {
    ...rest,
    variant: purpose === 'changes' ? 'diffgram' : choice.variant,
    columnsOf: purpose === 'export' && (wanted || hasNames) ? columnsOf : undefined,
    table: isOfResult ? undefined : (view?.table ?? choice.table),
    rows:
      view && views.get(view).rows.filter((row) => views.tableNamed(view.table).rowWithId(row).rowState !== 'Deleted'),
    hasProfile: purpose === 'save',
    // Saving a file is not exporting it: its values must come back as they are.
    guardFormulas: choice.guardFormulas ?? (isCopy || !form.keepsFormulaText),
  };
  const isInPlace = !isCopy && binding !== null && isSamePath(binding.path, path);
  const previous = isCopy ? form.forExport() : form;
  // What the source had beside its data is no loss to a result, or to a list of changes.
  const unread = source === set ? [...file.unread, ...(isCopy ? form.lossesIn(NO_FORM) : [])] : [];
  const plan = planSave({ set: source, path, previous, isInPlace, unread, options }, format);
  const isPartial = purpose === 'saveAs' && plan.losses.some(({ kind }) => kind === 'data' || kind === 'tables');
  const summary: PlannedSave = {
    // Someone who exports one table knows that the others are not in it.
    losses:
      purpose === 'export'
        ? plan.losses.filter(({ kind }) => kind !== 'changes' && (kind !== 'tables' || !!choice.tool))
        : plan.losses,
    notes: plan.notes,
    cautions: plan.cautions ?? [],
    doubtfulTotals: plan.doubtfulTotals,
    leavesTablesOut: purpose === 'save' && plan.losses.some(({ kind }) => kind === 'tables'),
    isCopy: isCopy || isPartial || !plan.form,
    isInPlace,
    outputs: plan.outputs.map((output) => output.path),
    ownFiles: plan.ownFiles ?? [],
    inputs: file.allInputs,
    variants:
      purpose === 'save' || purpose === 'changes'
        ? []
        : namesFolder(path)
          ? CSV_FORMAT.variants(NO_FORM).map((one) => ({ ...one, isOneTable: false }))
          : (format?.variants(previous) ?? []),
  };
  return { plan, set: source, summary };
}

function toolResult(document: OpenDocument, request: unknown): DataSet {
  const output = toolOutput(workbenchOf(document), callFor(document, TOOL_REQUEST.parse(request)));
  if (typeof output === 'string') throw new DataError('That tool gives text, which cannot be exported.');
  return asSet(output);
}
