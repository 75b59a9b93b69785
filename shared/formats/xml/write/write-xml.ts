import { DataSet } from '../../../model/data-set';
import { oneOf } from '../../../model/arguments/options';
import { HAS_CURRENT } from '../../../storage/row-state';
import { encodeText, exactBytes, type Piece } from '../../text/encode';
import { isUnicode } from '../../text/encodings';
import type { WriteProgress } from '../../write-progress';
import { USUAL_STYLE } from '../read/xml-file';
import { attribute, escapeText, reference } from '../syntax/escape';
import { encodeName } from '../syntax/names';
import { declarations } from '../syntax/tree';
import { XML_MODES, type XmlForm, type XmlMode } from '../xml-form';
import { ExtraWriter } from './extra-writer';
import { checkLayout, nestedParents, qualified } from './layout';
import { diffGram } from './write-diffgram';
import { RowWriter } from './write-rows';
import { schemaLines } from './write-schema';
import { DataTable } from '../../../model/data-table';
import { requireInstance } from '../../../values/arguments';
import { ArgumentError } from '../../../values/errors';
import { finishReading } from '../../reading';
import { joinBytes } from '../../source';
import { XML_ANNOTATION } from '../schema/annotations';

/**
 * Writes a set, or one table, as XML that .NET reads, in chunks of UTF-8. The mode `diffgram` includes the schema, so
 * that the file can be read by itself.
 * @example await stream.pipeline(writeXml(set, 'diffgram'), fs.createWriteStream('changes.xml'))
 */
export function writeXml(data: DataSet | DataTable, mode: XmlMode = 'schema'): Iterable<Uint8Array> {
  return writeXmlForm(asSet(data, mode !== 'data'), formFor(oneOf(XML_MODES, mode, 'The XML mode')));
}

/** Writes the schema of a set or a table as an XSD, in chunks of UTF-8. */
export function writeXmlSchema(data: DataSet | DataTable): Iterable<Uint8Array> {
  return writeXmlForm(asSet(data, true), SCHEMA_ALONE);
}

/**
 * A set or a table as a string of XML, with no declaration. As in .NET, it has no schema unless `mode` asks for one.
 */
export function getXml(data: DataSet | DataTable, mode: XmlMode = 'data'): string {
  return withoutDeclaration(writeXml(data, mode));
}

/** The schema of a set or a table as a string of XSD, with no declaration. */
export function getXmlSchema(data: DataSet | DataTable): string {
  return withoutDeclaration(writeXmlSchema(data));
}

function withoutDeclaration(chunks: Iterable<Uint8Array>): string {
  return new TextDecoder().decode(joinBytes(chunks)).replace(/^<\?xml.*\s*/, '');
}

/** Wraps a table in a set of its own, which is named and marked as `DataTable.ReadXml` needs it. */
function asSet(data: DataSet | DataTable, hasSchema: boolean): DataSet {
  if (!(data instanceof DataTable)) return requireInstance(data, DataSet, 'DataSet or a DataTable');
  if (!data.name) throw new ArgumentError('A table needs a name to be written as XML.');
  const set = new DataSet(data.dataSet?.name ?? (hasSchema ? 'NewDataSet' : 'DocumentElement'));
  set.enforceConstraints = false;
  set.namespace = data.dataSet?.namespace ?? data.namespace;
  set.prefix = data.dataSet?.prefix ?? '';
  const main = (data.namespace ? `${data.namespace}:` : '') + data.name;
  const marks = `${attribute('msdata:MainDataTable', encodeName(main))} msdata:UseCurrentLocale="true"`;
  set.annotations = { ...set.annotations, [XML_ANNOTATION.attributes]: marks };
  set.tables.add(data.copy());
  finishReading(set, data.workspace.enforceConstraints, []);
  return set;
}

/** @internal */
export const SCHEMA_ALONE: XmlForm = { rows: 'none', schema: 'inline', style: USUAL_STYLE };

/** @internal */
export function formFor(mode: XmlMode): XmlForm {
  return {
    rows: mode === 'diffgram' ? 'diffgram' : 'plain',
    schema: mode === 'data' ? 'inferred' : 'inline',
    style: USUAL_STYLE,
  };
}

/** @internal */
export function writeXmlForm(set: DataSet, form: XmlForm, progress: WriteProgress = { rows: 0 }): Iterable<Uint8Array> {
  checkLayout(set);
  set.workspace.derivations.refreshValues();
  const { embeddedIn } = form;
  const { text, declaration, newline } = (embeddedIn ?? form).style;
  const asText = (): Generator<string> =>
    document(set, form, progress, (writer, namespace, indent) => writer.all(namespace, indent));
  function* pieces(): Generator<string> {
    if (declaration) yield declaration + newline;
    if (!embeddedIn) {
      yield* asText();
      return;
    }
    yield embeddedIn.before;
    for (const piece of asText()) yield escapeText(piece);
    yield embeddedIn.after;
  }
  function* asUtf8(): Generator<Piece> {
    if (declaration) yield declaration + newline;
    yield* document(set, form, progress, (writer, namespace, indent) => writer.allAsUtf8(namespace, indent));
  }
  if (text.encoding === 'utf-8' && !embeddedIn) return encodeText(asUtf8(), text);
  return encodeText(isUnicode(text.encoding) ? pieces() : withReferences(pieces(), text.encoding, declaration), text);
}

