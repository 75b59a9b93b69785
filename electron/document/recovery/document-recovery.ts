import type { DataSet } from '../../../shared/model/data-set';
import { isUnchanged } from '../../files/fingerprint';
import { inputsOf } from '../../ipc/spec-inputs';
import { Baselines } from '../../recovery/baselines';
import { RecoveryLog } from '../../recovery/recovery-log';
import type { OpenDocument } from '../open-document';

/** Up to here a snapshot takes no time that anyone would notice. */
const FEW_CELLS = 50_000;

type Recorded = Pick<OpenDocument, 'set' | 'file' | 'unsaved'>;

/** What a document keeps in its recovery folder, and when it starts to. A small one that is only read keeps nothing. */
export class DocumentRecovery {
  readonly log: RecoveryLog;
  readonly baselines: Baselines;

  /** @param onFault Is told when the log's fault has changed. */
  constructor(folder: string, onFault: () => void) {
    this.log = new RecoveryLog(folder, onFault);
    this.baselines = new Baselines(folder);
  }

  /** Call this before each change, and after each save. */
  begin({ set, file, unsaved }: Recorded): void {
    const { facts, form, binding } = file;
    if (!this.log.hasBegun) {
      const { base, hasBeenSaved } = facts;
      const canBeReread = isLarge(set) && base !== null && !hasBeenSaved && inputsOf(base).every(isUnchanged);
      this.log.begin({ set, form, facts, isUnsaved: unsaved.isDirty, canBeReread });
    }
    if (binding && !unsaved.isDirty) this.baselines.keep(binding, form.schemaBytes, set);
  }

  /** For a set that no file would give again. A large one's snapshot starts now, or the first edit would wait for all of it. */
  restart(document: Recorded): void {
    this.reset();
    if (document.unsaved.isDirty || isLarge(document.set)) this.begin(document);
  }

  reset(): void {
    this.log.reset();
    this.baselines.clear();
  }
}

function isLarge({ tables }: DataSet): boolean {
  return tables.items.reduce((cells, { store, columns }) => cells + store.idCount * columns.count, 0) > FEW_CELLS;
}
