import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compareEngines } from '../e2e/bench/compare-engines';
import { hasTool } from '../e2e/testing/tools';
import { bundle, bundleBenchmark, ROOT } from './bundle';
import { ensureElectron } from './runtime/electron-runtime';
import { requireSandbox, SANDBOX_FLAGS } from './runtime/sandbox';
import { installTestTools, SetupError, TEST_TOOLS } from './runtime/system-packages';
import { packageApp } from './package-app';
import { buildDeclarations } from './declarations';
import { testUnderWine } from './windows-tests';
import { compareSizes } from '../e2e/bench/scale';

// What the npm scripts run: `tsx build/tasks.ts TASK [arguments]`.

async function run(
  command: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<void> {
  const child = spawn(command, args, { stdio: 'inherit', cwd: ROOT, ...options });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal));
  const [code] = (await once(child, 'exit')) as [number | null];
  if (code !== 0) process.exit(code ?? 1);
}

function binOf(name: string, file: string): string {
  return path.join(path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file);
}

/** Runs Playwright on the built app, under Xvfb where there is no display. */
async function playwright(args: readonly string[]): Promise<void> {
  const needsXvfb = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  installTestTools(needsXvfb ? [...TEST_TOOLS, 'xvfb', 'xauth'] : TEST_TOOLS);
  await bundle();
  const env = { ...process.env, ROWHOUSE_ELECTRON: await ensureElectron('run') };
  const command = [binOf('playwright', 'cli.js'), 'test', ...args];
  if (!needsXvfb || !hasTool('xvfb')) return run(process.execPath, command, { env });
  await run('xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1920x1200x24', process.execPath, ...command], {
    env,
  });
}

const TASKS: Record<string, (args: string[]) => Promise<unknown>> = {
  async prepare() {
    await bundle();
    buildDeclarations(path.join(ROOT, 'dist/types'));
  },
  async build() {
    await TASKS.prepare([]);
    // The command line and the library need no Electron, so the lack of one is no reason to fail.
    await ensureElectron('build').catch((error: unknown) => console.warn((error as Error).message));
  },
  async start(args) {
    await bundle();
    const electron = await ensureElectron('run');
    requireSandbox(electron, args);
    // npm runs scripts in the package's folder, but a file is named from where the user stands.
    await run(electron, [...SANDBOX_FLAGS, ROOT, ...args], { cwd: process.env.INIT_CWD });
  },
  async package(args) {
    await bundle();
    await packageApp(await ensureElectron(args.includes('--allow-fallback') ? 'build' : 'release'));
  },
  e2e: playwright,
  windows: async (args) => {
    process.exitCode = testUnderWine(args) ? 0 : 1;
  },
  async engine(args) {
    await run(process.execPath, ['--expose-gc', await bundleBenchmark(), ...args], { cwd: process.env.INIT_CWD });
  },
  async scale(args) {
    await run(process.execPath, ['--expose-gc', await bundleBenchmark('growth'), ...args.slice(1)]);
    if (!args.includes('growth')) compareSizes(await bundleBenchmark());
  },
  bench: async (args) => compareEngines(await bundleBenchmark(), Number(args.at(0) ?? 1_000_000)),
};

const [task, ...args] = process.argv.slice(2);
try {
  await TASKS[task](args);
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exit(1);
}
