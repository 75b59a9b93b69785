import fs from 'node:fs';
import path from 'node:path';
import { ZodError } from 'zod';
import { COMMAND, labelOf, runCommand } from '../../../shared/protocol/commands/command-list';
import { noteReceipt } from '../../database/adapter/writing/receipts';
import { ANSWERS, replayingResolver } from '../../../shared/protocol/commands/resolver';
import { DataSet } from '../../../shared/model/data-set';
import { Interruption } from '../../../shared/storage/pace';
import { callFromLog, toolNamed } from '../../../shared/tools/parts/calls';
import { applyTool } from '../../../shared/tools/parts/running';
import { TOOL_CALL } from '../../../shared/tools/parts/schema';
import { DataError } from '../../../shared/values/errors';
import { LIMITS } from '../../../shared/values/limits';
import { counted } from '../../../shared/values/wording';
import { causeOf } from '../../files/file-errors';
import type { OpenedFile } from '../../files/file-format';
import { fingerprintOf } from '../../files/fingerprint';
import type { Job } from '../../files/job';
import type { ImportSource } from '../../ipc/import-spec';
import {
  type Entry,
  type Findings,
  isPending,
  lastSaved,
  type Line,
  LOG_VERSION,
  RECEIPT_FILE,
  type LogHeader,
  readLog,
} from '../../ipc/log-format';
import { openSources, prepareImport, type SourceReader } from '../importing/load';
import { OpenDocument, STILL_UNSAVED } from '../open-document';
import { fromCopy } from './kept-files';
import type { RecoveryLog } from './recovery-log';
import { openSnapshot } from './snapshots';
import { recordedReader } from './source-records';
import { requireCheck } from './step-check';
import { version1Reader, version1Resolver } from './version-1/detection';

const DAMAGED = 'Its record is damaged.';

/** Makes a document again from its log, undo history and all, and lets the log go on from there. */
export async function replay(
  folder: string,
  log: RecoveryLog,
  job: Job,
  prepare: (set: DataSet, header: LogHeader) => void,
): Promise<OpenDocument> {
  const { header, lines = [], length = 0 } = readLog(folder) ?? {};
  const refusal = (cause: string): DataError =>
    new DataError(`That work cannot be recovered. ${cause} What there is of it is kept in ${folder}.`);
  if (!header) throw refusal(DAMAGED);
  if (header.version > LOG_VERSION)
    throw new DataError('That work was recorded by a newer Rowhouse. Open it with that one.');
  const run = new Replay(folder, job);
  const opened = await run.start(header).catch((error: unknown) => Promise.reject(refusal(reasonOf(error))));
  const { title, binding, base, database, isUnsaved } = header;
  prepare(opened.dataSet, header);
  const document = new OpenDocument({ ...opened, warnings: [] }, { title, binding, base, database, isUnsaved });

  // The size of a step is not quite the same each time, and a step that was undone then must not be forgotten now.
  document.history.mostBytes = Infinity;
  let done = 0;
  let reason = '';
  for (; done < lines.length; done++) {
    job.step(done / lines.length);
    reason = await run.step(document, lines[done].entry).then(() => '', reasonOf);
    if (reason) break;
  }
  document.history.mostBytes = LIMITS.undoBytes;

  const replayed = lines.slice(0, done);
  const lost = lines.slice(done);
  document.warnings = document.isDirty
    ? [`Recovered ${counted(countSteps(replayed), 'step')} of unsaved work. ${STILL_UNSAVED}`]
    : [];
  const found = document.binding;
  if (found && fingerprintOf(found.path) !== found.fingerprint) document.binding = { ...found, isOutdated: true };
  if (reason) document.shortfall = shortfall(folder, replayed, lost, reason);
  log.resume(lost.at(0)?.start ?? length, run.sources, { version: header.version, isPartial: reason !== '' });
  const last = replayed.at(-1)?.entry;
  if (isPending(last)) log.append({ ...last, isPending: undefined });
  const receipt = path.join(folder, RECEIPT_FILE);
  if (fs.existsSync(receipt)) noteReceipt(document.set, (document.receipt = fs.readFileSync(receipt, 'utf8')));
  document.log = log;
  return document;
}

