import fs from 'node:fs';
import path from 'node:path';
import type { BrowserWindow } from 'electron';
import { listed } from '../../shared/formats/losses';
import type { SaveChoice, SaveOutcome, SavePreview, SavePurpose } from '../../shared/messages/saving';
import { DataError } from '../../shared/values/errors';
import { portableName } from '../files/file-names';
import { fingerprintOf } from '../files/fingerprint';
import { formatByExtension, FORMATS } from '../files/format-list';
import { CSV_FORMAT } from '../files/formats/csv';
import { XLSX_FORMAT } from '../files/formats/xlsx';
import { XML_FORMAT } from '../files/formats/xml';
import { CancelledError } from '../files/job';
import { realPath } from '../files/real-path';
import { saveAtomically } from '../files/save-file';
import type { ControlStatus, PlannedSave, SaveTarget } from '../ipc/document-control';
import { ask, chooseFiles, chooseTarget, startFolder } from './dialogs';
import type { DocumentProcess } from './document-process';
import { PARQUET_FORMAT } from '../files/formats/parquet';
import { SQLITE_FORMAT } from '../files/formats/sqlite';

type ExportKind = 'csv' | 'xlsx' | 'sqlite' | 'folder';

interface Pending {
  readonly path: string;
  readonly purpose: SavePurpose;
  /** The target as the user last knew it. Anything else there must not be replaced without asking. */
  readonly expected: string | null;
}

const EXPORT_FORMATS = { csv: [CSV_FORMAT, XLSX_FORMAT, PARQUET_FORMAT], xlsx: [XLSX_FORMAT], sqlite: [SQLITE_FORMAT] };

const CANCELLED: SaveOutcome = { result: 'cancelled' };

/** Takes a save from the choice of its path to the commit of its files. */
export class SaveFlow {
  /** From before a file is replaced until the document knows of it, a change on the disk is our own. */
  isWriting = false;
  private pending: Pending | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Losses of schema that the user has accepted for this document's own file. */
  private readonly accepted = new Set<string>();

  /** @param isOpenElsewhere Whether another window has a file as its document. */
  constructor(
    private readonly window: BrowserWindow,
    private readonly document: DocumentProcess,
    private readonly isOpenElsewhere: (file: string) => boolean,
  ) {}

  begin(purpose: SavePurpose, choice: SaveChoice, kind?: ExportKind): Promise<SaveOutcome> {
    return this.inTurn(() => this.propose(purpose, choice, kind));
  }

  async preview(choice: SaveChoice): Promise<SavePreview> {
    return previewOf(await this.plan(choice));
  }

  finish(choice: SaveChoice): Promise<SaveOutcome> {
    return this.inTurn(() => this.carryOut(choice));
  }

  /** To a save that overlapped it, an earlier one would look like another program's. */
  private inTurn(step: () => Promise<SaveOutcome>): Promise<SaveOutcome> {
    const outcome = this.queue.then(step);
    this.queue = outcome.catch(() => undefined);
    return outcome;
  }

  private async propose(wanted: SavePurpose, choice: SaveChoice, kind?: ExportKind): Promise<SaveOutcome> {
    const { binding } = this.status;
    const purpose = wanted === 'save' && !binding ? 'saveAs' : wanted;
    this.pending =
      purpose === 'save' && binding
        ? { path: binding.path, purpose, expected: binding.fingerprint }
        : await this.choosePath(purpose, choice, kind);
    if (!this.pending) return CANCELLED;
    const planned = await this.plan(choice);
    const { losses, notes, variants, needsConsent } = planned;
    const isNews = ({ kind: lost, what }: PlannedSave['losses'][number]): boolean =>
      lost !== 'changes' && !this.accepted.has(what);
    const mustAsk =
      purpose === 'save'
        ? losses.some(isNews) || needsConsent
        : purpose !== 'changes' &&
          (variants.length > 1 || variants[0]?.id === 'csv' || losses.length + notes.length > 0);
    if (!mustAsk) return this.carryOut(choice);
    return {
      result: 'asks',
      proposal: { purpose, fileName: path.basename(this.pending.path), variants, choice, ...previewOf(planned) },
    };
  }

