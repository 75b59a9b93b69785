import fs from 'node:fs';
import path from 'node:path';
import type { FileForm } from '../../../shared/formats/file-form';
import { XmlFileForm } from '../../../shared/formats/xml/xml-file-form';
import { asWritten } from '../../../shared/formats/text/altered-text';
import { joinBytes } from '../../../shared/formats/source';
import { readXmlFile } from '../../../shared/formats/xml/read/read-xml';
import { formFor, SCHEMA_ALONE, writeXmlForm, writeXmlSchema } from '../../../shared/formats/xml/write/write-xml';
import { XML_MODES, type XmlForm, type XmlMode } from '../../../shared/formats/xml/xml-form';
import { fittedForm, unkeptOfSchema, xmlLosses } from '../../../shared/formats/xml/xml-losses';
import type { DataSet } from '../../../shared/model/data-set';
import type { Variant } from '../../../shared/protocol/messages/saving';
import { oneOf } from '../../../shared/model/arguments/options';
import { describeSet } from '../../../shared/model/transfer/description';
import { aboutFile } from '../file-errors';
import { fingerprintOf } from '../fingerprint';
import { isSamePath } from '../real-path';
import {
  AS_OPENED,
  type FileFormat,
  type OpenedFile,
  type Output,
  type ReadRequest,
  type SavePlan,
  type SaveRequest,
} from '../file-format';
import { completeXmlHead } from '../../../shared/formats/xml/syntax/complete-head';

const VARIANTS: readonly Variant[] = [
  { id: 'schema', label: 'Data with its schema', description: 'Current values, with types, keys and relations.' },
  {
    id: 'diffgram',
    label: 'DiffGram with its schema',
    description: 'Also pending changes, original values and errors.',
  },
  { id: 'data', label: 'Data alone', description: 'Current values as text, with no schema.' },
];

export const XML_FORMAT: FileFormat = {
  label: 'DataSet XML',
  extensions: ['xml', 'diffgram'],
  completeHead: completeXmlHead,
  variants(previous) {
    const xml = dataFormOf(previous);
    return xml ? [{ id: AS_OPENED, label: 'As it was opened', description: describeForm(xml) }, ...VARIANTS] : VARIANTS;
  },
  read,
  restoreForm: XmlFileForm.restore,
  plan(request) {
    const { set, path: file, previous } = request;
    const { variant } = request.options;
    const kept = dataFormOf(previous);
    const form =
      variant && variant !== AS_OPENED
        ? inMode(oneOf(XML_MODES, variant, 'The XML form'), kept)
        : (kept ?? formForValues(set));
    const plan = planFor(set, file, form);
    return form.schema === 'separate' ? withSchemaFile(plan, request) : plan;
  },
};

export const XSD_FORMAT: FileFormat = {
  label: 'DataSet schema',
  extensions: ['xsd'],
  variants: () => [
    { id: 'xsd', label: 'Schema alone', description: 'Tables, columns, keys and relations, with no rows.' },
  ],
  read,
  plan: ({ set, path: file, previous }) =>
    planFor(set, file, previous instanceof XmlFileForm && previous.xml.rows === 'none' ? previous.xml : SCHEMA_ALONE),
};

/** How the opened file held its rows, if it was XML and more than a schema. */
function dataFormOf(previous: FileForm): XmlForm | undefined {
  return previous instanceof XmlFileForm && previous.xml.rows !== 'none' ? previous.xml : undefined;
}

type XmlSavePlan = SavePlan & { readonly form: XmlFileForm };

export function schemaBeside(file: string): string | undefined {
  const stem = file.slice(0, file.length - path.extname(file).length);
  return [`${stem}.xsd`, `${stem}.XSD`].find(
    (candidate) => candidate !== file && path.extname(file).toLowerCase() !== '.xsd' && fs.existsSync(candidate),
  );
}

