import fs from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { joinBytes, writeXml } from '../shared';
import { sampleShop } from './sample/shop';

export const ROOT = path.resolve(import.meta.dirname, '..');
const DIST = path.join(ROOT, 'dist');
/** It is loaded from beside the document's process, and only when a log needs it. */
export const SEALED_MIGRATION = 'electron/migrations/recovery-2/recovery-2.min.cjs';

const COMMON: BuildOptions = { absWorkingDir: ROOT, bundle: true, logLevel: 'warning' };
/** The oldest Electron that Rowhouse runs on has Node 20 and Chromium 130. */
const FOR_NODE: BuildOptions = {
  ...COMMON,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['electron', 'original-fs'],
  outExtension: { '.js': '.cjs' },
  outdir: DIST,
  // Less to parse at each start. Names stay, for the error log.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // The SQLite driver is looked for beside the running file.
  define: { 'import.meta.url': '__filename' },
};

/** Builds the app, the command line and the library into `dist/`. */
export async function bundle(): Promise<void> {
  for (const folder of ['renderer', 'library']) fs.rmSync(path.join(DIST, folder), { recursive: true, force: true });
  await Promise.all([
    build({
      ...FOR_NODE,
      entryPoints: {
        main: 'electron/main/main.ts',
        preload: 'electron/preload/main.ts',
        document: 'electron/document/main.ts',
        launch: 'build/runtime/launch.ts',
      },
    }),
    build({ ...FOR_NODE, entryPoints: { cli: 'electron/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
    bundleLibrary(),
    build({
      ...COMMON,
      entryPoints: ['renderer/main.tsx', 'renderer/index.html'],
      format: 'esm',
      target: 'chrome130',
      splitting: true,
      minify: true,
      loader: { '.woff2': 'file', '.html': 'copy', '.md': 'text' },
      define: { 'process.env.NODE_ENV': '"production"' },
      outdir: path.join(DIST, 'renderer'),
      metafile: true,
    }).then(({ metafile }) => requireLightPage(metafile)),
  ]);
  fs.copyFileSync(path.join(ROOT, SEALED_MIGRATION), path.join(DIST, path.basename(SEALED_MIGRATION)));
  fs.chmodSync(path.join(DIST, 'cli.cjs'), 0o755);
  fs.writeFileSync(path.join(DIST, 'Sample shop.xml'), joinBytes(writeXml(sampleShop())));
}

/**
 * Each module that the index names is made an entry too, which cuts the code into chunks by who needs it. The chunks are
 * marked as free of side effects, so a program's bundler leaves out those that it does not use.
 */
async function bundleLibrary(): Promise<void> {
  const named = fs.readFileSync(path.join(ROOT, 'shared/index.ts'), 'utf8').match(/(?<=from '\.\/)[^']+/g) ?? [];
  await build({
    ...COMMON,
    entryPoints: {
      index: 'shared/index.ts',
      sqlite: 'electron/database/index.ts',
      postgres: 'electron/database/dialects/postgres/index.ts',
      ...Object.fromEntries(named.map((name) => [`library/entries/${name}`, `shared/${name}.ts`])),
    },
    splitting: true,
    chunkNames: 'library/[name]-[hash]',
    external: ['node:*'],
    format: 'esm',
    target: 'es2023',
    outdir: DIST,
  });
  fs.rmSync(path.join(DIST, 'library/entries'), { recursive: true });
  fs.writeFileSync(path.join(DIST, 'library/package.json'), '{ "type": "module", "sideEffects": false }\n');
}

/** The page imports the tools' declarations, and with them part of the engine. These would slow its start. */
function requireLightPage({ outputs }: Metafile): void {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  const heavy = ['zod', 'iconv-lite', 'jschardet', '@zip.js/zip.js'].find((name) =>
    inputs.some((file) => file.includes(`node_modules/${name}/`)),
  );
  if (heavy) throw new Error(`The page has come to import ${heavy}.`);
}

/** Builds a benchmark as the library is built, and returns its path. */
export async function bundleBenchmark(name: 'engine' | 'growth' = 'engine'): Promise<string> {
  const outfile = path.join(ROOT, `node_modules/.cache/rowhouse/${name}.mjs`);
  await build({
    ...COMMON,
    entryPoints: [`e2e/bench/${name}.ts`],
    format: 'esm',
    target: 'es2023',
    external: ['node:*'],
    outfile,
  });
  return outfile;
}