  private async carryOut(choice: SaveChoice): Promise<SaveOutcome> {
    const target = this.target(choice);
    const { outputs, isCopy, losses, leavesTablesOut } = await this.plan(choice);
    let { expected } = this.pending as Pending;
    const isFolder = !outputs.some((output) => output.path === target.path);
    const { binding, database } = this.status;
    const own = binding?.path;
    for (const { path: file } of outputs) {
      const real = realPath(file);
      if (database && real === realPath(database))
        throw new DataError('That is the database itself. Use Write Changes to Database, or choose another name.');
      if (this.isOpenElsewhere(real))
        throw new DataError(
          `${path.basename(file)} is open in another window. Close it there, or choose another name.`,
        );
      if (isCopy && own && real === realPath(own))
        throw new DataError(
          `${path.basename(file)} is this document's own file, and the copy would not hold all of it. Choose another name.`,
        );
    }
    if (isFolder && !(await this.mayReplace(outputs.map((output) => output.path)))) return CANCELLED;

    const confirmUnchanged = async (): Promise<'go' | 'elsewhere' | 'stop'> => {
      const found = isFolder ? null : fingerprintOf(target.path);
      if (found === null || found === expected) return 'go';
      const change = binding?.isOutdated
        ? 'has been saved again since this work was recorded'
        : 'was changed by another program';
      const message = `${path.basename(target.path)} ${expected === null ? 'already exists' : change}.`;
      const answer = await ask(
        this.window,
        message,
        'If you overwrite it, what it holds now is lost.',
        ['Overwrite', 'Save As…', 'Cancel'],
        2,
      );
      expected = found;
      return answer === 'Overwrite' ? 'go' : answer === 'Cancel' ? 'stop' : 'elsewhere';
    };
    const verdict = await confirmUnchanged();
    if (verdict !== 'go')
      return verdict === 'stop'
        ? CANCELLED
        : this.propose(target.purpose === 'save' ? 'saveAs' : target.purpose, choice);

    // A long write leaves time for another program to get there first.
    await this.write(target, outputs, async () => (await confirmUnchanged()) === 'go');
    if (!isCopy) for (const { kind, what } of losses) if (kind === 'schema') this.accepted.add(what);
    const plainly =
      !isCopy && losses.some(({ kind }) => kind === 'changes')
        ? ' It holds the current values; the record of what changed stays in this window.'
        : '';
    return {
      result: 'saved',
      isWhole: !isCopy && !leavesTablesOut,
      message: `${isCopy ? 'Wrote' : 'Saved'} ${path.basename(target.path)}.${leavesTablesOut ? ' The other tables are still not saved. Use Save As to keep them all.' : plainly}`,
    };
  }

  private async write(
    target: SaveTarget,
    outputs: PlannedSave['outputs'],
    mayCommit: () => Promise<boolean>,
  ): Promise<void> {
    let isCommitted = false;
    this.isWriting = true;
    try {
      await saveAtomically(outputs, async (stagings) => {
        await this.document.call('writeSave', { ...target, stagings });
        if (!(await mayCommit())) throw new CancelledError();
      });
      isCommitted = true;
    } finally {
      await this.document.call('endSave', { isCommitted }).finally(() => (this.isWriting = false));
    }
  }

  private async choosePath(
    purpose: SavePurpose,
    { table, view, stem: proposed, needsTables }: SaveChoice,
    kind?: ExportKind,
  ): Promise<Pending | undefined> {
    const { binding, title, beside } = this.status;
    if (kind === 'folder') {
      const [folder] = await chooseFiles(this.window, 'Export All Tables as CSV', 'folder', beside);
      return folder ? { path: folder, purpose, expected: null } : undefined;
    }
    const stem = portableName(
      proposed ?? view?.table ?? table ?? (formatByExtension(title) ? path.parse(title).name : title),
    );
    const own =
      binding && formatByExtension(binding.path) && !needsTables
        ? path.extname(binding.path)
        : this.status.database
          ? '.json'
          : '.xml';
    // An export must not replace the file that it is made from.
    const isTaken = !!binding && `${stem}.${kind}`.toLowerCase() === path.basename(binding.path).toLowerCase();
    const name =
      purpose === 'changes' ? `${stem} changes.xml` : kind ? `${stem}${isTaken ? ' export' : ''}.${kind}` : stem + own;
    const formats = purpose === 'changes' ? [XML_FORMAT] : kind ? EXPORT_FORMATS[kind] : FORMATS;
    const chosen = await chooseTarget(
      this.window,
      purpose === 'saveAs' ? 'Save As' : 'Export',
      path.join(startFolder(beside), name),
      formats,
    );
    if (!chosen) return undefined;
    if (purpose !== 'saveAs' && !formats.includes(formatByExtension(chosen.path) ?? formats[0])) {
      throw new DataError(
        `This export must be a ${formats.map(({ extensions }) => `.${extensions[0]}`).join(' or ')} file.`,
      );
    }
    return { path: chosen.path, purpose, expected: chosen.isConfirmed ? fingerprintOf(chosen.path) : null };
  }

  private async mayReplace(files: string[]): Promise<boolean> {
    const existing = files.filter((file) => fs.existsSync(file)).map((file) => path.basename(file));
    return (
      existing.length === 0 ||
      (await ask(
        this.window,
        `The folder already has ${listed(existing)}.`,
        'What they hold now will be lost.',
        ['Overwrite', 'Cancel'],
        1,
      )) === 'Overwrite'
    );
  }

  private plan(choice: SaveChoice): Promise<PlannedSave> {
    return this.document.call('planSave', this.target(choice));
  }

  private target(choice: SaveChoice): SaveTarget {
    if (!this.pending) throw new CancelledError();
    return { path: this.pending.path, purpose: this.pending.purpose, choice };
  }

  private get status(): ControlStatus {
    if (!this.document.status) throw new DataError('The document is not open yet.');
    return this.document.status;
  }
}

function previewOf({ losses, notes, isCopy, staleTotal }: PlannedSave): SavePreview {
  return { losses, notes, isCopy, staleTotal };
}
