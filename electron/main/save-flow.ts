import path from 'node:path';
import type { BrowserWindow } from 'electron';
import pLimit from 'p-limit';
import { listed } from '../../shared/formats/losses';
import type { SaveChoice, SaveOutcome, SavePreview, SavePurpose } from '../../shared/protocol/messages/saving';
import { DataError } from '../../shared/values/errors';
import { FileChangedError } from '../files/file-errors';
import type { FileFormat } from '../files/file-format';
import { portableName, unusedPath } from '../files/file-names';
import { fingerprintOf, type KnownFile } from '../files/fingerprint';
import { formatByExtension, FORMATS } from '../files/format-list';
import { CSV_FORMAT } from '../files/formats/csv';
import { XLSX_FORMAT } from '../files/formats/xlsx';
import { XML_FORMAT } from '../files/formats/xml';
import { CancelledError } from '../files/job';
import { isSamePath, realPath } from '../files/real-path';
import { saveAtomically } from '../files/saving/atomic-save';
import { type Destination, destinationsOf, sourcesOfCopy } from '../files/saving/destinations';
import type { ControlStatus, PlannedSave, SaveTarget } from '../ipc/document-control';
import { ask, chooseFiles, chooseTarget, startFolder } from './dialogs';
import type { DocumentProcess } from './document-process';
import { PARQUET_FORMAT } from '../files/formats/parquet';
import { SQLITE_FORMAT } from '../files/formats/sqlite';

type ExportKind = 'csv' | 'xlsx' | 'sqlite' | 'folder';

interface Pending {
  readonly path: string;
  readonly purpose: SavePurpose;
  /** The file that the user has agreed to replace. If the path holds anything else by then, they are asked. */
  readonly known: KnownFile | undefined;
}

const EXPORT_FORMATS = { csv: [CSV_FORMAT, XLSX_FORMAT, PARQUET_FORMAT], xlsx: [XLSX_FORMAT], sqlite: [SQLITE_FORMAT] };

const CANCELLED: SaveOutcome = { result: 'cancelled' };

/** Takes a save from the choice of its path to the commit of its files. */
export class SaveFlow {
  /** From before a file is replaced until the document knows of it, a change on the disk is our own. */
  isWriting = false;
  private pending: Pending | undefined;
  /** Saves run one at a time: to an overlapping save, an earlier one would look like another program's change. */
  private readonly inTurn = pLimit(1);
  /** Losses of schema that the user has accepted for this document's own file. */
  private readonly acceptedLosses = new Set<string>();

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

  private async propose(wanted: SavePurpose, choice: SaveChoice, kind?: ExportKind): Promise<SaveOutcome> {
    const { binding } = this.status;
    const purpose = wanted === 'save' && !binding ? 'saveAs' : wanted;
    this.pending =
      purpose === 'save' && binding
        ? { path: binding.path, purpose, known: binding }
        : await this.choosePath(purpose, choice, kind);
    if (!this.pending) return CANCELLED;
    const planned = await this.plan(choice);
    // A path that cannot be written is refused before any question.
    this.destinationsOf(planned);
    if (!this.needsDialog(purpose, planned)) return this.carryOut(choice);
    const { variants } = planned;
    return {
      result: 'asks',
      proposal: { purpose, fileName: path.basename(this.pending.path), variants, choice, ...previewOf(planned) },
    };
  }

  /** Whether the user has a choice to make, or something to learn, before the file is written. */
  private needsDialog(purpose: SavePurpose, { losses, notes, variants, cautions }: PlannedSave): boolean {
    if (purpose === 'changes') return false;
    if (cautions.length > 0) return true;
    if (purpose === 'save')
      return losses.some(({ kind, what }) => kind !== 'changes' && !this.acceptedLosses.has(what));
    const hasOptions = variants.length > 1 || variants[0]?.id === 'csv';
    return hasOptions || losses.length > 0 || notes.length > 0;
  }

  private async carryOut(choice: SaveChoice): Promise<SaveOutcome> {
    const target = this.target(choice);
    const planned = await this.plan(choice);
    const { isCopy, isInPlace, inputs, losses, leavesTablesOut } = planned;
    const destinations = this.destinationsOf(planned);
    const answer = await this.askToReplace(destinations, planned.outputs.includes(target.path));
    if (answer === 'cancel') return CANCELLED;
    if (answer === 'saveAs')
      return this.propose(target.purpose === 'save' ? 'saveAs' : target.purpose, { ...choice, needsNewFile: true });
    try {
      await this.write(target, destinations, sourcesOfCopy(inputs, isInPlace));
    } catch (error) {
      // A long write leaves time for another program to get there first. The next round asks about that.
      if (error instanceof FileChangedError) return this.carryOut(choice);
      throw error;
    }
    if (!isCopy) for (const { kind, what } of losses) if (kind === 'schema') this.acceptedLosses.add(what);
    return { result: 'saved', isWhole: !isCopy && !leavesTablesOut, message: savedMessage(target.path, planned) };
  }

