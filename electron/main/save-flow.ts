import path from 'node:path';
import type { BrowserWindow } from 'electron';
import pLimit from 'p-limit';
import { listed } from '../../shared/formats/losses';
import type { SaveChoice, SaveOutcome, SavePreview, SavePurpose } from '../../shared/protocol/messages/saving';
import { DataError } from '../../shared/values/errors';
import { FileChangedError } from '../files/file-errors';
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
  /** The target as the user last knew it, if they mean to replace it. Anything else there is asked about. */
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

  private async propose(wanted: SavePurpose, choice: SaveChoice, kind?: ExportKind): Promise<SaveOutcome> {
    const { binding } = this.status;
    const purpose = wanted === 'save' && !binding ? 'saveAs' : wanted;
    this.pending =
      purpose === 'save' && binding
        ? { path: binding.path, purpose, known: binding }
        : await this.choosePath(purpose, choice, kind);
    if (!this.pending) return CANCELLED;
    const planned = await this.plan(choice);
    const { losses, notes, variants, cautions } = planned;
    // A path that cannot be written is refused before any question.
    this.destinationsOf(planned);
    const isNews = ({ kind: lost, what }: PlannedSave['losses'][number]): boolean =>
      lost !== 'changes' && !this.accepted.has(what);
    const mustAsk =
      purpose === 'save'
        ? losses.some(isNews) || cautions.length > 0
        : purpose !== 'changes' &&
          (variants.length > 1 || variants[0]?.id === 'csv' || losses.length + notes.length + cautions.length > 0);
    if (!mustAsk) return this.carryOut(choice);
    return {
      result: 'asks',
      proposal: { purpose, fileName: path.basename(this.pending.path), variants, choice, ...previewOf(planned) },
    };
  }

  private async carryOut(choice: SaveChoice): Promise<SaveOutcome> {
    const target = this.target(choice);
    const planned = await this.plan(choice);
    const { isCopy, isInPlace, inputs, losses, leavesTablesOut } = planned;
    const destinations = this.destinationsOf(planned);
    const answer = await this.askToReplace(destinations, planned.outputs.includes(target.path));
    if (answer === 'Cancel') return CANCELLED;
    if (answer === 'Save As…')
      return this.propose(target.purpose === 'save' ? 'saveAs' : target.purpose, { ...choice, needsNewFile: true });
    try {
      await this.write(target, destinations, sourcesOfCopy(inputs, isInPlace));
    } catch (error) {
      // A long write leaves time for another program to get there first. The next round asks about that.
      if (error instanceof FileChangedError) return this.carryOut(choice);
      throw error;
    }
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
  ): Promise<'Overwrite' | 'Save As…' | 'Cancel'> {
    const blocked = destinations.filter(({ obstacle }) => obstacle);
    if (blocked.length === 0) return 'Overwrite';
    const names = listed(blocked.map((destination) => path.basename(destination.path)));
    if (!isFile)
      return ask(
        this.window,
        `The folder already has ${names}.`,
        'What they hold now will be lost.',
        ['Overwrite', 'Cancel'],
        1,
      );
    const change = this.status.binding?.isOutdated
      ? 'has been saved again since this work was recorded'
      : 'was changed by another program';
    const isChanged = blocked.some(({ obstacle }) => obstacle === 'changed');
    const message = `${names} ${isChanged ? change : blocked.length > 1 ? 'already exist' : 'already exists'}.`;
    const detail = 'If you overwrite it, what it holds now is lost.';
    return ask(this.window, message, detail, ['Overwrite', 'Save As…', 'Cancel'], 2);
  }

  private async write(target: SaveTarget, destinations: readonly KnownFile[], sources: string[]): Promise<void> {
    let written: KnownFile[] = [];
    this.isWriting = true;
    try {
      written = await saveAtomically(destinations, sources, (stagings) =>
        this.document.call('writeSave', { ...target, stagings }),
      );
    } finally {
      await this.document.call('endSave', { written }).finally(() => (this.isWriting = false));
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
    const own =
      binding && formatByExtension(binding.path) && !needsTables
        ? path.extname(binding.path)
        : this.status.database
          ? '.json'
          : '.xml';
    const name = purpose === 'changes' ? `${stem} changes.xml` : kind ? `${stem}.${kind}` : stem + own;
    const formats = purpose === 'changes' ? [XML_FORMAT] : kind ? EXPORT_FORMATS[kind] : FORMATS;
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
    // The system's question is about a file that exists, and says nothing of changes to the document's own.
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

function previewOf({ losses, notes, cautions, isCopy, doubtfulTotals }: PlannedSave): SavePreview {
  return { losses, notes, cautions, isCopy, doubtfulTotals };
}
