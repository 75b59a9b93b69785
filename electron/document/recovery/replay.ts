import fs from 'node:fs';
import path from 'node:path';
import { applyEffects } from '../../../shared/changes/apply';
import type { DataSet } from '../../../shared/model/data-set';
import { Interruption } from '../../../shared/storage/pace';
import { DataError } from '../../../shared/values/errors';
import { LIMITS } from '../../../shared/values/limits';
import { counted } from '../../../shared/values/wording';
import { noteReceipt } from '../../database/adapter/writing/receipts';
import { causeOf } from '../../files/file-errors';
import { isUnchanged } from '../../files/fingerprint';
import type { Job } from '../../files/job';
import {
  type Attachment,
  type Entry,
  type FileFacts,
  isPending,
  lastSaved,
  type Line,
  LOG_VERSION,
  readLog,
  RECEIPT_FILE,
} from '../../ipc/log-format';
import { DamageError } from '../../recovery/frames';
import { readAttachment } from '../../recovery/log-writer';
import { decodeEffects, decodeForm } from '../../recovery/snapshot';
import type { FileForm } from '../../../shared/formats/file-form';
import { OpenDocument } from '../open-document';
import type { DocumentRecovery } from './document-recovery';
import { readStart } from './starting-point';

/**
 * Makes a document again from its log, undo history and all, and lets the log go on from there.
 * @param applyProfile Gives a set the settings that the profile has for its file, which older logs lack.
 */
export async function recover(
  recovery: DocumentRecovery,
  job: Job,
  applyProfile: (set: DataSet, facts: FileFacts) => void,
): Promise<OpenDocument> {
  const { log } = recovery;
  const { folder } = log;
  const refuse = (error: unknown): never => {
    throw new DataError(`That work cannot be recovered. ${reasonOf(error)} What there is of it is kept in ${folder}.`);
  };
  let found = readLog(folder);
  const version = found?.header?.version ?? LOG_VERSION;
  if (version > LOG_VERSION) throw new DataError('That work was recorded by a newer Rowhouse. Open it with that one.');
  let migrationShortfall: string | undefined;
  if (version < LOG_VERSION) {
    const { migrateLog } = await import('../../migrations/recovery-2/migrate-log');
    migrationShortfall = await migrateLog(folder, job, applyProfile).catch(refuse);
    found = readLog(folder);
  }

  const { header, lines = [], length = 0 } = found ?? {};
  if (!header) return refuse(new DamageError());
  const { set, form, snapshot } = await readStart(header, recovery, job).catch(refuse);
  const document = new OpenDocument({ set, form, facts: header, isUnsaved: header.isUnsaved });
  const { done, reason } = replayLines(document, lines, folder, job);
  const replayed = lines.slice(0, done);
  const lost = lines.slice(done);

  const { file, notices } = document;
  log.resume(lost.at(0)?.start ?? length, lost.length > 0, snapshot);
  const last = replayed.at(-1)?.entry;
  if (isPending(last)) log.appendSave({ binding: last.binding, form: file.form.stored(set), isDirty: last.isDirty });
  if (file.binding && !isUnchanged(file.binding)) file.noteOutdated(file.binding);
  if (document.unsaved.isDirty)
    notices.showUntilSave(`Recovered ${counted(countSteps(replayed), 'step')} of unsaved work. Save it to keep it.`);
  notices.shortfall = reason ? shortfall(folder, replayed, lost, reason) : migrationShortfall;
  const receiptFile = path.join(folder, RECEIPT_FILE);
  if (fs.existsSync(receiptFile)) {
    document.receipt = fs.readFileSync(receiptFile, 'utf8');
    noteReceipt(set, document.receipt);
  }
  return document;
}

/** Returns how many lines it has replayed, and why it could not replay the next. */
function replayLines(
  document: OpenDocument,
  lines: readonly Line[],
  folder: string,
  job: Job,
): { done: number; reason?: string } {
  let done = 0;
  // A step takes other memory in a replay than it did at first, and one that was undone then must not be forgotten now.
  document.history.mostBytes = Infinity;
  try {
    for (; done < lines.length; done++) {
      job.step(done / lines.length);
      replayEntry(document, lines[done].entry, folder);
    }
    return { done };
  } catch (error) {
    return { done, reason: reasonOf(error) };
  } finally {
    document.history.mostBytes = LIMITS.undoBytes;
  }
}

/** Does it wholly, or throws and changes nothing. */
function replayEntry(document: OpenDocument, entry: Entry | null, folder: string): void {
  if (!entry) throw new DamageError();
  const { set, file, unsaved } = document;
  const formIn = (attachment: Attachment): FileForm => decodeForm(readAttachment(folder, attachment)[0], set);
  if ('binding' in entry) {
    file.noteSave(entry.binding, formIn(entry.form));
    unsaved.noteSave(!entry.isDirty);
  } else if ('history' in entry) {
    if (!document.travel(entry.history)) throw new DamageError();
  } else {
    document.step(entry.label, () => {
      // A step without effects may have moved Today on. It was a step of undo all the same.
      set.workspace.journal.apply(() => undefined);
      applyEffects(set, [...decodeEffects(readAttachment(folder, entry.effects))]);
      if (entry.form) file.takeSurroundings(formIn(entry.form));
      if (entry.merged) file.noteMerge(entry.merged);
      return {};
    });
    file.inputs = entry.inputs ?? file.inputs;
  }
  unsaved.setDirty(entry.isDirty);
}

/** A cancellation, or a lack of memory, says nothing about the log. */
function reasonOf(error: unknown): string {
  if (error instanceof Interruption) throw error;
  // A line that is JSON of the wrong shape gives a TypeError.
  return causeOf(error instanceof TypeError ? new DamageError() : error);
}

function countSteps(lines: readonly Line[]): number {
  return lines.filter(({ entry }) => !entry || !('binding' in entry)).length;
}

function shortfall(folder: string, replayed: readonly Line[], lost: readonly Line[], reason: string): string {
  const done = countSteps(replayed);
  const saved = lastSaved(lost);
  const later = saved ? ` ${path.basename(saved.path)} was saved after it, and so has later work than this.` : '';
  return (
    `Only ${done} of ${counted(done + countSteps(lost), 'step')} could be recovered. ` +
    `Step ${done + 1} cannot be replayed: ${reason}${later} The whole record is kept in ${folder}.`
  );
}