function* document<T extends Piece>(
  set: DataSet,
  form: XmlForm,
  progress: WriteProgress,
  rows: (writer: RowWriter, namespace: string, indent: string) => Iterable<T>,
): Generator<string | T> {
  const { newline } = form.style;
  const schema = form.schema === 'inline' ? inlineSchema(set, form) : [];
  const isSchemaless = form.schema === 'inferred';
  const { wrapper, margins } = form;
  const extras = form.extras && new ExtraWriter(form.extras);
  const rowWriter = (): RowWriter =>
    new RowWriter(set, { version: 'Current', withHidden: false, isSchemaless }, progress, {
      extras,
      nestedPlaces: form.nestedPlaces,
    });
  yield (wrapper ?? margins)?.before ?? '';
  if (form.rows === 'none') {
    yield schema.join(newline);
  } else if (form.rows === 'diffgram' && (wrapper || schema.length === 0)) {
    const indent = newline + (/[ \t]*$/.exec(wrapper?.before.slice(-200) ?? '')?.[0] ?? '');
    yield schema.map((line) => line + indent).join('');
    yield* diffGram(set, indent, form, !!wrapper, progress, rows);
  } else if (form.rootIsRow && hasOneRootRow(set)) {
    let isFirst = true;
    for (const piece of rowWriter().all(wrapper ? undefined : '', newline)) {
      yield isFirst ? asRoot(piece.trimStart(), form) : piece;
      isFirst = false;
    }
  } else {
    const { name, start } = qualified(set, encodeName(set.name));
    const indent = `${newline}  `;
    const xmlns = attribute('xmlns', set.namespace || wrapper ? set.namespace : undefined);
    yield asRoot(`${start}${xmlns}${form.rows === 'plain' && extras ? extras.root.attributes : ''}>`, form);
    yield schema.map((line) => indent + line).join('');
    if (form.rows === 'diffgram') {
      yield indent;
      yield* diffGram(set, indent, form, set.namespace !== '', progress, rows);
    } else {
      yield* rows(rowWriter(), set.namespace, indent);
    }
    yield `${newline}</${name}>`;
  }
  yield (wrapper ?? margins)?.after ?? (form.endsWithNewline ? newline : '');
}

/** Gives the element that some text starts with the attributes and declarations that the file's root had. */
function asRoot(text: string, { rootAttributes = '', rootPrefixes = [] }: XmlForm): string {
  return text.replace(/^(<[^\s/>]+)([^>]*)/, (_, start: string, existing: string) => {
    const attributes = rootAttributes + existing;
    const missing = rootPrefixes.filter(([prefix]) => !attributes.includes(` xmlns:${prefix}="`));
    return start + declarations(missing) + attributes;
  });
}

/** A form has the file's own text of the schema only while that is up to date; see `fittedForm`. */
function inlineSchema(set: DataSet, { writtenSchema }: XmlForm): string[] {
  return writtenSchema?.text === undefined ? schemaLines(set) : [writtenSchema.text];
}

/** A file whose root was a row can be so again only while exactly one row has no parent. */
function hasOneRootRow(set: DataSet): boolean {
  let roots = 0;
  for (const table of set.tables) {
    const parents = nestedParents(table);
    for (const row of table.store.rowsIn(HAS_CURRENT))
      if (parents.every(({ link }) => link.parentsOf(row).length === 0)) roots++;
  }
  return roots === 1;
}

/** A character that the file's code page lacks becomes a reference. Inside a name that is not possible, and it is refused. */
function* withReferences(pieces: Iterable<string>, encoding: string, declaration: string): Generator<string> {
  // ASCII and the ISO encodings are read as the Windows code pages that extend them, but other programs hold them to their own characters.
  const isAscii = /encoding\s*=\s*.(us-)?ascii/i.test(declaration);
  const isIso = /encoding\s*=\s*.(iso|latin|tis)/i.test(declaration);
  const spellings = new Map<string, string>();
  const spellCharacter = (character: string): string => {
    const bytes = isAscii ? undefined : exactBytes(character, encoding);
    return bytes && !(isIso && bytes.length === 1 && bytes[0] < 0xa0) ? character : reference(character);
  };
  const spell = (text: string): string =>
    text.replace(/[^\0-\x7f]/gu, (character) => {
      if (!spellings.has(character)) spellings.set(character, spellCharacter(character));
      return spellings.get(character) as string;
    });
  for (const piece of pieces)
    yield piece.replace(/<[^\s>]*|\s[^\s<>="]+="|([^<\s]+)/g, (whole, text?: string) => (text ? spell(text) : whole));
}