  /** Refuses the files that no answer could make safe to write. */
  private destinationsOf({ outputs, inputs, ownFiles, isCopy }: PlannedSave): Destination[] {
    const { binding, database } = this.status;
    for (const file of outputs) {
      const name = path.basename(file);
      if (database && isSamePath(file, database))
        throw new DataError('That is the database itself. Use Write Changes to Database, or choose another name.');
      if (this.isOpenElsewhere(realPath(file)))
        throw new DataError(`${name} is open in another window. Close it there, or choose another name.`);
      if (isCopy && binding && isSamePath(file, binding.path))
        throw new DataError(
          `${name} is this document's own file, and the copy would not hold all of it. Choose another name.`,
        );
    }
    const known = this.pending?.known;
    return destinationsOf(outputs, inputs, known ? [...ownFiles, known] : ownFiles);
  }

  /** @param isFile The user chose a file, and not a folder. */
  private async askToReplace(
    destinations: readonly Destination[],
    isFile: boolean,
  ): Promise<'overwrite' | 'saveAs' | 'cancel'> {
    const blocked = destinations.filter(({ obstacle }) => obstacle);
    if (blocked.length === 0) return 'overwrite';
    const names = listed(blocked.map((destination) => path.basename(destination.path)));
    if (!isFile)
      return ask(this.window, {
        message: `The folder already has ${names}.`,
        detail: 'What they hold now will be lost.',
        buttons: { overwrite: 'Overwrite', cancel: 'Cancel' },
        defaultAnswer: 'cancel',
      });
    const change = this.status.binding?.isOutdated
      ? 'has been saved again since this work was recorded'
      : 'was changed by another program';
    const isChanged = blocked.some(({ obstacle }) => obstacle === 'changed');
    const exists = blocked.length > 1 ? 'already exist' : 'already exists';
    return ask(this.window, {
      message: `${names} ${isChanged ? change : exists}.`,
      detail: 'If you overwrite it, what it holds now is lost.',
      buttons: { overwrite: 'Overwrite', saveAs: 'Save As…', cancel: 'Cancel' },
      defaultAnswer: 'cancel',
    });
  }

  private async write(target: SaveTarget, destinations: readonly KnownFile[], sources: string[]): Promise<void> {
    let written: KnownFile[] = [];
    this.isWriting = true;
    try {
      written = await saveAtomically(destinations, sources, (stagings) =>
        this.document.call('writeSave', { ...target, stagings }),
      );
    } finally {
      await this.document.call('endSave', { written }).finally(() => {
        this.isWriting = false;
      });
    }
  }

  private async choosePath(
    purpose: SavePurpose,
    { table, view, stem: proposed, needsTables, needsNewFile }: SaveChoice,
    kind?: ExportKind,
  ): Promise<Pending | undefined> {
    const { binding, title, beside } = this.status;
    if (kind === 'folder') {
      const [folder] = await chooseFiles(this.window, 'Export All Tables as CSV', 'folder', beside);
      return folder ? { path: folder, purpose, known: undefined } : undefined;
    }
    const stem = portableName(
      proposed ?? view?.table ?? table ?? (formatByExtension(title) ? path.parse(title).name : title),
    );
    const keepsFormat = binding && formatByExtension(binding.path) && !needsTables;
    const usualExtension = this.status.database ? '.json' : '.xml';
    let name = stem + (keepsFormat ? path.extname(binding.path) : usualExtension);
    let formats: readonly FileFormat[] = FORMATS;
    if (purpose === 'changes') {
      name = `${stem} changes.xml`;
      formats = [XML_FORMAT];
    } else if (kind) {
      name = `${stem}.${kind}`;
      formats = EXPORT_FORMATS[kind];
    }
    const wanted = path.join(startFolder(beside), name);
    const isOwn = purpose === 'saveAs' && !needsNewFile && !!binding && isSamePath(wanted, binding.path);
    const chosen = await chooseTarget(
      this.window,
      purpose === 'saveAs' ? 'Save As' : 'Export',
      isOwn ? wanted : unusedPath(wanted, purpose === 'saveAs' ? 'copy' : 'export'),
      formats,
    );
    if (!chosen) return undefined;
    if (purpose !== 'saveAs' && !formats.includes(formatByExtension(chosen.path) ?? formats[0])) {
      throw new DataError(
        `This export must be a ${formats.map(({ extensions }) => `.${extensions[0]}`).join(' or ')} file.`,
      );
    }
    // The system asks only whether to replace a file. Another program's changes to the document's file need our question.
    if (binding && isSamePath(chosen.path, binding.path)) return { path: chosen.path, purpose, known: binding };
    const known = chosen.isConfirmed ? { path: chosen.path, fingerprint: fingerprintOf(chosen.path) } : undefined;
    return { path: chosen.path, purpose, known };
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

function savedMessage(file: string, { isCopy, losses, leavesTablesOut }: PlannedSave): string {
  const saved = `${isCopy ? 'Wrote' : 'Saved'} ${path.basename(file)}.`;
  if (leavesTablesOut) return `${saved} The other tables are still not saved. Use Save As to keep them all.`;
  if (!isCopy && losses.some(({ kind }) => kind === 'changes'))
    return `${saved} It holds the current values; the record of what changed stays in this window.`;
  return saved;
}

function previewOf({ losses, notes, cautions, isCopy, doubtfulTotals }: PlannedSave): SavePreview {
  return { losses, notes, cautions, isCopy, doubtfulTotals };
}
