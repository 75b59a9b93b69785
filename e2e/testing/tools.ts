import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

// The programs of others that the tests check Rowhouse with. A test whose tool is missing is reported as skipped.
// `.ci/run` sets ROWHOUSE_REQUIRE_TOOLS, and then a missing tool is an error.

const PATH_FOLDERS = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
const DEBIAN_POSTGRES = '/usr/lib/postgresql';
const DEBIAN_PYTHON = '/usr/bin/python3';

function findProgram(name: string, folders: readonly string[] = PATH_FOLDERS): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return folders.map((folder) => path.join(folder, file)).find((candidate) => fs.existsSync(candidate));
}

/** Debian keeps PostgreSQL's server off the path, in a folder for each version. The newest comes first. */
function debianPostgresFolders(): string[] {
  if (!fs.existsSync(DEBIAN_POSTGRES)) return [];
  const versions = fs.readdirSync(DEBIAN_POSTGRES).sort((a, b) => Number(b) - Number(a));
  return versions.map((version) => path.join(DEBIAN_POSTGRES, version, 'bin'));
}

/** How to find each tool. A PostgreSQL is found by its `initdb`, and its other programs lie beside that. */
const FINDERS = {
  postgres: () => findProgram('initdb', [...debianPostgresFolders(), ...PATH_FOLDERS]),
  postgres18: () => findProgram('initdb', [process.env.ROWHOUSE_POSTGRES_18 || `${DEBIAN_POSTGRES}/18/bin`]),
  pgbouncer: () => findProgram('pgbouncer', [...PATH_FOLDERS, '/usr/sbin']),
  openssl: () => findProgram('openssl'),
  sqlite3: () => findProgram('sqlite3'),
  setfacl: () => findProgram('setfacl'),
  git: () => findProgram('git'),
  xvfb: () => findProgram('xauth') && findProgram('xvfb-run'),
  apt: () => findProgram('apt-get'),
  mono: () => (fs.existsSync('/usr/lib/mono/4.5/System.Data.dll') ? findProgram('mcs') : undefined),
  libreoffice: () => findProgram('soffice'),
  uno: () => (spawnSync(DEBIAN_PYTHON, ['-c', 'import uno']).status === 0 ? DEBIAN_PYTHON : undefined),
} satisfies Record<string, () => string | undefined>;

export type Tool = keyof typeof FINDERS;

/** The path of a tool's program, which must be there. */
export function toolPath(tool: Tool): string {
  const file = FINDERS[tool]();
  if (file === undefined) throw new Error(`This test needs ${tool}, which is not installed.`);
  return file;
}

/** For `describe.skipIf(!hasTool('postgres'))` and the like. Where tools are required, it throws for a missing one. */
export function hasTool(tool: Tool): boolean {
  if (process.env.ROWHOUSE_REQUIRE_TOOLS) return Boolean(toolPath(tool));
  return FINDERS[tool]() !== undefined;
}
