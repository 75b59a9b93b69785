import type { DataSet } from '../../../model/data-set';
import { XS } from '../syntax/names';
import { attributeOf } from '../syntax/tags';
import { elementsOf, withDeclarations, type XmlElement } from '../syntax/tree';
import { schemaLines } from '../write/write-schema';
import { COMMENTS, type WrittenSchema } from '../xml-form';
import type { Survey } from './survey';
import type { XmlFile } from './xml-file';

/** The XSD elements whose meaning the model holds, so that a generated schema loses nothing by omitting them. */
const RESTATED = new Set(
  'schema import include element complexType simpleType simpleContent extension restriction choice sequence attribute key unique keyref selector field length maxLength'.split(
    ' ',
  ),
);

/**
 * How a file spelt its schema.
 * @param set The data set as it was read by that schema.
 * @param standsAlone The schema needs no other file, so its text can go wherever the data does.
 */
export async function writtenSchemaOf(
  file: XmlFile,
  survey: Survey,
  set: DataSet,
  standsAlone: boolean,
): Promise<WrittenSchema> {
  const { schemas, schemaStart, schemaEnd } = survey;
  const generated = schemaLines(set).join('\n');
  const [text] = standsAlone && schemas.length === 1 ? await file.textsAt([[schemaStart, schemaEnd]]) : [];
  const unkept = [...(survey.hasRemarksInSchema ? [COMMENTS] : []), ...partsMissing(schemas, generated)];
  return { text: text && withDeclarations(text, schemas[0]), generated, unkept };
}

/** What a separate schema file has, and one that was generated for the same set would not. */
export function unkeptOfSchemaFile({ schemas, hasRemarksInSchema, hasOtherRemarks }: Survey, set: DataSet): string[] {
  const remarks = hasRemarksInSchema || hasOtherRemarks ? [COMMENTS] : [];
  return [...remarks, ...partsMissing(schemas, schemaLines(set).join('\n'))];
}

/** The kinds of declaration that some schemas have and a generated one does not, such as `xs:group`. */
function partsMissing(schemas: readonly XmlElement[], generated: string): string[] {
  const kinds = new Set<string>();
  const elements = [...schemas];
  for (const element of elements) {
    if (element.uri !== XS) continue;
    if (element.local === 'complexType' && attributeOf(element, 'name')) kinds.add('complexType name');
    else if (!RESTATED.has(element.local)) kinds.add(element.local);
    for (const child of elementsOf(element)) elements.push(child);
  }
  return [...kinds]
    .filter((kind) => !new RegExp(`<([^<>\\s:]+:)?${kind}\\b`).test(generated))
    .map((kind) => (kind === 'complexType name' ? 'named types' : `xs:${kind}`));
}
