import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

/** Whether the arguments name files to open, or nothing at all, in place of a verb. */
export function asksForWindow(args: readonly string[], verbs: readonly string[]): boolean {
  const files = args.filter((argument) => !argument.startsWith('-'));
  return args.length === 0 || (files.length > 0 && !verbs.includes(args[0]) && fs.existsSync(files[0]));
}

export async function openWindow(args: readonly string[]): Promise<void> {
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // In the installed app this process is Electron already.
  const start = process.versions.electron ? asRoot : [path.join(__dirname, 'launch.cjs')];
  const child = spawn(process.execPath, [...start, ...args], {
    stdio: 'inherit',
    env: { ...process.env, ROWHOUSE_CLI: undefined },
  });
  const [code] = (await once(child, 'exit')) as [number | null];
  process.exitCode = code ?? 1;
}
