import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import ts from 'typescript';
import manifest from '../../package.json';
import { ROOT } from '../bundle';

const ENTRIES = Object.entries(manifest.exports).flatMap(([name, target]) =>
  typeof target === 'string' ? [] : { name, types: path.join(ROOT, target.types) },
);

/** The names that each entry of the package exports. */
export function exportReport(): Record<string, string[]> {
  const program = ts.createProgram(
    ENTRIES.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const namesIn = (file: string): string[] =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file) as ts.Node) as ts.Symbol)
      .map(({ name }) => name)
      .sort();
  return Object.fromEntries(ENTRIES.map(({ name, types }) => [name, namesIn(types)]));
}

/** Every type that a program can reach through those entries, from the built declarations. */
export function typeReport(): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  const entry = path.join(ROOT, 'dist/types/all-entries.d.ts');
  const from = (types: string): string =>
    path
      .relative(path.dirname(entry), types)
      .replaceAll('\\', '/')
      .replace(/d\.ts$/, 'js');
  fs.writeFileSync(entry, ENTRIES.map(({ types }) => `export * from './${from(types)}';\n`).join(''));
  const quiet = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };
  const unreported = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };
  try {
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: path.join(ROOT, 'package.json'),
      configObject: {
        projectFolder: ROOT,
        mainEntryPointFilePath: entry,
        newlineKind: 'lf',
        compiler: {
          overrideTsconfig: { files: [entry], compilerOptions: { target: 'ES2023', module: 'NodeNext', types: [] } },
        },
        apiReport: {
          enabled: true,
          reportFileName: 'types',
          reportFolder: folder,
          reportTempFolder: folder,
          includeForgottenExports: true,
        },
        messages: {
          extractorMessageReporting: { ...quiet, 'ae-forgotten-export': unreported },
          tsdocMessageReporting: quiet,
        },
      },
    });
    Extractor.invoke(config, {
      localBuild: true,
      messageCallback: (message) => {
        message.handled = message.logLevel !== ExtractorLogLevel.Error;
      },
    });
    return fs.readFileSync(path.join(folder, 'types.api.md'), 'utf8').replace(/^ *\/\/.*\n/gm, '');
  } finally {
    fs.rmSync(entry);
    fs.rmSync(folder, { recursive: true });
  }
}
