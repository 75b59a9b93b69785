import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

/** A reason to stop that the person running the script can act on. */
export class SetupError extends Error {}

/** Debian packages, each with the program, library or file that shows it is there. */
const PACKAGES = {
  unzip: 'unzip',
  xvfb: 'Xvfb',
  xauth: 'xauth',
  xdotool: 'xdotool',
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

/**
 * Ubuntu 24.04 and Debian 13 have renamed these packages. The new name must come first, since there
 * the old `libasound2` is also offered by a package with which Electron cannot start.
 */
const RENAMED: readonly SystemPackage[] = ['libgtk-3-0', 'libasound2'];

/** Packages as a `Depends` field or `apt-get satisfy` takes them, on systems with either name. */
export function dependencyList(names: readonly SystemPackage[]): string {
  return names.map((name) => (RENAMED.includes(name) ? `${name}t64 | ${name}` : name)).join(', ');
}

function missingPackages(wanted: readonly SystemPackage[]): SystemPackage[] {
  if (process.platform !== 'linux') return [];
  const libraries = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout as string | null;
  const isPresent = (sign: string): boolean =>
    sign.includes('.so')
      ? (libraries?.includes(sign) ?? true)
      : spawnSync('sh', ['-c', `command -v ${sign} || ls ${sign}`]).status === 0;
  return wanted.filter((name) => !isPresent(PACKAGES[name]));
}

/** Installs what is missing when run as root on Debian. Where that cannot be done, it returns what to tell the user. */
function install(wanted: readonly SystemPackage[]): string | undefined {
  const missing = missingPackages(wanted);
  if (missing.length === 0) return undefined;
  const command = `apt-get update && apt-get satisfy -y "${dependencyList(missing)}"`;
  if (IS_ROOT && fs.existsSync('/etc/debian_version')) {
    console.log(`Installing ${missing.join(', ')}`);
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    if (spawnSync('sh', ['-c', command], { stdio: 'inherit', env }).status === 0) return undefined;
  }
  return `On Debian or Ubuntu, install them with:\n  sudo sh -c '${command}'`;
}

/** Stops, with the command to run, if the packages cannot be had. */
export function requirePackages(wanted: readonly SystemPackage[]): void {
  const advice = install(wanted);
  if (advice) throw new SetupError(`Some system packages are missing. ${advice}`);
}

/** For the tests' tools: the tests go on without them, and those that need them are skipped. */
export function installTestTools(wanted: readonly SystemPackage[]): void {
  const advice = install(wanted);
  if (advice) console.warn(`Some system packages are missing, so the tests that need them are skipped. ${advice}`);
}