class Replay {
  /** Those that were read from a file, of which the log must therefore have a copy. */
  readonly sources: ImportSource[] = [];

  constructor(
    private readonly folder: string,
    private readonly job: Job,
  ) {}

  async start(header: LogHeader): Promise<OpenedFile> {
    const { base, snapshot, check } = header;
    const opened = snapshot
      ? await openSnapshot(this.folder, typeof snapshot === 'string' ? { tables: snapshot } : snapshot, this.job)
      : base
        ? await openSources(base, this.readerFor(header))
        : { dataSet: new DataSet(), warnings: [] };
    requireCheck(opened.dataSet, check);
    // A document that has no file of its own has no form to keep.
    return header.binding ? opened : { ...opened, form: undefined };
  }

  /** Does the step as it was done, or throws and changes nothing. */
  async step(document: OpenDocument, entry: Entry | null): Promise<void> {
    if (!entry) throw new DataError(DAMAGED);
    if ('saved' in entry) return document.markSaved(entry.saved, entry.binding);
    const { set, history } = document;
    const before = history.state;
    const noteRows = document.unsaved.watch();
    const verify = (): void => requireCheck(set, entry.check);
    if ('history' in entry) {
      history[entry.history]();
      try {
        verify();
      } catch (error) {
        if (history.state !== before) history[entry.history === 'undo' ? 'redo' : 'undo']();
        throw error;
      }
    } else {
      const [label, work] = await this.prepare(document, entry);
      set.workspace.clock.fixed = entry.now;
      try {
        history.run(label, () => {
          // It may only have moved Today on, which reading the file again has done already. It was a step of undo all the same.
          if (entry.now !== undefined) set.workspace.journal.apply(() => {});
          work();
          verify();
        });
      } finally {
        set.workspace.clock.fixed = undefined;
      }
    }
    noteRows();
    // Each later undo would take back the wrong step.
    if (history.state === before) throw new DataError('It no longer changes anything.');
  }

  private async prepare(document: OpenDocument, entry: Entry): Promise<[label: string, work: () => unknown]> {
    const { set } = document;
    const command = 'command' in entry ? COMMAND.parse(entry.command) : undefined;
    const resolver = entry.check
      ? replayingResolver(ANSWERS.parse(entry.answers ?? {}))
      : await version1Resolver(set, command?.name === 'detectTypes');
    if (command) return [labelOf(command), () => runCommand(set, command, resolver)];
    const spec = 'import' in entry ? entry.import : undefined;
    if (!('tool' in entry && entry.tool)) {
      if (!spec) throw new DataError(DAMAGED);
      document.inputs.add(spec);
      return ['Import', await prepareImport(spec, set, this.readerFor(entry))];
    }
    const tool = callFromLog(TOOL_CALL.parse(entry.tool));
    const read = this.readerFor(entry);
    const files = new Map<string, OpenedFile>();
    const specs = spec ? [['other', spec] as const] : 'files' in entry ? entry.files : undefined;
    for (const [field, own] of specs ?? []) {
      document.inputs.add(own);
      files.set(field, await openSources(own, read));
    }
    const work = (): unknown => {
      document.noteMerge('merged' in entry ? entry.merged : undefined);
      return applyTool(document.workbench(files, resolver), tool);
    };
    return [toolNamed(tool.name).undo, work];
  }

  private readerFor({ readings }: Findings): SourceReader {
    const recorded = readings && recordedReader(this.folder, readings, this.job);
    let next = 0;
    return async (source, choice, set) => {
      const opened = await (recorded
        ? recorded(source, choice, set)
        : version1Reader(this.job)(fromCopy(this.folder, source), choice, set));
      if (!readings?.[next++].snapshot) this.sources.push(source);
      return opened;
    };
  }
}

/** A cancellation, or a lack of memory, says nothing about the log. */
function reasonOf(error: unknown): string {
  if (error instanceof Interruption) throw error;
  return error instanceof ZodError || error instanceof TypeError ? DAMAGED : causeOf(error);
}

function countSteps(lines: readonly Line[]): number {
  return lines.filter(({ entry }) => !entry || !('saved' in entry)).length;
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
