import { CsvFileForm } from '../../../../formats/csv/csv-file-form';
import type { FileForm } from '../../../../formats/file-form';
import { XmlFileForm } from '../../../../formats/xml/xml-file-form';
import type { Referee } from '../conflicts';
import type { TableMerge } from '../table-merge';
import { eachVersion, type Three } from '../versions';
import { mergeCsvLines } from './csv-lines';
import { mergeXmlExtras } from './xml-extras';

/**
 * My form with their changes to what lies around the tables: titles, units, notes and comments.
 * It is called once the tables have been merged. Only files of one format have surroundings in common.
 */
export function mergeSurroundings(forms: Three<FileForm>, merges: readonly TableMerge[], referee: Referee): FileForm {
  return mergedXml(forms, merges, referee) ?? mergedCsv(forms, merges, referee) ?? forms.mine;
}

function mergedXml(forms: Three<FileForm>, merges: readonly TableMerge[], referee: Referee): FileForm | undefined {
  const { base, mine, theirs } = eachVersion((version) =>
    forms[version] instanceof XmlFileForm ? forms[version].xml : undefined,
  );
  if (!mine || !theirs) return undefined;
  return forms.mine.withSurroundingsOf(new XmlFileForm(mergeXmlExtras({ base, mine, theirs }, merges, referee)));
}

function mergedCsv(forms: Three<FileForm>, merges: readonly TableMerge[], referee: Referee): FileForm | undefined {
  const { base, mine, theirs } = eachVersion((version) =>
    forms[version] instanceof CsvFileForm ? forms[version].csv : undefined,
  );
  const merge = merges.find(({ table }) => mine?.columns.some((column) => column?.table === table));
  if (!mine || !theirs || !merge?.tables.theirs) return undefined;
  return forms.mine.withSurroundingsOf(new CsvFileForm(mergeCsvLines({ base, mine, theirs }, merge, referee)));
}
