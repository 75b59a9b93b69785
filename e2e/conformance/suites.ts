import fs from 'node:fs';
import path from 'node:path';
import { readXml } from '../../shared';
import { runCase } from './cases';
import { expectSameSet } from './compare';
import type { CaseFile, SetSnapshot } from './notation';
import { snapshotOf } from './snapshot';
import { matrixTrials } from './matrix';

export interface Trial {
  readonly name: string;
  /** Throws if the case fails. */
  run(): void | Promise<void>;
}

/** The cases in a case file, or in all files of a folder and the folders in it. */
export function trialsAt(location: string): Trial[] {
  if (fs.statSync(location).isDirectory()) {
    return fs
      .readdirSync(location)
      .sort()
      .flatMap((name) => trialsAt(path.join(location, name)));
  }
  if (location.endsWith('.tsv')) return matrixTrials(location);
  if (/\.(xml|xsd)$/.test(location)) return xmlTrials(location);
  if (!location.endsWith('.json') || location.endsWith('.expected.json')) return [];
  const { cases, fixtures } = JSON.parse(fs.readFileSync(location, 'utf8')) as CaseFile;
  return cases.map((one) => ({ name: `${path.basename(location)}: ${one.name}`, run: () => runCase(one, fixtures) }));
}

/** An XML file is a case if it has an `.expected.json`, and so is an XSD with no XML file of its name. */
function xmlTrials(file: string): Trial[] {
  const [expected, xml, xsd] = ['.expected.json', '.xml', '.xsd'].map((ending) => file.replace(/\.\w+$/, ending));
  if (!fs.existsSync(expected) || (file === xsd && fs.existsSync(xml))) return [];
  const run = async (): Promise<void> => {
    const schema = file === xml && fs.existsSync(xsd) ? fs.readFileSync(xsd) : undefined;
    const { dataSet } = await readXml(() => fs.createReadStream(file), { schema });
    expectSameSet(snapshotOf(dataSet), JSON.parse(fs.readFileSync(expected, 'utf8')) as SetSnapshot);
  };
  return [{ name: path.basename(file), run }];
}
