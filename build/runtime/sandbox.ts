import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { IS_ROOT, SetupError } from './system-packages';

// On Linux, Chromium's sandbox needs user namespaces, or else a helper that runs as root. With neither, Electron aborts.

/** Chromium refuses its sandbox to root, so then, and only then, it is turned off. */
export const SANDBOX_FLAGS = IS_ROOT ? ['--no-sandbox'] : [];

const APPARMOR_RESTRICTION = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
const SETUID = 0o4000;
const TRIAL_TIMEOUT_MS = 30_000;

/** Stops, with what to run, where Electron would abort for want of its sandbox. */
export function requireSandbox(electron: string, args: readonly string[]): void {
  const isTurnedOff = args.includes('--no-sandbox') || process.env.ELECTRON_DISABLE_SANDBOX !== undefined;
  if (process.platform !== 'linux' || IS_ROOT || isTurnedOff || hasUserNamespaces()) return;
  // The helper or an AppArmor profile may still allow it, which only Electron itself can tell.
  const complaint = abortMessage(electron);
  if (complaint === undefined) return;
  throw new SetupError(adviceFor(path.join(path.dirname(fs.realpathSync(electron)), 'chrome-sandbox'), complaint));
}

/** As Chromium tests it: by making one namespace inside another. */
function hasUserNamespaces(): boolean {
  if (fs.existsSync(APPARMOR_RESTRICTION) && fs.readFileSync(APPARMOR_RESTRICTION, 'utf8').trim() === '1') return false;
  return spawnSync('unshare', ['--map-root-user', 'unshare', '--user', 'true']).status === 0;
}

/** Starts Electron on a script that ends at once. If it aborts instead, this returns what it said. */
function abortMessage(electron: string): string | undefined {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  try {
    const script = path.join(folder, 'exit.cjs');
    fs.writeFileSync(script, 'process.exit(0);\n');
    const { signal, stderr } = spawnSync(electron, ['--ozone-platform=headless', `--user-data-dir=${folder}`, script], {
      cwd: folder,
      encoding: 'utf8',
      timeout: TRIAL_TIMEOUT_MS,
    });
    return signal === 'SIGTRAP' || signal === 'SIGABRT' ? stderr.trim() : undefined;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function adviceFor(helper: string, complaint: string): string {
  const problem =
    "This system gives programs no user namespaces, so Chromium's sandbox needs a helper that runs as root.";
  const alternative = 'install the .deb that `npm run package` builds, which has its helper set up.';
  const stats = fs.statSync(helper, { throwIfNoEntry: false });
  if (!stats || (stats.uid === 0 && stats.mode & SETUID))
    return `${complaint}\n${problem}\n${helper} cannot do so where it lies, so ${alternative}`;
  const word = `'${helper.replaceAll("'", "'\\''")}'`;
  return `${problem}\nSet that up once with:\n  sudo chown root:root ${word} && sudo chmod 4755 ${word}\nOr ${alternative}`;
}
