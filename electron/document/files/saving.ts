import { NO_FORM } from '../../../shared/formats/file-form';
import { fingerprintOf, type KnownFile } from '../../files/fingerprint';
import { isSamePath } from '../../files/real-path';
import { writeOutputs } from '../../files/saving/save-file';
import type { Binding, ControlApi, SaveTarget } from '../../ipc/document-control';
import type { JobMonitor } from '../job-monitor';
import type { OpenDocument } from '../open-document';
import type { DocumentSave } from './save-plan';

const SETTINGS_NOT_STORED =
  'This file has no place for formats, totals, views and summaries, and they could not be stored on this computer.';

/**
 * The document's part of a save: it fills the temporary files, and takes note if main puts them in place.
 * @param commit Hands over to main, and gives the files that were written, or none if the save was given up.
 */
export async function saveDocument(
  document: OpenDocument,
  target: Parameters<ControlApi['writeSave']>[0],
  planned: DocumentSave,
  monitor: JobMonitor,
  commit: () => Promise<readonly KnownFile[]>,
): Promise<void> {
  const { file, recovery } = document;
  const { plan, set, summary } = planned;
  await recovery?.baselines.copying;
  await monitor.run('Saving', 'writes', (job) => writeOutputs(set, plan, target.stagings, job));
  const replacesInput = file.inputs.some((input) => summary.outputs.some((output) => isSamePath(input.path, output)));
  if (replacesInput) recovery?.log.finishSnapshot();
  if (summary.isCopy) {
    await commit();
    return;
  }

  // A log that has not begun starts after the save, with the new form in its snapshot.
  const log = recovery?.log.hasBegun ? recovery.log : undefined;
  const form = log ? (plan.form ?? NO_FORM).stored(set) : {};
  const isDirty = summary.leavesTablesOut;
  const { temporary } = target.stagings[summary.outputs.indexOf(target.path)];
  // A rename keeps the fingerprint, so after a crash this tells our own save from another program's.
  const expected = { path: target.path, fingerprint: fingerprintOf(temporary) };
  log?.appendSave({ binding: expected, form, isDirty, isPending: true });
  const binding = (await commit()).find(({ path }) => path === target.path);
  if (!binding) return;
  log?.appendSave({ binding, form, isDirty });
  noteSave(document, target, binding, planned);
}

/** Saving leaves pending changes pending, and the undo history whole. */
function noteSave(document: OpenDocument, target: SaveTarget, binding: Binding, { plan, summary }: DocumentSave): void {
  const { set, file, notices, profile, recovery } = document;
  file.noteSave(binding, plan.form ?? NO_FORM);
  document.unsaved.noteSave(!summary.leavesTablesOut);
  if (!summary.leavesTablesOut) notices.noteSave();
  if (profile && !profile.storeSaved(target, set, file.form.keepsProperties)) notices.add(SETTINGS_NOT_STORED);
  document.noteNewRevision();
  recovery?.baselines.clear();
  recovery?.begin(document);
}
