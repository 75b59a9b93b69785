import fs from 'node:fs';
import path from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ApiModel, type ApiItem } from '@microsoft/api-extractor-model';
import ts from 'typescript';
import manifest from '../../package.json';
import { ROOT } from '../bundle';
import { buildDeclarations } from '../declarations';

export interface Api {
  /** API Extractor's report: every type that a program can reach, without comments. */
  readonly report: string;
  /** The same declarations, with their doc comments. */
  readonly items: readonly ApiItem[];
  /** The names that each module of the package exports. */
  readonly exports: ReadonlyMap<string, readonly string[]>;
}

/** Reads the library's API from declarations that are built afresh, so that a stale `dist` hides no change. */
export function extractApi(): Api {
  const folder = fs.mkdtempSync(path.join(ROOT, 'dist/api-'));
  try {
    buildDeclarations(folder);
    // API Extractor names the package by the nearest manifest.
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ name: manifest.name }));
    const modules = declarationFiles();
    const entry = path.join(folder, 'all.d.ts');
    const reexports = [...modules.values()].map((file) => `export * from './${file.replace(/d\.ts$/, 'js')}';\n`);
    fs.writeFileSync(entry, reexports.join(''));
    runExtractor(folder, entry);
    return {
      report: fs.readFileSync(path.join(folder, 'rowhouse.api.md'), 'utf8').replace(/^ *\/\/.*\n/gm, ''),
      items: new ApiModel().loadPackage(path.join(folder, 'rowhouse.api.json')).entryPoints[0].members,
      exports: new Map([...modules].map(([name, file]) => [name, exportsOf(path.join(folder, file))])),
    };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Each module of the package, with the path of its declarations among the built ones. */
function declarationFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, target] of Object.entries(manifest.exports)) {
    if (typeof target === 'string') continue;
    files.set(path.posix.join(manifest.name, name), path.posix.relative('dist/types', target.types));
  }
  return files;
}

/** An index lists each export by name, so its own text is enough. */
function exportsOf(file: string): string[] {
  const { statements } = ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements.map(({ name }) => name.text));
}

function runExtractor(folder: string, entry: string): void {
  const silent = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: path.join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { files: [entry], compilerOptions: { target: 'ES2023', module: 'NodeNext', types: [] } },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'rowhouse',
        reportFolder: folder,
        reportTempFolder: folder,
        includeForgottenExports: true,
      },
      docModel: {
        enabled: true,
        apiJsonFilePath: path.join(folder, 'rowhouse.api.json'),
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { default: silent, 'ae-forgotten-export': silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (errorCount > 0) throw new Error('API Extractor could not read the declarations.');
}
