import type { DataSet } from '../../../model/data-set';
import { buildSet } from '../../../model/transfer/build';
import type { SetDescription } from '../../../model/transfer/description';
import { DataError, FileFormatError } from '../../../values/errors';
import { admitLoadedRows } from '../../loaded-rows';
import { finishReading, type ReadResult } from '../../reading';
import type { Source } from '../../source';
import { Inference } from '../schema/infer-schema';
import { readSchema } from '../schema/read-schema';
import { attribute } from '../syntax/escape';
import { decodeName, DIFFGRAM, XS, XSI } from '../syntax/names';
import { hasName, type Tag } from '../syntax/tags';
import type { XmlHandler } from '../syntax/tokenizer';
import { declarations, neededBindings } from '../syntax/tree';
import type { NestedPlace, Wrapper, XmlForm } from '../xml-form';
import { BlockRouter } from './block-router';
import { DiffGramReader } from './diffgram/diffgram-reader';
import { extrasInSet } from '../extras';
import { ExtraCollector } from './extra-collector';
import { unkeptOfSchemaFile, writtenSchemaOf } from './written-schema';
import { RowReader } from './row-reader';
import { type Place, Survey } from './survey';
import { Unplaced } from './unplaced';
import { restoreFormulas } from '../formula-columns';
import { XmlFile } from './xml-file';
import { optionsOf } from '../../../values/arguments';
import { readSeparateSchema, withImports } from './schema-files';

export interface XmlReadOptions {
  /** An XSD to read the data by, in place of any schema in the file. */
  schema?: Source;
}

/** @internal */
export interface XmlFileOptions extends XmlReadOptions {
  /** An XSD to use only if the file has no schema of its own. */
  schemaBeside?: Source;
  /** Gives a file in the schema's own folder. */
  neighbour?: (name: string) => Source | undefined;
  /** The data set's element occurs more than once after the schema, so everything beside the schema is read as data. */
  isRepeated?: boolean;
  /** The tables are inferred even if the file has a schema. */
  ignoresSchema?: boolean;
  /**
   * Also keeps in the form the markup that the data set has no place for. That takes another pass over a file that has
   * any.
   */
  keepsMarkup?: boolean;
}

/** @internal */
export interface XmlReading extends ReadResult {
  readonly form: XmlForm;
  /** The parts of a separate schema file that a generated schema would lack. */
  readonly unkeptOfSchema?: readonly string[];
}

/**
 * Reads DataSet XML in any of its forms: with a schema or without, a DiffGram, a SOAP reply, or an XSD alone.
 * @example const { dataSet, warnings } = await readXml(() => fs.createReadStream('shop.xml'));
 */
export async function readXml(source: Source, options: XmlReadOptions = {}): Promise<ReadResult> {
  const { dataSet, warnings } = await readXmlFile(source, optionsOf(options));
  return { dataSet, warnings };
}

