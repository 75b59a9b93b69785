import type { DataSet } from '../../model/data-set';
import { FileForm } from '../file-form';
import type { TextForm } from '../text/encodings';
import type { CsvForm } from './csv-form';
import type { CsvWriteOptions } from './options';
import { restoredCsvForm, type StoredCsvForm, storedCsvForm } from './stored-csv';
import { unkeptCsv } from './write/csv-losses';

/** What the user chose when saving as CSV. */
export type CsvChoices = Pick<CsvWriteOptions, 'separator' | 'byteOrderMark'>;

export interface StoredCsvFileForm {
  readonly csv?: StoredCsvForm;
  readonly csvChoices?: CsvChoices;
}

export class CsvFileForm extends FileForm {
  /** @param csv How the file was written. Missing if the table was not read from CSV, or is saved with another separator. */
  constructor(
    readonly csv: CsvForm | undefined,
    readonly choices?: CsvChoices,
  ) {
    super();
  }

  static restore({ csv, csvChoices }: StoredCsvFileForm, set: DataSet): FileForm | undefined {
    return csv || csvChoices ? new CsvFileForm(csv && restoredCsvForm(csv, set), csvChoices) : undefined;
  }

  override get extension(): string {
    return 'csv';
  }

  override get keepsFormulaText(): boolean {
    return this.csv !== undefined;
  }

  override get text(): TextForm | undefined {
    return this.csv?.text;
  }

  override lossesIn(next: FileForm): string[] {
    return this.csv ? unkeptCsv(this.csv, next instanceof CsvFileForm ? next.csv : undefined) : [];
  }

  override forOtherSet(): FileForm {
    return new CsvFileForm(undefined, this.choices ?? {});
  }

  override withSurroundingsOf(other: FileForm): FileForm {
    if (!this.csv || !(other instanceof CsvFileForm) || !other.csv) return this;
    return new CsvFileForm({ ...other.csv, text: this.csv.text }, this.choices);
  }

  override stored(set: DataSet): StoredCsvFileForm {
    return { csv: this.csv && storedCsvForm(this.csv, set), csvChoices: this.choices };
  }
}
