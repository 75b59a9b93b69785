import fs from 'node:fs';
import path from 'node:path';
import { applyEffects } from '../../../shared/changes/apply';
import { type Design, designOf } from '../../../shared/changes/design';
import { designEffects } from '../../../shared/changes/design-effects';
import type { Effect } from '../../../shared/changes/effects';
import { recordEffects } from '../../../shared/changes/record';
import { DataSet } from '../../../shared/model/data-set';
import { History } from '../../../shared/model/history';
import { DETACHED, IN_TABLE } from '../../../shared/storage/row-state';
import { RowStore } from '../../../shared/storage/row-store';
import { DataError } from '../../../shared/values/errors';
import type { Job } from '../../files/job';
import { restoredForm } from '../../files/stored-form';
import { type FileFacts, hasLogSetAside, LOG_FILE, RECEIPT_FILE, setAsidePath } from '../../ipc/log-format';
import { inputsOf, lastOfEachPath } from '../../ipc/spec-inputs';
import { BASELINES_FOLDER } from '../../recovery/baselines';
import { RecoveryLog } from '../../recovery/recovery-log';
import { type OldReplay, type OldState, replayOldLog } from './old-replay';

const STAGING_FOLDER = 'migrating';

/**
 * Replaces a log of version 1 or 2 by one of today's, and returns what it could not replay.
 * @param applyProfile Gives the set the settings that the profile has for its file, which those logs lack.
 */
export async function migrateLog(
  folder: string,
  job: Job,
  applyProfile: (set: DataSet, facts: FileFacts) => void,
): Promise<string | undefined> {
  const old = await replayOldLog(folder, (fraction) => job.step(fraction));
  if ('refusal' in old) throw new DataError(old.refusal);
  const log = new RecoveryLog(path.join(folder, STAGING_FOLDER));
  try {
    await transcribe(old, log, applyProfile);
    log.catchUp();
    if (log.fault) throw new DataError(log.fault);
    log.close();
    const { shortfall, baseline } = old.ending();
    if (baseline)
      fs.cpSync(baseline, path.join(folder, BASELINES_FOLDER, path.basename(baseline)), { recursive: true });
    replaceLog(folder, log.folder, shortfall !== undefined);
    return shortfall;
  } finally {
    log.close();
    fs.rmSync(log.folder, { recursive: true, force: true });
  }
}

/** Has a set of today follow the old one step by step, and logs the effects of that. */
async function transcribe(
  { start, entries }: OldReplay,
  log: RecoveryLog,
  applyProfile: (set: DataSet, facts: FileFacts) => void,
): Promise<void> {
  const set = new DataSet();
  let design = designOf(set);
  const follow = (state: OldState): void => {
    applyEffects(set, effectsToReach(state, design, set));
    design = state.design;
  };
  follow(start.state);
  applyProfile(set, start.facts);
  let inputs = start.facts.base ? inputsOf(start.facts.base) : [];
  const form = restoredForm(start.form, set);
  log.begin({ set, form, facts: { ...start.facts, inputs }, isUnsaved: start.isUnsaved, canBeReread: false });
  const history = new History(set);
  history.mostBytes = Infinity;
  for await (const entry of entries) {
    const { isDirty } = entry;
    if ('binding' in entry) {
      log.appendSave({ binding: entry.binding, form: restoredForm(entry.form, set).stored(set), isDirty });
    } else if ('history' in entry) {
      history[entry.history]();
      design = entry.design;
      log.appendTravel({ history: entry.history, isDirty });
    } else {
      const { label, state, imports, merged } = entry;
      const { effects } = history.run(label, () => {
        // Even a step without effects has its place in the history.
        set.workspace.journal.apply(() => undefined);
        return recordEffects(set, () => follow(state));
      });
      if (imports.length > 0) inputs = lastOfEachPath([...inputs, ...imports.flatMap(inputsOf)]);
      log.appendStep({ label, effects, merged, inputs, isDirty });
    }
  }
}

/** Takes out each row that may have changed, and adds it again as it is now. Each effect is made from the set as the last has left it. */
function* effectsToReach(state: OldState, designBefore: Design, set: DataSet): Generator<Effect> {
  const storeOf = (id: number): RowStore | undefined => set.tables.items.find((table) => table.id === id)?.store;
  for (const { table, touched } of state.tables) {
    const store = storeOf(table);
    if (!store) continue;
    const rows = touched?.filter((row) => store.stateOf(row) !== DETACHED) ?? store.rowsIn(IN_TABLE).sort();
    yield { kind: 'rowsRemoved', table, rows, states: new Uint8Array(), columns: [] };
  }
  yield* designEffects(designBefore, state.design);
  for (const { table, effects, order = [] } of state.tables) {
    yield* effects;
    const store = storeOf(table) as RowStore;
    for (const [rank, row] of order.entries()) {
      const present = store.rankOf(row);
      if (present !== rank) yield { kind: 'rowsMoved', table, moves: [[row, present, rank]] };
    }
  }
}

/** The log itself goes last, so a crash on the way leaves the old one in force. */
function replaceLog(folder: string, staging: string, isPartial: boolean): void {
  const log = path.join(folder, LOG_FILE);
  const lasting = [LOG_FILE, RECEIPT_FILE, BASELINES_FOLDER, STAGING_FOLDER];
  const oldFiles = fs.readdirSync(folder).filter((name) => !lasting.includes(name));
  const newFiles = fs.readdirSync(staging).filter((name) => name !== LOG_FILE);
  for (const name of newFiles) fs.renameSync(path.join(staging, name), path.join(folder, name));
  if (isPartial) fs.copyFileSync(log, setAsidePath(folder));
  fs.renameSync(path.join(staging, LOG_FILE), log);
  if (hasLogSetAside(folder)) return;
  for (const name of oldFiles.filter((old) => !newFiles.includes(old)))
    fs.rmSync(path.join(folder, name), { recursive: true, force: true });
}
