import path from 'node:path';
import { COMMAND } from '../../shared/commands/command-list';
import { DataSet } from '../../shared/model/data-set';
import { DataError } from '../../shared/values/errors';
import { counted } from '../../shared/values/wording';
import type { Job } from '../files/job';
import { openFile } from '../files/open-files';
import { openSources } from './importing/load';
import { OpenDocument } from './open-document';
import { fromCopies } from './recovery/kept-files';
import { LOG_VERSION, readLog } from '../link/log-format';
import type { RecoveryLog } from './recovery/recovery-log';
import { TOOL_CALL } from '../../shared/tools/tool-list';
import { LIMITS } from '../../shared/values/limits';

/** Makes a document again from its log, undo history and all, and lets the log go on from there. */
export async function replay(folder: string, log: RecoveryLog, job: Job): Promise<OpenDocument> {
  const found = readLog(folder);
  if (!found) throw new DataError('The record of that work cannot be read.');
  const { header, entries, length } = found;
  if (header.version !== LOG_VERSION)
    throw new DataError('That work was recorded by a newer Rowhouse. Open it with that one.');
  const { base, snapshot } = header;
  const opened = snapshot
    ? { ...(await openFile(path.join(folder, snapshot), {}, job)), form: {} }
    : base
      ? await openSources(fromCopies(folder, base), job)
      : { dataSet: new DataSet(), warnings: [] };
  const document = new OpenDocument({ ...opened, warnings: [] }, header);

  // The size of a step is not quite the same each time, and a step that was undone then must not be forgotten now.
  document.history.mostBytes = Infinity;
  for (const [at, entry] of entries.entries()) {
    job.step(at / entries.length);
    if ('command' in entry) document.run(COMMAND.parse(entry.command));
    else if ('history' in entry) document.travel(entry.history);
    else if ('tool' in entry && entry.tool) {
      const other =
        'import' in entry
          ? { spec: entry.import, ...(await openSources(fromCopies(folder, entry.import), job)) }
          : undefined;
      document.applyTool(TOOL_CALL.parse(entry.tool), other);
    } else if ('import' in entry) await document.import(fromCopies(folder, entry.import), job);
    else if ('saved' in entry) document.markSaved(entry.saved, entry.binding);
  }
  document.history.mostBytes = LIMITS.undoBytes;
  document.warnings = document.isDirty
    ? [
        `Recovered ${counted(entries.filter((entry) => !('saved' in entry)).length, 'step')} of unsaved work. Save it to keep it.`,
      ]
    : [];
  log.resume(length, [
    ...(base && !snapshot ? [base] : []),
    ...entries.flatMap((entry) => ('import' in entry ? entry.import : [])),
  ]);
  document.log = log;
  return document;
}
