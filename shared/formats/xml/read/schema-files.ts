// Reads the schemas that lie in other files than the data.

import type { SetDescription } from '../../../model/transfer/description';
import { DataError, FileFormatError } from '../../../values/errors';
import type { Source } from '../../source';
import { readSchema } from '../schema/read-schema';
import { xsChildren } from '../schema/schema-index';
import { attributeOf } from '../syntax/tags';
import type { XmlElement } from '../syntax/tree';
import { Survey } from './survey';
import { XmlFile } from './xml-file';

/** Gives a file in the folder of the schema. */
type Neighbour = (name: string) => Source | undefined;

async function surveyOfSchema(source: Source, warnings: string[]): Promise<Survey> {
  const file = await XmlFile.open(source, warnings);
  const survey = new Survey(file);
  await file.parse(survey);
  if (survey.schemas.length === 0) throw new FileFormatError('It has no xs:schema element.');
  return survey;
}

/** Adds the schemas that some schemas import. Only a bare file name is followed, so that a file cannot reach further. */
export async function withImports(
  schemas: readonly XmlElement[],
  neighbour: Neighbour | undefined,
  warnings: string[],
): Promise<XmlElement[]> {
  const all = [...schemas];
  const seen = new Set<string>();
  for (const schema of all) {
    for (const reference of xsChildren(schema, 'import', 'include')) {
      const name = attributeOf(reference, 'schemaLocation') ?? '';
      const isThere =
        reference.local === 'import' &&
        schemas.some((loaded) => attributeOf(loaded, 'targetNamespace') === attributeOf(reference, 'namespace'));
      if (isThere || seen.has(name) || !/^[^\\/:\p{Cc}]+\.xsd$/iu.test(name)) continue;
      seen.add(name);
      const source = neighbour?.(name);
      try {
        if (source) all.push(...(await surveyOfSchema(source, warnings)).schemas);
      } catch (error) {
        throw error instanceof DataError ? new FileFormatError(`${name} cannot be read. ${error.message}`) : error;
      }
    }
  }
  return all;
}

export async function readSeparateSchema(
  source: Source,
  neighbour: Neighbour | undefined,
  warnings: string[],
): Promise<{ description: SetDescription; survey: Survey }> {
  try {
    const survey = await surveyOfSchema(source, warnings);
    return { description: readSchema(await withImports(survey.schemas, neighbour, warnings), warnings), survey };
  } catch (error) {
    throw error instanceof DataError ? new FileFormatError(`The schema file cannot be read. ${error.message}`) : error;
  }
}
