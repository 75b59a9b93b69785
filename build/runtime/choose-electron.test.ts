import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { workspace } from '../../e2e/testing/cli';
import { ROOT } from '../../e2e/testing/reference';
import { chooseElectron } from './choose-electron';

/** A download site that does what the file `mode` says. It has its own process, since the download blocks this one. */
const SITE = `
const fs = require('node:fs');
const server = require('node:http').createServer((request, response) => {
  const mode = fs.readFileSync('mode', 'utf8');
  if (mode === 'up') response.end(fs.readFileSync('electron.zip'));
  if (mode === 'down') response.writeHead(503).end();
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

/** Electron's real installer in a package of its own, with a site that has a tiny build for it. */
async function installation() {
  const real = (name) => fs.readFileSync(path.join(ROOT, 'node_modules/electron', name), 'utf8');
  const { version } = JSON.parse(real('package.json'));
  const zip = zipSync({ electron: strToU8('official'), version: strToU8(version) });
  const checksums = {
    [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(zip).digest('hex'),
  };
  const { at, folder, read } = workspace({
    'electron/install.js': real('install.js'),
    'electron/package.json': real('package.json'),
    'electron/checksums.json': JSON.stringify(checksums),
    'electron.zip': zip,
    'fallback/electron': 'fallback',
  });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), at('node_modules'));
  const site = spawn(process.execPath, ['-e', SITE], { cwd: folder });
  const [port] = await once(site.stdout, 'data');
  vi.stubEnv('ELECTRON_MIRROR', `http://127.0.0.1:${parseInt(port)}/`);
  vi.stubEnv('electron_config_cache', at('cache'));
  onTestFinished(() => {
    site.kill();
    vi.unstubAllEnvs();
  });
  const choose = async (purpose, mode) => {
    fs.writeFileSync(at('mode'), mode);
    const chosen = await chooseElectron(at('electron'), purpose, async () => at('fallback'));
    return fs.readFileSync(path.join(chosen.folder, 'electron'), 'utf8');
  };
  return { at, read, choose };
}

describe.runIf(process.platform === 'linux')('the choice of Electron', () => {
  test('goes back to the official one when that can be had again, and then needs no site', async () => {
    const { choose, read } = await installation();
    expect(await choose('run', 'down')).toBe('fallback');
    expect(read('electron/dist/electron')).toBe('fallback');
    expect(await choose('run', 'up')).toBe('official');
    expect(read('fallback/electron')).toBe('fallback');
    expect(await choose('release', 'down')).toBe('official');
  });

  test('does not wait for a site that never answers, once the fallback is there', async () => {
    const { choose, read } = await installation();
    await choose('run', 'down');
    expect(await choose('run', 'silent')).toBe('fallback');
    expect(read('electron/dist/electron')).toBe('fallback');
  });

  test('refuses the fallback for a release, and says why and how to ask for it', async () => {
    const { choose, read } = await installation();
    await choose('run', 'down');
    await expect(choose('release', 'down')).rejects.toThrow(/503[^]*npm run package -- --allow-fallback/);
    expect(read('electron/dist/electron')).toBe('fallback');
    expect(await choose('release', 'up')).toBe('official');
  });

  test('downloads on a Node that cannot require ES modules by default, as 22.0 to 22.11', async () => {
    const { choose } = await installation();
    vi.stubEnv('NODE_OPTIONS', '--no-experimental-require-module');
    expect(await choose('build', 'up')).toBe('official');
  });

  test('does not take a half unpacked build for the official one', async () => {
    const { choose, at } = await installation();
    fs.mkdirSync(at('electron/dist'));
    fs.writeFileSync(at('electron/dist/electron'), 'offi');
    expect(await choose('run', 'up')).toBe('official');
  });
});
