import type { Annotations } from '../../../model/arguments/options';
import type { ExtendedProperties } from '../../../model/schema/extended-properties';
import { FileFormatError } from '../../../values/errors';
import { XML_ANNOTATION, schemaScope } from '../schema/annotations';
import { attribute } from '../syntax/escape';
import { encodeName } from '../syntax/names';
import { isWellFormed } from '../syntax/tree';

/** Lines of a schema, each indented relative to the first. */
export type Lines = string[];

export interface Annotated {
  readonly annotations: Annotations;
  readonly extendedProperties: ExtendedProperties;
}

const SCHEMA_SCOPE = schemaScope('urn:any');

export function element(name: string, attributes: string, content: Lines = []): Lines {
  if (content.length === 0) return [`<${name}${attributes} />`];
  return [`<${name}${attributes}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

export function flag(name: string, isSet: boolean): string {
  return isSet ? ` ${name}="true"` : '';
}

export function properties({ extendedProperties }: Annotated, prefix = '', except?: string): string {
  const entries = [...extendedProperties].filter(([name]) => name !== except);
  return entries.map(([name, text]) => attribute(`msprop:${encodeName(prefix + name)}`, text)).join('');
}

/** The markup in an annotation. It may have come by way of a JSON file, so it is checked before it is written. */
export function annotationMarkup({ annotations }: Annotated, key: string): Lines {
  const markup = annotations[key] as string | undefined;
  if (markup && !isWellFormed(markup, SCHEMA_SCOPE))
    throw new FileFormatError(`The annotation ${key} is not well-formed XML.`);
  return markup ? [markup] : [];
}

export function annotationAttributes({ annotations }: Annotated, key: string = XML_ANNOTATION.attributes): string {
  const markup = (annotations[key] as string | undefined) ?? '';
  if (markup.includes('<') || !isWellFormed(`<a${markup} />`, SCHEMA_SCOPE) || /^\S/.test(markup)) {
    throw new FileFormatError(`The annotation ${key} is not a list of XML attributes.`);
  }
  const prefix =
    key === XML_ANNOTATION.attributes && !markup.includes(' msdata:Prefix=')
      ? annotations[XML_ANNOTATION.prefix]
      : undefined;
  return markup + attribute('msdata:Prefix', prefix);
}

/** How a local declaration says which namespace it is in. */
export function namespaceAttributes(namespace: string, target: string): string {
  if (namespace === target) return '';
  return namespace === '' ? ' form="unqualified"' : attribute('msdata:targetNamespace', namespace);
}
