import type { DataSet } from '../../model/data-set';
import { DataTable } from '../../model/data-table';
import { BYTES } from '../../values/types/bytes';
import { FileForm } from '../file-form';
import { type Extra, type XmlExtras } from './extras';
import type { TextForm } from '../text/encodings';
import type { XmlForm } from './xml-form';
import { unkeptXml, withoutExtras } from './xml-losses';

/** A separate schema file as it was read. */
export interface SchemaFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What Rowhouse would have written for the schema at that time. */
  readonly generated: string;
  readonly hasImports?: boolean;
  /** What the file has that a schema written by Rowhouse would not. */
  readonly unkept?: readonly string[];
}

/** The positions of a table and its columns in a set. -1 stands for one that has been removed. */
interface Positions {
  readonly table: number;
  readonly columns: readonly number[];
}

export interface StoredXmlForm {
  readonly xml?: XmlForm;
  readonly xmlExtras?: readonly Extra[];
  /** Where the tables that the extras refer to now stand. Without this, they stand as they were read. */
  readonly xmlExtraPositions?: readonly Positions[];
  /** The schema's bytes are Base64. */
  readonly schemaFile?: Omit<SchemaFile, 'bytes'> & { readonly bytes: string };
}

export class XmlFileForm extends FileForm {
  constructor(
    readonly xml: XmlForm,
    readonly schemaFile?: SchemaFile,
  ) {
    super();
  }

  static restore({ xml, xmlExtras, xmlExtraPositions, schemaFile }: StoredXmlForm, set: DataSet): FileForm | undefined {
    if (!xml) return undefined;
    const extras = xmlExtras &&
      xmlExtraPositions && { items: xmlExtras, tables: xmlExtraPositions.map((positions) => tableAt(positions, set)) };
    return new XmlFileForm({ ...xml, extras }, schemaFile && { ...schemaFile, bytes: BYTES.parse(schemaFile.bytes) });
  }

  override get extension(): string {
    return this.xml.rows === 'none' ? 'xsd' : 'xml';
  }

  override get keepsChanges(): boolean {
    return this.xml.rows === 'diffgram';
  }

  override get keepsProperties(): boolean {
    return !this.isUntyped;
  }

  override get isUntyped(): boolean {
    return this.xml.schema === 'inferred';
  }

  override get text(): TextForm {
    return this.xml.style.text;
  }

  override get schemaBytes(): Uint8Array | undefined {
    return this.schemaFile?.bytes;
  }

  override lossesIn(next: FileForm): string[] {
    return unkeptXml(this.xml, next instanceof XmlFileForm ? next.xml : undefined);
  }

  override forOtherSet(): FileForm {
    return new XmlFileForm(withoutExtras(this.xml), this.schemaFile);
  }

  override withSurroundingsOf(other: FileForm): FileForm {
    if (!(other instanceof XmlFileForm)) return this;
    return new XmlFileForm({ ...this.xml, margins: other.xml.margins, extras: other.xml.extras }, this.schemaFile);
  }

  override stored(set: DataSet): StoredXmlForm {
    const { xml, schemaFile } = this;
    return {
      xml: { ...xml, extras: undefined },
      xmlExtras: xml.extras?.items,
      xmlExtraPositions: xml.extras?.tables.map(({ table, columns }) => ({
        table: set.tables.indexOf(table),
        columns: columns.map((column) => table.columns.indexOf(column)),
      })),
      schemaFile: schemaFile && { ...schemaFile, bytes: BYTES.format(schemaFile.bytes) },
    };
  }
}

/** A table or column that has been removed is stood in for by one that is in no set, and so is never written. */
function tableAt(positions: Positions, set: DataSet): XmlExtras['tables'][number] {
  const removed = new DataTable();
  const table = set.tables.items[positions.table] ?? removed;
  const present = table === removed ? [] : table.columns.items;
  const columns = positions.columns.map((position, at) => present[position] ?? removed.columns.add(`Removed${at}`));
  return { table, columns };
}
