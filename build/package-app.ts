import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { description, version } from '../package.json';
import { ROOT } from './bundle';
import { dependencyList, ELECTRON_LIBRARIES } from './runtime/system-packages';

const RELEASE = path.join(ROOT, 'release');
const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch;

const DEB = path.join(RELEASE, `rowhouse_${version}_${ARCHITECTURE}.deb`);

/** Packages the built app for this platform, on the given Electron. */
export async function packageApp(electron: string): Promise<void> {
  const { build } = await import('electron-builder');
  const electronDist = fs.realpathSync(path.dirname(electron));
  // On Linux that may be the fallback runtime. Elsewhere electron-builder fetches the official one itself.
  const runtime =
    process.platform === 'linux'
      ? { electronDist, electronVersion: fs.readFileSync(path.join(electronDist, 'version'), 'utf8').trim() }
      : {};
  await build({ projectDir: ROOT, publish: 'never', config: runtime });
  if (process.platform === 'linux') writeDeb();
}

/** Writes the .deb with dpkg-deb, since electron-builder's own way downloads further tools. */
function writeDeb(): void {
  const root = path.join(RELEASE, 'deb');
  const placed = (target: string): string => {
    fs.mkdirSync(path.dirname(path.join(root, target)), { recursive: true });
    return path.join(root, target);
  };
  fs.rmSync(root, { recursive: true, force: true });
  fs.renameSync(
    path.join(RELEASE, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`),
    placed('opt/Rowhouse'),
  );
  const files = {
    'build/linux/rowhouse': 'usr/bin/rowhouse',
    'build/linux/rowhouse.desktop': 'usr/share/applications/rowhouse.desktop',
    'build/icon.png': 'usr/share/icons/hicolor/512x512/apps/rowhouse.png',
    'build/icon.svg': 'usr/share/icons/hicolor/scalable/apps/rowhouse.svg',
    LICENSE: 'usr/share/doc/rowhouse/copyright',
  };
  for (const [source, target] of Object.entries(files)) fs.copyFileSync(path.join(ROOT, source), placed(target));
  const control = {
    Package: 'rowhouse',
    Version: version,
    Architecture: ARCHITECTURE,
    Maintainer: 'The Rowhouse authors',
    Section: 'utils',
    Depends: dependencyList(ELECTRON_LIBRARIES),
    Description: description,
  };
  fs.writeFileSync(
    placed('DEBIAN/control'),
    Object.entries(control)
      .map(([name, text]) => `${name}: ${text}\n`)
      .join(''),
  );
  execFileSync('chmod', ['-R', 'u=rwX,go=rX', root]);
  fs.chmodSync(placed('usr/bin/rowhouse'), 0o755);
  // Where users may not make namespaces, or AppArmor strips them as on Ubuntu 24.04, the sandbox needs this to run as root.
  fs.chmodSync(placed('opt/Rowhouse/chrome-sandbox'), 0o4755);
  execFileSync('dpkg-deb', ['--build', '--root-owner-group', '-Zgzip', '-z3', root, DEB], { stdio: 'inherit' });
  fs.rmSync(root, { recursive: true });
}
