import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { chooseElectron, executableIn, type Purpose } from './choose-electron';
import { prepareFallback } from './fallback';
import { ELECTRON_LIBRARIES, requirePackages, SetupError } from './system-packages';

const PACKAGE_FOLDER = path.dirname(createRequire(import.meta.url).resolve('electron/package.json'));
const HAS_FALLBACK = process.platform === 'linux' && process.arch === 'x64';

/** Finds or fetches Electron, says which one it is, and returns the path of its executable. */
export async function ensureElectron(purpose: Purpose): Promise<string> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const { folder, origin } = override
    ? { folder: override, origin: 'from ELECTRON_OVERRIDE_DIST_PATH' }
    : await chooseElectron(PACKAGE_FOLDER, purpose, HAS_FALLBACK ? prepareFallback : undefined);
  const executable = executableIn(folder);
  if (!fs.existsSync(executable)) throw new SetupError(`There is no Electron at ${executable}.`);
  requirePackages(ELECTRON_LIBRARIES);

  const versionFile = path.join(folder, 'version');
  const version = fs.existsSync(versionFile) ? ` ${fs.readFileSync(versionFile, 'utf8').trim()}` : '';
  console.log(`Runtime: Electron${version}, ${origin}`);
  return executable;
}
