import fs from 'node:fs';
import path from 'node:path';
import { runCase } from './cases';
import type { CaseFile } from './notation';

export interface Trial {
  readonly name: string;
  /** Throws if the case fails. */
  run(): void | Promise<void>;
}

/** The cases in a case file, or in all files of a folder and the folders in it. */
export function trialsAt(location: string): Trial[] {
  if (fs.statSync(location).isDirectory()) {
    return fs.readdirSync(location).sort().flatMap((name) => trialsAt(path.join(location, name)));
  }
  if (!location.endsWith('.json') || location.endsWith('.expected.json')) return [];
  const { cases, fixtures } = JSON.parse(fs.readFileSync(location, 'utf8')) as CaseFile;
  return cases.map((one) => ({ name: `${path.basename(location)}: ${one.name}`, run: () => runCase(one, fixtures) }));
}
