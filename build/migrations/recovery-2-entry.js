// Replays a recovery log of version 1 or 2, and tells what each step did as plain data.
// `freeze.ts` builds this against the commit that wrote those logs, so its imports are that commit's.
// The shapes that it gives are declared in electron/migrations/recovery-2/old-replay.ts.

import fs from 'node:fs';
import path from 'node:path';
import { OpenDocument } from '../../electron/document/open-document';
import { copyPath } from '../../electron/document/recovery/kept-files';
import { DAMAGED, reasonOf, Replay, shortfall } from '../../electron/document/replay';
import { Job } from '../../electron/files/job';
import { storedForm } from '../../electron/files/stored-form';
import { readLog } from '../../electron/ipc/log-format';
import { LOOKS, wearLooks } from '../../shared/commands/looks';
import { KEPT, wearKept } from '../../shared/commands/summaries';
import { Interruption } from '../../shared/storage/pace';
import { designOf, watchRows } from './recovery-2-state.js';

export async function replayOldLog(folder, onProgress) {
  const { header, lines } = readLog(folder);
  // The old code lets only its own kind of interruption pass.
  const job = new Job((fraction) => {
    try {
      onProgress(fraction);
    } catch (cause) {
      throw new Interruption('', { cause });
    }
  });
  const reasonFor = (error) => {
    if (error instanceof Interruption) throw error.cause ?? error;
    return reasonOf(error);
  };
  const replay = new Replay(folder, job);
  let opened;
  try {
    opened = await replay.start(header);
  } catch (error) {
    return { refusal: reasonFor(error) };
  }
  const { title, binding, base, database, isUnsaved = false } = header;
  const document = new OpenDocument({ ...opened, warnings: [] }, { title, binding, base, database, isUnsaved });
  const { set, history } = document;
  history.mostBytes = Infinity;
  applyFirstSettings(set, lines[0]?.entry);
  const changedRows = watchRows(set);
  const stateNow = () => ({ design: designOf(set), tables: changedRows() });
  let done = 0;
  let reason;

  async function* entries() {
    for (; done < lines.length; done++) {
      const { entry } = lines[done];
      try {
        job.step(done / lines.length);
        await replay.step(document, entry);
      } catch (error) {
        reason = reasonFor(error) || DAMAGED;
        return;
      }
      const { isDirty } = entry;
      if ('saved' in entry) {
        yield { binding: entry.binding, form: formOf(document), isDirty };
      } else if ('history' in entry) {
        yield { history: entry.history, design: stateNow().design, isDirty };
      } else {
        const imports = entry.import ? [entry.import] : (entry.files ?? []).map(([, spec]) => spec);
        yield { label: history.undoLabel, state: stateNow(), imports, merged: entry.merged, isDirty };
      }
    }
  }

  return {
    start: { facts: { title, binding, base, database }, isUnsaved, state: stateNow(), form: formOf(document) },
    entries: entries(),
    ending() {
      const copy = document.binding && copyPath(folder, document.binding);
      return {
        shortfall: reason && shortfall(folder, lines.slice(0, done), lines.slice(done), reason),
        baseline: copy && fs.existsSync(copy) ? path.dirname(copy) : undefined,
      };
    },
  };
}

/** The profile's settings came with the first entry, but were no part of its step. */
function applyFirstSettings(set, entry) {
  const looks = LOOKS.safeParse(entry?.looks ?? []).data;
  const pages = KEPT.safeParse(entry ?? {}).data;
  if (looks) wearLooks(set, looks);
  if (pages) wearKept(set, pages);
}

/** The file's form, with the members that version 3 has added or renamed. */
function formOf({ form, set }) {
  const stored = storedForm(form, set);
  if (!form.csv) return stored;
  const { columns } = form.csv;
  const { twins, ...csv } = JSON.parse(JSON.stringify(stored.csv), withNotation);
  const positions = {
    table: set.tables.items.findIndex((table) => columns.some((column) => column?.table === table)),
    columns: columns.map((column) => column?.ordinal ?? -1),
  };
  const text = twins ? { ...csv.text, twinLines: [] } : csv.text;
  const asLists = (byRow) => ({ rows: [...byRow.keys()], texts: [...byRow.values()] });
  return { ...stored, csv: { ...csv, positions, text, lines: asLists(form.csv.lines), gaps: asLists(form.csv.gaps) } };
}

function withNotation(_key, value) {
  if (typeof value?.manner !== 'string') return value;
  const { manner, ...rest } = value;
  return { ...rest, notation: manner };
}
