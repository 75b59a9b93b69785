import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

/** A reason to stop that the person running the script can act on. */
export class SetupError extends Error {}

/** Debian packages, each with the program, library or file that shows it is there. */
const PACKAGES = {
  unzip: 'unzip',
  xvfb: 'Xvfb',
  xauth: 'xauth',
  sqlite3: 'sqlite3',
  postgresql: '/usr/lib/postgresql/*/bin/initdb',
  openssl: 'openssl',
  acl: 'setfacl',
  'mono-mcs': 'mcs',
  'libmono-system-data4.0-cil': '/usr/lib/mono/4.5/System.Data.dll',
  wine: 'wine',
  'binutils-mingw-w64-x86-64': 'x86_64-w64-mingw32-ld',
  'libgtk-3-0': 'libgtk-3.so.0',
  libnss3: 'libnss3.so',
  libgbm1: 'libgbm.so.1',
  libasound2: 'libasound.so.2',
};

export type SystemPackage = keyof typeof PACKAGES;

export const ELECTRON_LIBRARIES: readonly SystemPackage[] = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libasound2'];

/** The programs that the tests check Rowhouse's work with. The reference program on System.Data is built for x64. */
export const TEST_TOOLS: readonly SystemPackage[] =
  process.arch === 'x64'
    ? ['sqlite3', 'postgresql', 'acl', 'openssl', 'mono-mcs', 'libmono-system-data4.0-cil']
    : ['sqlite3', 'postgresql', 'acl', 'openssl'];

export const IS_ROOT = process.getuid?.() === 0;

/** Installs what is missing when run as root on Debian, and otherwise stops with the command to run. */
export function requirePackages(wanted: readonly SystemPackage[]): void {
  if (process.platform !== 'linux') return;
  const libraries = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout as string | null;
  const isPresent = (sign: string): boolean =>
    sign.includes('.so')
      ? (libraries?.includes(sign) ?? true)
      : spawnSync('sh', ['-c', `command -v ${sign} || ls ${sign}`]).status === 0;
  const missing = wanted.filter((name) => !isPresent(PACKAGES[name]));
  if (missing.length === 0) return;
  const command = `apt-get update && apt-get install -y ${missing.join(' ')}`;
  if (IS_ROOT && fs.existsSync('/etc/debian_version')) {
    console.log(`Installing ${missing.join(', ')}`);
    if (
      spawnSync('sh', ['-c', command], { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } })
        .status === 0
    )
      return;
  }
  throw new SetupError(
    `Some system packages are missing. On Debian or Ubuntu, install them with:\n  sudo sh -c '${command}'`,
  );
}
