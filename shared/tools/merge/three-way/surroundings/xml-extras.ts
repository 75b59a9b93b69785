import type { Extra, RowPlace, XmlExtras } from '../../../../formats/xml/extras';
import type { XmlForm } from '../../../../formats/xml/xml-form';
import type { DataTable } from '../../../../model/data-table';
import { appendTo } from '../../../../storage/lists';
import { NO_ROW } from '../../../../operations/parts/result-table';
import type { Referee } from '../conflicts';
import type { TableMerge } from '../table-merge';
import { eachVersion, type Three } from '../versions';
import { rowsTakingTheirs, takesTheirText } from './texts';

interface Forms extends Three<XmlForm | undefined> {
  readonly mine: XmlForm;
}

/**
 * A version's extras, by the row that each stands in or before. Extras at the end of the file have no table, and row 0.
 */
type ByRow = Map<DataTable | undefined, Map<number, Extra[]>>;

/** Merges the comments of an XML file, and what its schema has no place for, row by row. */
export function mergeXmlExtras(forms: Forms, merges: readonly TableMerge[], referee: Referee): XmlForm {
  const takes = (subject: string, texts: Three<string>): boolean =>
    takesTheirText({ table: '', subject, texts }, referee);
  const around = eachVersion((version) => Object.values(forms[version]?.margins ?? {}).join('\n'));
  const margins = takes('the comments around the data', around) ? forms.theirs?.margins : forms.mine.margins;
  if (!forms.base?.extras && !forms.theirs?.extras) return { ...forms.mine, margins };

  const byRow = eachVersion((version) => extrasByRow(forms[version]?.extras));
  const itemsAt = (version: keyof Forms, table: DataTable | null | undefined, row: number): Extra[] =>
    (table === null ? undefined : byRow[version].get(table)?.get(row)) ?? [];
  const dropped = new Set<Extra>();
  const taken: Extra[] = [];
  const take = (mine: readonly Extra[], theirs: readonly Extra[]): void => {
    for (const extra of mine) dropped.add(extra);
    for (const extra of theirs) taken.push(extra);
  };
  for (const merge of merges.filter(({ tables }) => tables.theirs)) {
    const textAt = (version: keyof Forms, row: number): string => textOf(itemsAt(version, merge.tables[version], row));
    for (const rows of rowsTakingTheirs(merge, 'the comments and unknown content of', textAt, referee))
      take(itemsAt('mine', merge.table, rows.mine), itemsAt('theirs', merge.tables.theirs, rows.theirs));
  }
  const last = eachVersion((version) => itemsAt(version, undefined, 0));
  const lastTexts = eachVersion((version) => textOf(last[version]));
  if (takes('the comments and unknown content after the rows', lastTexts)) take(last.mine, last.theirs);

  const remaining = forms.mine.extras?.items.filter((extra) => !dropped.has(extra)) ?? [];
  // Their extras get table numbers after mine, which refer to my tables and columns.
  const myTables = forms.mine.extras?.tables ?? [];
  const theirs = renumbered(taken, forms.theirs?.extras?.tables ?? [], merges, myTables.length);
  return {
    ...forms.mine,
    margins,
    extras: { items: [...remaining, ...theirs.items], tables: [...myTables, ...theirs.tables] },
  };
}

function textOf(extras: readonly Extra[]): string {
  return extras.map(({ markup }) => markup).join('\n');
}

function extrasByRow({ items, tables }: XmlExtras = { items: [], tables: [] }): ByRow {
  const byRow: ByRow = new Map();
  for (const extra of items) {
    const place = extra.inside ?? extra.beforeRow;
    const table = place && tables[place.table].table;
    const rows = byRow.get(table) ?? new Map<number, Extra[]>();
    appendTo(rows, place?.row ?? 0, extra);
    byRow.set(table, rows);
  }
  return byRow;
}

/** Their extras as they stand in my tables, which are numbered from `first`. */
function renumbered(
  items: readonly Extra[],
  tables: XmlExtras['tables'],
  merges: readonly TableMerge[],
  first: number,
): XmlExtras {
  const mergeOf = tables.map(({ table }) => merges.find((merge) => merge.tables.theirs === table));
  const myRows = mergeOf.map((merge) => new Map(merge?.matches.map((match) => [match.theirs, merge.rowOf(match)])));
  const placeOf = (place: RowPlace | undefined): RowPlace | undefined => {
    const row = place && myRows[place.table].get(place.row);
    return place && row !== undefined && row !== NO_ROW ? { table: first + place.table, row } : undefined;
  };
  return {
    items: items
      .filter(({ inside }) => !inside || placeOf(inside))
      .map((extra) => ({ ...extra, inside: placeOf(extra.inside), beforeRow: placeOf(extra.beforeRow) })),
    tables: tables.map(({ table, columns }, at) => {
      const mine = mergeOf[at]?.table ?? table;
      return { table: mine, columns: columns.map((column) => mine.columns.tryGet(column.name) ?? column) };
    }),
  };
}