/** @internal */
export async function readXmlFile(source: Source, options: XmlFileOptions): Promise<XmlReading> {
  const warnings: string[] = [];
  const file = await XmlFile.open(source, warnings);
  const survey = new Survey(file);
  await file.parse(survey);
  const { diffGram, embedded, schemas } = survey;
  if (embedded && !diffGram && schemas.length === 0) {
    const inner = await readXmlFile(embedded.text, options);
    const embeddedIn = { ...(await textAround(file, embedded.start, embedded.end)), style: file.style };
    return { ...inner, form: { ...inner.form, embeddedIn } };
  }

  const separate = options.schema ?? (schemas.length === 0 ? options.schemaBeside : undefined);
  const beside = separate ? await readSeparateSchema(separate, options.neighbour, warnings) : undefined;
  const inline = beside || options.ignoresSchema ? [] : await withImports(schemas, options.neighbour, warnings);
  const given = beside?.description ?? (inline.length > 0 ? readSchema(inline, warnings) : undefined);
  const place = diffGram ?? (options.isRepeated ? survey.schemaHolder : dataPlace(survey, given));
  const { description, rootIsRow } = given
    ? { description: given, rootIsRow: isRow(place, given) }
    : await infer(file, place as Place, !!diffGram, schemas.length > 0);
  const set = build(description);
  const ownSchema = given ? 'inline' : 'inferred';
  const rowsKind = diffGram ? 'diffgram' : 'plain';
  let form: XmlForm = {
    rows: place ? rowsKind : 'none',
    schema: separate ? 'separate' : ownSchema,
    style: file.style,
    rootIsRow,
  };

  if (place) {
    const unplaced = new Unplaced(() => file.line);
    const extras = options.keepsMarkup ? new ExtraCollector(file, set) : undefined;
    const skipsSchemas = !!given || schemas.length > 0;
    const loading = { unplaced, extras, warnings, skipsSchemas };
    const { end, isRepeated, nestedPlaces } = await load(file, place, set, form, loading);
    if (isRepeated && place === survey.afterSchema && survey.schemaHolder)
      return readXmlFile(source, { ...options, isRepeated });
    const start = schemas.length > 0 ? Math.min(place.start, survey.schemaStart) : place.start;
    const wrapper = place.depth > 0 ? await textAround(file, start, end) : undefined;
    const hasMargins = options.keepsMarkup && !wrapper && file.remarksAround.length > 0;
    // A save cannot keep a comment between the schema and the data.
    if (file.remarksAround.some((at) => at >= survey.schemaEnd && at > start && at < end)) unplaced.noteRemark();
    if (beside && schemas.length > 0) unplaced.unkept.add('own schema');
    if (!diffGram && !rootIsRow && decodeName(place.tag.local) !== set.name)
      unplaced.unkept.add(`name <${place.tag.name}> for its root`);
    form = {
      ...form,
      wrapper,
      margins: hasMargins ? await textAround(file, start, end) : undefined,
      endsWithNewline: file.length > end,
      rootPrefixes: place.depth === 0 && !diffGram ? prefixesOf(place.tag) : undefined,
      nestedPlaces,
      extras: extrasInSet(set, await extras?.extras()),
      // A row has no place for a schema, so a root row that held one is saved inside the data set's element.
      rootIsRow: rootIsRow && place !== survey.schemaHolder,
      unplaced: unplaced.total - (extras?.values ?? 0),
      unkept: [...unplaced.unkept],
      rootAttributes: diffGram ? undefined : rootAttributes(place.tag),
    };
    warnings.push(...unplaced.warnings(), ...unplaced.markBlanks());
  } else if (survey.hasOtherRemarks) {
    form = { ...form, margins: await textAround(file, survey.schemaStart, survey.schemaEnd) };
  }
  finishReading(set, description.enforceConstraints ?? true, warnings);
  warnings.push(...restoreFormulas(set));
  if (!options.keepsMarkup) return { dataSet: set, warnings, form };
  if (inline.length > 0)
    form = { ...form, writtenSchema: await writtenSchemaOf(file, survey, set, inline.length === schemas.length) };
  return { dataSet: set, warnings, form, unkeptOfSchema: beside && unkeptOfSchemaFile(beside.survey, set) };
}

/** The element that holds the rows, or nothing for a schema alone. */
function dataPlace(survey: Survey, schema: SetDescription | undefined): Place | undefined {
  const { schemaHolder, afterSchema, root } = survey;
  if (survey.schemas.length === 0) return survey.payload ?? root;
  const name = afterSchema && decodeName(afterSchema.tag.local);
  const followsSchema = name === schema?.name && !schema?.tables.some((table) => table.name === name);
  return followsSchema ? afterSchema : schemaHolder;
}

/** A root named like a table is a row of it, unless the data set has that name too. */
function isRow(place: Place | undefined, schema: SetDescription): boolean {
  const name = place && decodeName(place.tag.local);
  return name !== schema.name && schema.tables.some((table) => table.name === name);
}

