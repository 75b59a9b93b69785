import { spawn } from 'node:child_process';
import path from 'node:path';
import { ensureElectron } from './electron-runtime';
import { requireSandbox, SANDBOX_FLAGS } from './sandbox';

// How `rowhouse FILE` opens the window when Rowhouse is installed from npm.

const args = process.argv.slice(2);

ensureElectron('run')
  .then((electron) => {
    requireSandbox(electron, args);
    const child = spawn(electron, [...SANDBOX_FLAGS, path.join(__dirname, '..'), ...args], {
      stdio: 'inherit',
    });
    child.on('exit', (code) => process.exit(code ?? 1));
  })
  .catch((error: unknown) => {
    console.error(`error: ${(error as Error).message}`);
    process.exit(2);
  });
