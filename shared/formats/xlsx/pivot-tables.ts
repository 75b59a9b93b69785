import type { SheetEntry } from '../sheets/workbook';
import type { Source } from '../source';
import { attributeOf } from '../xml/syntax/tags';
import { elementsOf } from '../xml/syntax/tree';
import { Package } from './package';
import type { Unpacker } from './zip';

/** Whether a sheet of the workbook in `source` has a pivot table. Only xlsx, whose sheets are parts of an archive, says. */
export async function hasPivotTable(source: Source, sheet: SheetEntry, unpacker?: Unpacker): Promise<boolean> {
  if (!('part' in sheet) || typeof sheet.part !== 'string') return false;
  const archive = await Package.open(source, unpacker);
  const relations = await archive.tree(sheet.part.replace(/[^/]+$/, '_rels/$&.rels'));
  return !!relations && elementsOf(relations).some((one) => attributeOf(one, 'Type')?.endsWith('/pivotTable'));
}
