import { restoredCsvForm, type StoredCsvForm, storedCsvForm } from '../../shared/formats/csv/stored-csv';
import { restoreShapes, type StoredShapes, storedShapes } from '../../shared/formats/json/row-shapes';
import { type Extra, extrasOf } from '../../shared/formats/xml/extras';
import type { DataSet } from '../../shared/model/data-set';
import type { FileForm } from './file-format';

/** A file's form as plain data. Recovery logs hold it, so it may only gain optional members. */
export interface StoredForm extends Pick<FileForm, 'xml' | 'json' | 'jsonSpacing'> {
  /** Its bytes are Base64. */
  readonly schemaFile?: { readonly path: string; readonly bytes: string; readonly generated: string };
  readonly xmlExtras?: readonly Extra[];
  readonly csv?: StoredCsvForm;
  /** By the position of the table. */
  readonly shapes?: readonly (StoredShapes | null)[];
}

/** @param set As it was read, so that its rows' ids are their positions. */
export function storedForm({ xml, json, jsonSpacing, csv, schemaFile }: FileForm, set: DataSet): StoredForm {
  return {
    xml: xml && { ...xml, extras: undefined },
    xmlExtras: xml?.extras?.items,
    json,
    jsonSpacing,
    schemaFile: schemaFile && { ...schemaFile, bytes: Buffer.from(schemaFile.bytes).toString('base64') },
    csv: csv && storedCsvForm(csv),
    shapes: json && set.tables.items.map(storedShapes),
  };
}

export function restoredForm(
  { xml, xmlExtras, json, jsonSpacing, csv, schemaFile, shapes }: StoredForm,
  set: DataSet,
): FileForm {
  shapes?.forEach((stored, at) => stored && restoreShapes(set.tables.get(at), stored));
  return {
    xml: xml && { ...xml, extras: extrasOf(set, xmlExtras) },
    json,
    jsonSpacing,
    schemaFile: schemaFile && { ...schemaFile, bytes: Buffer.from(schemaFile.bytes, 'base64') },
    csv: csv && restoredCsvForm(csv, set.tables.get(0)),
  };
}
