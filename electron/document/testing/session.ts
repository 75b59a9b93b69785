import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { joinBytes, writeJson } from '../../../shared';
import { textOf } from '../../../shared/testing/sets';
import { saveAtomically } from '../../files/saving/atomic-save';
import { destinationsOf } from '../../files/saving/destinations';
import { LOG_FILE } from '../../ipc/log-format';
import { DocumentHost } from '../document-host';

/** A folder for one test, with `recovery` in it. */
export function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  onTestFinished(() => fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 10 }));
  const at = (name) => path.join(folder, name);
  const logFile = at(`recovery/${LOG_FILE}`);
  return {
    at,
    recovery: at('recovery'),
    write: (name, content) => (fs.writeFileSync(at(name), content), at(name)),
    editLog: (edit) => fs.writeFileSync(logFile, edit(fs.readFileSync(logFile, 'utf8'))),
  };
}

/** A document's process, driven as main and the window drive it. Every import dialog is confirmed as it is. */
export class Session {
  host = new DocumentHost(() => undefined, path.join(os.tmpdir(), 'rowhouse-never-cancelled'));
  ask = this.host.requests;
  status;

  static async open(origin, recoveryFolder) {
    const session = new Session();
    session.host.connect((event, payload) => {
      if (event === 'state') session.status = payload.status;
      if (event === 'offer' && payload?.isOpening)
        void session.ask.finishImport({ sources: payload.sources.map(() => ({ include: true })) });
    });
    onTestFinished(() => session.kill());
    const profile = { folder: path.join(recoveryFolder, '../profile'), locale: 'en-US' };
    await session.host.control.open({ origin, recoveryFolder, profile });
    return session;
  }

  static of(file, recoveryFolder) {
    return Session.open({ kind: 'files', paths: [file] }, recoveryFolder);
  }

  static recovered(folder) {
    return Session.open({ kind: 'recovery' }, folder);
  }

  get document() {
    return this.host.document;
  }

  get json() {
    return textOf(writeJson(this.document.set));
  }

  /** The bytes that Save would write. */
  get saved() {
    const { plan } = this.host.planSave({ path: this.document.file.binding.path, purpose: 'save', choice: {} });
    return Buffer.from(joinBytes(plan.outputs.at(-1).chunks({ rows: 0 })));
  }

  /** Types into the first table. */
  type(row, column, text) {
    const table = this.document.set.tables.get(0).name;
    return this.ask.run({ name: 'setCells', input: { table, rows: [row, 1], columns: [column], texts: [[text]] } });
  }

  async import(file, choice = {}) {
    await this.host.control.offerFiles({ paths: [file] });
    await this.ask.finishImport({ sources: [{ include: true, ...choice }] });
  }

  /** @param ends False is a crash between the rename and the document's hearing of it. */
  save(ends = true) {
    return this.write({ path: this.document.file.binding.path, purpose: 'save', choice: {} }, ends);
  }

  saveAs(file, choice = {}) {
    return this.write({ path: file, purpose: 'saveAs', choice }, true);
  }

  async write(target, ends) {
    const { control } = this.host;
    const { outputs } = await control.planSave(target);
    const written = await saveAtomically(destinationsOf(outputs, [], []), [], (stagings) =>
      control.writeSave({ ...target, stagings }),
    );
    if (ends) await control.endSave({ written });
  }

  /** Waits for what is written in the background. */
  async settle() {
    this.host.recovery.log.finishSnapshot();
    await this.host.recovery.baselines.copying;
  }

  /** Leaves the recovery folder as a kill would. The document can still be changed, and then records nothing. */
  kill() {
    if (this.document) this.document.recovery = undefined;
    this.host.recovery.log.close();
  }
}
