import path from 'node:path';
import type { CommandResult } from '../../../shared/protocol/commands/command';
import type { DocumentEvents } from '../../../shared/protocol/messages/document-state';
import type { ImportChoice } from '../../../shared/protocol/messages/importing';
import type { Emit, Handlers } from '../../../shared/protocol/messages/rpc';
import type { DataSet } from '../../../shared/model/data-set';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { fingerprintOf } from '../../files/fingerprint';
import { CancelledError, type Job } from '../../files/job';
import { isFolder } from '../../files/reading/open-files';
import type { ImportSource, ImportSpec } from '../../ipc/import-spec';
import { hasExactCells } from '../clipboard/pasting';
import type { OpeningMode } from '../files/opening';
import { windowStatus } from '../state/status';
import { firstRowsOf, firstRowsOfPreview } from './first-rows';
import { prepareImport } from './load';
import { previewSource, suggestForImport } from './preview';
import { sourcesIn } from './sources';
import type { JobMonitor } from '../job-monitor';
import type { OpenDocument } from '../open-document';

export type OfferRequest = Extract<keyof DocumentApi, `offer${string}` | `${string}Import${string}`>;

interface Offer {
  readonly title: string;
  readonly sources: readonly ImportSource[];
  /** Set when the sources are to become the document. */
  readonly opening?: { readonly mode: OpeningMode; readonly done: (isOpen: boolean) => void };
}

interface OfferHost {
  readonly tell: Emit<DocumentEvents>;
  current(): OpenDocument;
  /** Makes the sources the document. */
  load(spec: ImportSpec, mode: OpeningMode): Promise<void>;
  change<T>(work: (document: OpenDocument) => Promise<T>): Promise<T>;
}

/** The way from files or pasted text into a document, through the import dialog where there is something to ask. */
export class ImportOffers {
  private offer: Offer | undefined;
  private openedAs: OpeningMode = 'file';
  private firstRows: DocumentEvents['firstRows'] = null;

  constructor(
    private readonly monitor: JobMonitor,
    private readonly host: OfferHost,
  ) {}

  readonly requests: Handlers<Pick<DocumentApi, OfferRequest>> = {
    offerText: ({ text, html }) =>
      this.setOffer({
        title: 'Pasted text',
        sources: [
          {
            label: 'Pasted text',
            ...(hasExactCells(html) ? { kind: 'sheet', pasted: html } : { kind: 'text', pasted: text }),
          },
        ],
      }),
    offerAgain: () => {
      const document = this.host.current();
      const { base } = document.file;
      if (!base || !windowStatus(document).offersReimport) return;
      this.setOffer({
        title: base.title,
        sources: base.sources,
        opening: { mode: this.openedAs, done: () => undefined },
      });
    },
    previewImport: ({ source, choice }) =>
      this.monitor.run('Preview', 'reads', (job) =>
        previewSource(this.offered().sources[source], choice, this.importTarget(), job),
      ),
    suggestImportKeys: (choice) =>
      this.monitor.run('Looking for keys', 'reads', (job) =>
        suggestForImport(this.offered().sources, choice, this.importTarget(), job),
      ),
    finishImport: (choice) => this.finishImport(this.offered(), choice),
    cancelImport: () => {
      this.monitor.cancel();
      this.offer?.opening?.done(false);
      this.setOffer(undefined);
    },
  };

  /** Tells a window that has just loaded how things stand. */
  announce(isOpening: boolean): void {
    this.setOffer(this.offer);
    if (isOpening) this.host.tell('firstRows', this.firstRows);
  }

  async offerFiles(paths: readonly string[]): Promise<void> {
    this.setOffer({
      title: titleOf(paths),
      sources: await this.monitor.run('Opening', 'reads', (job) => sourcesIn(paths, job)),
    });
  }

  /** False if the user calls it off. */
  async open(paths: readonly string[], schema: string | undefined, isTemplate: boolean): Promise<boolean> {
    const sources = await this.monitor.run('Opening', 'reads', (job) => sourcesIn(paths, job, schema));
    const title = isTemplate ? path.parse(paths[0]).name : titleOf(paths);
    const asDetected = { sources: [{ include: true }] };
    const [first] = sources as (ImportSource | undefined)[];
    const isOne = sources.length === 1 && first && !isFolder(paths[0]);
    const mode = isTemplate ? 'template' : isOne ? 'file' : 'sources';
    this.openedAs = mode;
    if (isOne) this.showFirstRows(await firstRowsOf(first));
    const openIfClean = async (only: ImportSource, job: Job): Promise<boolean> => {
      const preview = only.kind === 'typed' ? null : await previewSource(only, asDetected.sources[0], undefined, job);
      if (preview?.warnings.length) return false;
      if (preview && !preview.isWhole && !this.firstRows) this.showFirstRows(firstRowsOfPreview(preview));
      await this.host.load({ title, sources, choice: asDetected }, mode);
      return true;
    };
    if (isOne && (await this.monitor.run('Opening', 'reads', (job) => openIfClean(first, job)))) return true;
    return new Promise((done) => this.setOffer({ title, sources, opening: { mode, done } }));
  }

  private async finishImport({ title, sources, opening }: Offer, choice: ImportChoice): Promise<CommandResult> {
    const now = sources.map((source) => ({ ...source, fingerprint: source.path && fingerprintOf(source.path) }));
    const spec = { title, sources: now, choice };
    const result = opening
      ? await this.host.load(spec, opening.mode)
      : await this.host.change((document) =>
          this.monitor.run('Importing', 'reads', (job) => importInto(document, spec, job)),
        );
    opening?.done(true);
    this.setOffer(undefined);
    return result ?? {};
  }

  private showFirstRows(firstRows: DocumentEvents['firstRows']): void {
    this.firstRows = firstRows;
    this.host.tell('firstRows', firstRows);
  }

  private setOffer(offer: Offer | undefined): void {
    this.offer = offer;
    const sources = offer?.sources.map(({ label, kind, isHidden }) => ({ label, kind, include: !isHidden })) ?? [];
    this.host.tell('offer', offer ? { isOpening: !!offer.opening, title: offer.title, sources } : null);
  }

  private importTarget(): DataSet | undefined {
    return this.offer?.opening ? undefined : this.host.current().set;
  }

  private offered(): Offer {
    if (!this.offer) throw new CancelledError();
    return this.offer;
  }
}

async function importInto(document: OpenDocument, spec: ImportSpec, job: Job): Promise<CommandResult> {
  const fill = await prepareImport(spec, document.set, job);
  document.file.addInputs(spec);
  return document.step('Import', fill);
}

function titleOf(paths: readonly string[]): string {
  return path.basename(paths.length === 1 ? paths[0] : path.dirname(paths[0]));
}
