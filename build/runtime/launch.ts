import { spawn } from 'node:child_process';
import path from 'node:path';
import { ensureElectron, SANDBOX_FLAGS } from './electron-runtime';

// How `rowhouse FILE` opens the window when Rowhouse is installed from npm.

ensureElectron()
  .then((electron) => {
    const child = spawn(electron, [...SANDBOX_FLAGS, path.join(__dirname, '..'), ...process.argv.slice(2)], {
      stdio: 'inherit',
    });
    child.on('exit', (code) => process.exit(code ?? 1));
  })
  .catch((error: unknown) => {
    console.error(`error: ${(error as Error).message}`);
    process.exit(2);
  });
