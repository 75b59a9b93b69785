import { listedInFull } from '../losses';

/** What a workbook can have that its tables do not, in the order in which it is named. */
const FEATURES = [
  'formulas',
  'pivot tables',
  'charts',
  'pictures',
  'comments',
  'macros',
  'links',
  'validation rules',
  'conditional formats',
  'hiding of rows',
  'titles, notes and totals around the tables',
] as const;
export type WorkbookFeature = (typeof FEATURES)[number];

/** What a copy of a workbook's tables lacks, as phrases. */
export function unreadOfWorkbook(features: readonly WorkbookFeature[], skippedSheets: readonly string[]): string[] {
  const present = FEATURES.filter((feature) => features.includes(feature));
  const results = present.includes('formulas') ? " (the formulas' last results are kept)" : '';
  const sheets = skippedSheets.length > 1 ? 'sheets' : 'sheet';
  return [
    ...(present.length > 0 ? [`the workbook's ${listedInFull(present)}${results}`] : []),
    ...(skippedSheets.length > 0 ? [`the ${sheets} ${listedInFull(skippedSheets)}`] : []),
  ];
}