async function read({ path: file, source, options }: ReadRequest): Promise<OpenedFile> {
  const schemaPath = options.schema ?? schemaBeside(file);
  const bytes =
    schemaPath === undefined ? undefined : await aboutFile('open', schemaPath, () => fs.readFileSync(schemaPath));
  const imported: string[] = [];
  const neighbour = (name: string): Uint8Array | undefined => {
    const own = path.join(path.dirname(options.schema ?? file), name);
    // A link could lead out of the folder.
    if (!fs.lstatSync(own, { throwIfNoEntry: false })?.isFile()) return undefined;
    imported.push(name);
    return fs.readFileSync(own);
  };
  const { dataSet, warnings, form, ...reading } = await readXmlFile(source, {
    neighbour,
    keepsMarkup: true,
    ...(options.schema ? { schema: bytes } : { schemaBeside: bytes }),
  });
  const schemaFile =
    schemaPath && bytes && form.schema === 'separate'
      ? {
          path: schemaPath,
          bytes,
          generated: schemaKey(dataSet),
          hasImports: imported.length > 0,
          unkept: reading.unkeptOfSchema,
        }
      : undefined;
  return { dataSet, warnings, form: new XmlFileForm(form, schemaFile) };
}

function planFor(set: DataSet, file: string, wanted: XmlForm): XmlSavePlan {
  const { form, losses } = fittedForm(set, {
    ...wanted,
    style: { ...wanted.style, text: asWritten(wanted.style.text) },
  });
  const outputs: Output[] = [{ path: file, chunks: (progress) => writeXmlForm(set, form, progress) }];
  return { outputs, losses: [...losses, ...xmlLosses(set, form)], notes: [], form: new XmlFileForm(form) };
}

/** The schema goes beside the data. While it is unchanged, its file is copied byte for byte, or left alone. */
function withSchemaFile(plan: XmlSavePlan, { set, path: file, previous, isInPlace }: SaveRequest): SavePlan {
  const schemaFile = previous instanceof XmlFileForm ? previous.schemaFile : undefined;
  const generated = schemaKey(set);
  const findsImports = !schemaFile?.hasImports || path.resolve(schemaFile.path, '..') === path.resolve(file, '..');
  const isCopied = schemaFile?.generated === generated && findsImports;
  const bytes = isCopied ? schemaFile.bytes : joinBytes(writeXmlSchema(set));
  const target = schemaBeside(file) ?? `${file.slice(0, file.length - path.extname(file).length)}.xsd`;
  const fingerprint = fingerprintOf(target);
  const existing = fingerprint === null ? undefined : fs.readFileSync(target);
  const written = isCopied ? { ...schemaFile, path: target } : { path: target, bytes, generated };
  const form = new XmlFileForm(plan.form.xml, written);
  if (existing?.equals(bytes)) return { ...plan, form };
  const isOwn = isInPlace && schemaFile && isSamePath(schemaFile.path, target);
  // No file has the fingerprint null, so one that is not as it was read counts as changed.
  const known = isOwn && existing?.equals(schemaFile.bytes) ? fingerprint : null;
  const unread = isCopied ? [] : unkeptOfSchema(schemaFile?.unkept);
  return {
    ...plan,
    form,
    losses: [...plan.losses, ...unread.map((what) => ({ kind: 'unread', what }) as const)],
    notes: [`The schema is written to ${path.basename(target)}.`],
    outputs: [{ path: target, chunks: () => [bytes] }, ...plan.outputs],
    ownFiles: isOwn ? [{ path: target, fingerprint: known }] : [],
  };
}

function schemaKey(set: DataSet): string {
  return JSON.stringify(describeSet(set), (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

/** Another form of an opened file still has its comments, and what its schema had no place for. */
function inMode(mode: XmlMode, opened: XmlForm | undefined): XmlForm {
  const { extras, margins, writtenSchema, rootPrefixes, nestedPlaces } = opened ?? {};
  // Without a schema, unknown elements would be read as data.
  const keepsExtras = mode !== 'data' || extras?.items.every(({ kind }) => kind === 'remark');
  return {
    ...formFor(mode),
    margins,
    writtenSchema,
    rootPrefixes,
    nestedPlaces,
    extras: keepsExtras ? extras : undefined,
  };
}

/** Hidden values and error marks need a DiffGram. That would hold old values too, so it is never chosen while there are any. */
function formForValues(set: DataSet): XmlForm {
  const needsDiffGram = !set.hasChanges() && xmlLosses(set, formFor('schema')).length > 0;
  return formFor(needsDiffGram ? 'diffgram' : 'schema');
}

function describeForm({ rows, schema, wrapper, embeddedIn }: XmlForm): string {
  const place = {
    inline: 'with its schema',
    separate: 'with its schema in an .xsd beside it',
    inferred: 'with no schema',
  }[schema];
  return `${rows === 'diffgram' ? 'A DiffGram' : 'Data'} ${place}${wrapper || embeddedIn ? ', in the same envelope' : ''}.`;
}