async function infer(
  file: XmlFile,
  place: Place,
  isDiffGram: boolean,
  skipsSchemas: boolean,
): Promise<{ description: SetDescription; rootIsRow: boolean }> {
  const inference = new Inference(isDiffGram);
  const handler = isDiffGram ? new BlockRouter((block) => (block === 'errors' ? undefined : inference)) : inference;
  await file.parseElement(place.start, skipsSchemas ? withoutSchemas(handler) : handler);
  return inference.describe();
}

function build(description: SetDescription): DataSet {
  try {
    return buildSet({ ...description, enforceConstraints: false });
  } catch (error) {
    throw error instanceof DataError ? new FileFormatError(`The schema is not valid. ${error.message}`) : error;
  }
}

interface Loading {
  readonly unplaced: Unplaced;
  readonly extras: ExtraCollector | undefined;
  readonly warnings: string[];
  readonly skipsSchemas: boolean;
}

/** Returns the offset at which the data set ends, and whether its element comes again after that. */
async function load(
  file: XmlFile,
  place: Place,
  set: DataSet,
  form: XmlForm,
  { unplaced, extras, warnings, skipsSchemas }: Loading,
): Promise<{ end: number; isRepeated?: boolean; nestedPlaces?: NestedPlace[] }> {
  let isRepeated = false;
  const isInferred = form.schema === 'inferred';
  const outside = (tag: Tag): void => {
    if (hasName(tag, 'diffgram', DIFFGRAM))
      warnings.push(`Line ${file.line}: the file holds another data set, which was not opened.`);
    else if (form.rows === 'plain' && tag.local === place.tag.local && tag.uri === place.tag.uri && !isRepeated) {
      isRepeated = true;
      warnings.push(`Line ${file.line}: the file holds another <${tag.name}>, which was not opened.`);
    }
  };
  if (form.rows === 'diffgram') {
    const reader = new DiffGramReader(set, unplaced, isInferred, extras);
    const end = await file.parseElement(place.start, reader.handler, outside);
    reader.finish();
    return { end };
  }
  const reader = new RowReader(set, unplaced, { rootIsRow: !!form.rootIsRow, takesRowsAtClose: !isInferred, extras });
  const end = await file.parseElement(place.start, skipsSchemas ? withoutSchemas(reader) : reader, outside);
  reader.linkNestedRows();
  for (const table of set.tables) {
    const order = reader.closingOrder.get(table);
    admitLoadedRows(table, order);
    extras?.reorder(table, order);
  }
  // Under a data set's schema, the order of elements says nothing.
  if (isInferred && !reader.order.survivesSave) unplaced.unkept.add('order of elements of different names');
  return { end, isRepeated, nestedPlaces: reader.order.places };
}

function withoutSchemas(inner: XmlHandler): XmlHandler {
  let skipping = 0;
  return {
    open(tag) {
      if (skipping > 0 || tag.uri === XS) skipping++;
      else inner.open(tag);
    },
    leaf: (tag, source, start, end) => skipping === 0 && !!inner.leaf?.(tag, source, start, end),
    skipsBlanks: () => skipping > 0 || !!inner.skipsBlanks?.(),
    text(text, isCData) {
      if (skipping === 0) inner.text(text, isCData);
    },
    remark(start, end) {
      if (skipping === 0) inner.remark?.(start, end);
    },
    close() {
      if (skipping > 0) skipping--;
      else inner.close();
    },
  };
}

async function textAround(file: XmlFile, start: number, end: number): Promise<Wrapper> {
  const [before, after] = await file.textsAt([
    [0, start],
    [end, Infinity],
  ]);
  return { before: before.replace(/^\s*<\?xml\s[^>]*\?>\s*/, ''), after };
}

function prefixesOf({ scope }: Tag): [prefix: string, uri: string][] {
  return [...scope.bindings].filter(([prefix]) => prefix !== '' && prefix !== 'xml');
}

function rootAttributes({ attributes, scope }: Tag): string {
  const locations = attributes.filter(({ uri, local }) => uri === XSI && /schemaLocation$/i.test(local));
  return (
    locations.map(({ name, value }) => attribute(name, value)).join('') +
    declarations(neededBindings({ attributes: locations, scope }, new Map()))
  );
}
