import type { CsvForm } from '../../../../formats/csv/csv-form';
import type { XmlForm } from '../../../../formats/xml/xml-form';
import type { Referee } from '../conflicts';
import type { TableMerge } from '../table-merge';
import type { Three } from '../versions';
import { mergeCsvLines } from './csv-lines';
import { mergeXmlExtras } from './xml-extras';

/** The part of a file's form that holds what lies around its tables: titles, units, notes and comments. */
export interface Surroundings {
  readonly csv?: CsvForm;
  readonly xml?: XmlForm;
}

/** A form with the surroundings of another. It keeps its own format, since a file may have been saved as another since. */
export function withSurroundings<Form extends Surroundings>(form: Form, { csv, xml }: Surroundings): Form {
  return {
    ...form,
    csv: form.csv && (csv ?? form.csv),
    xml: form.xml && xml ? { ...form.xml, margins: xml.margins, extras: xml.extras } : form.xml,
  };
}

/** My form with their changes to the surroundings, once the tables have been merged. Only files of one format have any in common. */
export function mergeSurroundings(
  { base, mine, theirs }: Three<Surroundings>,
  merges: readonly TableMerge[],
  referee: Referee,
): Surroundings {
  if (mine.xml && theirs.xml)
    return { ...mine, xml: mergeXmlExtras({ base: base.xml, mine: mine.xml, theirs: theirs.xml }, merges, referee) };
  const merge = merges.find(({ table }) => mine.csv?.columns.some((column) => column?.table === table));
  if (mine.csv && theirs.csv && merge?.tables.theirs)
    return { ...mine, csv: mergeCsvLines({ base: base.csv, mine: mine.csv, theirs: theirs.csv }, merge, referee) };
  return mine;
}
