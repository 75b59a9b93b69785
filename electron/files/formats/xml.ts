import fs from 'node:fs';
import path from 'node:path';
import { joinBytes } from '../../../shared/formats/source';
import { readXmlFile } from '../../../shared/formats/xml/read/read-xml';
import { formFor, SCHEMA_ALONE, writeXmlForm, writeXmlSchema } from '../../../shared/formats/xml/write/write-xml';
import { XML_MODES, type XmlForm } from '../../../shared/formats/xml/xml-form';
import { xmlLosses } from '../../../shared/formats/xml/xml-losses';
import type { DataSet } from '../../../shared/model/data-set';
import type { Variant } from '../../../shared/messages/saving';
import { oneOf } from '../../../shared/model/options';
import { describeSet } from '../../../shared/model/transfer/description';
import { aboutFile } from '../file-errors';
import {
  AS_OPENED,
  type FileForm,
  type FileFormat,
  type OpenedFile,
  type Output,
  type ReadRequest,
  type SavePlan,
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
  variants: ({ xml }) =>
    xml && xml.rows !== 'none'
      ? [{ id: AS_OPENED, label: 'As it was opened', description: describeForm(xml) }, ...VARIANTS]
      : VARIANTS,
  read,
  plan({ set, path: file, previous, options: { variant } }) {
    const kept = previous.xml?.rows === 'none' ? undefined : previous.xml;
    const form =
      variant && variant !== AS_OPENED ? formFor(oneOf(XML_MODES, variant, 'The XML form')) : (kept ?? leastLossy(set));
    const plan = planFor(set, file, form);
    return form.schema === 'separate' ? withSchemaFile(plan, set, file, previous) : plan;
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
    planFor(set, file, previous.xml?.rows === 'none' ? previous.xml : SCHEMA_ALONE),
};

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
  const { dataSet, warnings, form } = await readXmlFile(source, {
    neighbour,
    ...(options.schema ? { schema: bytes } : { schemaBeside: bytes }),
  });
  const schemaFile =
    schemaPath && bytes && form.schema === 'separate'
      ? { path: schemaPath, bytes, generated: schemaKey(dataSet), hasImports: imported.length > 0 }
      : undefined;
  return { dataSet, warnings, form: { xml: form, schemaFile }, usedOtherFiles: imported.length > 0 };
}

function planFor(set: DataSet, file: string, form: XmlForm): SavePlan {
  const outputs: Output[] = [{ path: file, chunks: (progress) => writeXmlForm(set, form, progress) }];
  return { outputs, losses: xmlLosses(set, form), notes: [], form: { xml: form } };
}

/** The schema goes beside the data. While it is unchanged, its file is copied byte for byte, or left alone. */
function withSchemaFile(plan: SavePlan, set: DataSet, file: string, { schemaFile }: FileForm): SavePlan {
  const generated = schemaKey(set);
  const findsImports = !schemaFile?.hasImports || path.resolve(schemaFile.path, '..') === path.resolve(file, '..');
  const isCopied = schemaFile?.generated === generated && findsImports;
  const bytes = isCopied ? schemaFile.bytes : joinBytes(writeXmlSchema(set));
  const target = schemaBeside(file) ?? `${file.slice(0, file.length - path.extname(file).length)}.xsd`;
  const existing = fs.existsSync(target) ? fs.readFileSync(target) : undefined;
  const form = {
    ...plan.form,
    schemaFile: { path: target, bytes, generated, hasImports: isCopied && schemaFile.hasImports },
  };
  if (existing?.equals(bytes)) return { ...plan, form };
  const isOwn = existing !== undefined && schemaFile !== undefined && existing.equals(schemaFile.bytes);
  const keepsBackup = existing !== undefined && !isOwn;
  const name = path.basename(target);
  const note = keepsBackup
    ? `The schema replaces ${name}, which is kept as ${name}.bak.`
    : `The schema is written to ${name}.`;
  return {
    ...plan,
    form,
    notes: [note],
    outputs: [{ path: target, keepsBackup, chunks: () => [bytes] }, ...plan.outputs],
  };
}

function schemaKey(set: DataSet): string {
  return JSON.stringify(describeSet(set), (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

function leastLossy(set: DataSet): XmlForm {
  return xmlLosses(set, formFor('schema')).length > 0 ? formFor('diffgram') : formFor('schema');
}

function describeForm({ rows, schema, wrapper, embeddedIn }: XmlForm): string {
  const place = {
    inline: 'with its schema',
    separate: 'with its schema in an .xsd beside it',
    inferred: 'with no schema',
  }[schema];
  return `${rows === 'diffgram' ? 'A DiffGram' : 'Data'} ${place}${wrapper || embeddedIn ? ', in the same envelope' : ''}.`;
}
