import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { _electron, test as base, chromium, expect } from 'playwright/test';
import { SANDBOX_FLAGS } from '../../build/runtime/sandbox';
import { GridDriver } from './grid-driver';
import { ROOT, scratchFolder } from './reference';
import { hasTool } from './tools';

const BRAKE = path.join(import.meta.dirname, 'brake.cjs');
/** How long a step may take before it counts as stuck. It is no measure of speed, so a busy machine must fit in. */
const PATIENCE_MS = 30_000;

/** The real app in a real window, with a profile and a folder of its own. Only the system's own dialogs are stood in for. */
export class AppDriver {
  readonly folder = scratchFolder();
  readonly profile = path.join(this.folder, 'profile');
  readonly faults = [];
  readonly holdFile = path.join(this.folder, 'hold');
  hasBrake = Boolean(process.env.ROWHOUSE_LAG_MS);
  electron;
  child;
  page;

  async start(...files) {
    const preload = this.hasBrake ? ['-r', BRAKE] : [];
    this.electron = await _electron.launch({
      executablePath: process.env.ROWHOUSE_ELECTRON,
      args: [...preload, ...SANDBOX_FLAGS, `--user-data-dir=${this.profile}`, ROOT, ...files],
      env: { ...process.env, ROWHOUSE_HOLD_FILE: this.holdFile },
      colorScheme: null,
    });
    this.child = this.electron.process();
    await this.electron.evaluate(({ dialog }) => {
      Object.assign(globalThis, { answers: [], asked: [] });
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answers.shift() ?? []].flat() });
      dialog.showSaveDialog = async (_window, { defaultPath }) => {
        globalThis.proposed = defaultPath;
        return { canceled: false, filePath: answers.shift() };
      };
      dialog.showMessageBox = async (_window, { message, buttons }) => {
        asked.push(message);
        return { response: buttons.indexOf(answers.shift() ?? 'Cancel') };
      };
    });
    this.watch(await this.electron.firstWindow());
    await this.page
      .locator(files.length > 0 ? '.workbench, dialog, .toast' : '.start')
      .first()
      .waitFor();
  }

  /** Starts so that `holdJob` works. */
  startWithBrake(...files) {
    this.hasBrake = true;
    return this.start(...files);
  }

  /** The next job whose progress has this label stops there, until it is cancelled or released. */
  holdJob(label) {
    fs.writeFileSync(this.holdFile, label);
  }

  releaseJob() {
    fs.rmSync(this.holdFile);
  }

  /** Does `work` while the document's process stands still, as it seems to on a busy machine. */
  async whileDocumentIsStopped(work) {
    base.skip(process.platform === 'win32', 'It stops a process by a signal.');
    const processes = await this.electron.evaluate(({ app }) => app.getAppMetrics());
    const documents = processes.filter(({ name }) => name === 'Rowhouse Document');
    for (const { pid } of documents) process.kill(pid, 'SIGSTOP');
    await work();
    for (const { pid } of documents) process.kill(pid, 'SIGCONT');
  }

  /** Starts a program as a user would, and drives only its pages. An installed app allows no more. */
  async startAlone(command, args, undisturbedMs = 0) {
    const portFile = path.join(this.profile, 'DevToolsActivePort');
    fs.rmSync(portFile, { force: true });
    this.child = spawn(command, [...args, `--user-data-dir=${this.profile}`, '--remote-debugging-port=0'], {
      detached: true,
      stdio: 'ignore',
    });
    await pause(undisturbedMs);
    await expect.poll(() => fs.existsSync(portFile) && fs.statSync(portFile).size > 0, { timeout: 120_000 }).toBe(true);
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${parseInt(fs.readFileSync(portFile, 'utf8'))}`);
    const [context] = browser.contexts();
    this.watch(context.pages()[0] ?? (await context.waitForEvent('page')));
    return context;
  }

  watch(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => this.faults.push(error.stack));
    // Older Chromium remarks on a selector in ag-grid's style sheet.
    const isRemark = (text) => text.startsWith('Custom state pseudo classes');
    page.on(
      'console',
      (message) => message.type() === 'error' && !isRemark(message.text()) && this.faults.push(message.text()),
    );
  }

  /** Opens a copy of the sample, and returns its path. */
  async startSample() {
    const file = this.copy(path.join(ROOT, 'dist/Sample shop.xml'), 'shop.xml');
    await this.start(file);
    await this.master.expectCell(0, 'CustomerID', 'AMBER');
    return file;
  }

  /** Ends the app as a power cut would. */
  async kill() {
    const { child } = this;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    const exited = once(child, 'exit');
    process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
    await exited;
  }

  path(name) {
    return path.join(this.folder, name);
  }

  write(name, content) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  copy(file, name = path.basename(file)) {
    return this.write(name, fs.readFileSync(file));
  }

  /** What the user will choose in the system's next dialogs: a path, or a button's label. */
  answer(...chosen) {
    return this.electron.evaluate((_, all) => answers.push(...all), chosen);
  }

  /** By the last dialog for saving. */
  proposedPath() {
    return this.electron.evaluate(() => proposed);
  }

  questions() {
    return this.electron.evaluate(() => asked);
  }

  title() {
    return this.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
  }

  clipboard() {
    return this.electron.evaluate(({ clipboard }) => clipboard.readText());
  }

  setClipboard(text) {
    return this.electron.evaluate(({ clipboard }, given) => clipboard.writeText(given), text);
  }

  async resize(width, height) {
    await this.electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
      [width, height],
    );
    await this.page.waitForFunction((wanted) => Math.abs(innerWidth - wanted) < 2, width);
  }

  setTheme(theme) {
    return this.electron.evaluate(({ nativeTheme }, source) => (nativeTheme.themeSource = source), theme);
  }

  get master() {
    return new GridDriver(this.page.locator('[data-pane=master]'));
  }

  detail(depth = 0) {
    return new GridDriver(this.page.locator('[data-pane=detail]').nth(depth));
  }

  get dialog() {
    return this.page.locator('dialog').last();
  }

  get toast() {
    return this.page.locator('.toast');
  }

  navItem(name) {
    return this.page.locator('.navigator .nav-item').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  async showTable(name) {
    await this.navItem(name).click();
    await expect(this.page.locator('h1')).toHaveText(name);
  }

  async expectRows(table, count) {
    await expect(this.navItem(table).locator('.count')).toHaveText(count.toLocaleString('en-US'));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key.replace('Ctrl', 'ControlOrMeta'));
  }

  async type(text) {
    for (const piece of text.split(/(\t)/)) await (piece === '\t' ? this.press('Tab') : this.page.keyboard.type(piece));
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true }).last().click();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true }).last();
  }

  /** Runs an action from the command palette. */
  async action(label) {
    await this.press('Ctrl+k');
    await this.field('Type a command or a table').fill(label);
    await expect(this.page.locator('.palette [aria-selected=true]')).toContainText(label);
    await this.press('Enter');
    await expect(this.page.locator('.palette')).toHaveCount(0);
  }

  /** Presses a dialog's main button, and waits until the dialog has gone. */
  async submit() {
    await expect(this.dialog).toBeVisible();
    const open = await this.page.locator('dialog').count();
    await this.dialog.locator('[type=submit]').click();
    await expect(this.page.locator('dialog')).toHaveCount(open - 1);
  }

  async save() {
    await this.press('Ctrl+s');
    await expect(this.toast).toContainText('Saved');
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern to learn what a fixture needs.
  app: async ({}, use, info) => {
    const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
    info.skip(!hasDisplay && !hasTool('xvfb'), 'It needs a display, or Xvfb.');
    const app = new AppDriver();
    await use(app);
    const log = path.join(app.profile, 'errors.log');
    const logged = fs.existsSync(log) ? fs.readFileSync(log, 'utf8').split('\n') : [];
    if (info.errors.length > 0)
      await app.page?.screenshot({ path: info.outputPath('failure.png'), timeout: 3000 }).catch(() => undefined);
    await app.kill();
    fs.rmSync(app.folder, { recursive: true, force: true, maxRetries: 3 });
    expect([...app.faults, ...logged.filter((line) => /Error|^\s+at /.test(line))]).toEqual([]);
  },
});

export { expect };
