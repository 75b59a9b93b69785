import { DataSet } from '../../shared/model/data-set';
import { DataError } from '../../shared/values/errors';
import type { FileForm, FileFormat, SavePlan } from '../files/file-format';
import { formatByExtension } from '../files/format-list';
import { CSV_FORMAT } from '../files/formats/csv';
import { JSON_FORMAT } from '../files/formats/json';
import { XML_FORMAT, XSD_FORMAT } from '../files/formats/xml';
import { namesFolder, planSave } from '../files/save-file';
import type { PlannedSave, SaveTarget } from '../ipc/document-control';
import type { ViewCache } from './views/view-cache';
import { TOOL_CALL, toolResult } from '../../shared/tools/tool-list';
import type { OtherFile } from './other-file';

interface Saveable {
  readonly set: DataSet;
  readonly form: FileForm;
  readonly views: ViewCache;
  readonly otherFile?: OtherFile;
}

export function planDocumentSave(
  { set, form, views, otherFile }: Saveable,
  { path, purpose, choice }: SaveTarget,
): { plan: SavePlan; set: DataSet; summary: PlannedSave } {
  const isCopy = purpose === 'export' || purpose === 'changes';
  const source = purpose === 'changes' ? set.getChanges() : purpose === 'export' && choice.tool ? new DataSet() : set;
  if (!source) throw new DataError('There are no pending changes to export.');
  if (source !== set && choice.tool)
    source.tables.add(toolResult(set, TOOL_CALL.parse(choice.tool), otherFile?.dataSet));
  const format = purpose === 'save' ? ownFormat(form, path) : formatByExtension(path);
  const { view, ...rest } = choice;
  const options = {
    ...rest,
    variant: purpose === 'changes' ? 'diffgram' : choice.variant,
    table: view?.table ?? choice.table,
    rows:
      view && views.get(view).rows.filter((row) => set.tables.get(view.table).rowWithId(row).rowState !== 'Deleted'),
    // Saving a file is not exporting it: its values must come back as they are.
    guardFormulas: choice.guardFormulas ?? (isCopy || !form.csv),
  };
  const plan = planSave({ set: source, path, previous: isCopy ? {} : form, options }, format);
  const isPartial = purpose === 'saveAs' && plan.losses.some(({ kind }) => kind === 'data' || kind === 'tables');
  const summary: PlannedSave = {
    // Someone who exports one table knows that the others are not in it.
    losses:
      purpose === 'export' ? plan.losses.filter(({ kind }) => kind !== 'changes' && kind !== 'tables') : plan.losses,
    notes: plan.notes,
    needsConsent: !!plan.needsConsent,
    isCopy: isCopy || isPartial || !plan.form,
    outputs: plan.outputs.map(({ path: file, keepsBackup }) => ({ path: file, keepsBackup })),
    variants:
      purpose === 'save' || purpose === 'changes'
        ? []
        : namesFolder(path)
          ? CSV_FORMAT.variants({}).map((one) => ({ ...one, isOneTable: false }))
          : (format?.variants(isCopy ? {} : form) ?? []),
  };
  return { plan, set: source, summary };
}

/** A file may have been recognised by its content, whatever its extension. */
function ownFormat({ xml, json, csv }: FileForm, path: string): FileFormat | undefined {
  if (xml) return xml.rows === 'none' ? XSD_FORMAT : XML_FORMAT;
  if (json) return JSON_FORMAT;
  return csv ? CSV_FORMAT : formatByExtension(path);
}
