import type { DataSet } from '../../model/data-set';
import type { TypeName } from '../../values/value-type';
import { spellingOf } from '../../values/reading/stored-spelling';
import type { CsvForm } from './csv-form';
import type { ColumnPlan, TablePlan } from '../tabular/plan';
import type { Sum, Total } from '../tabular/total-row';

// A CSV file's form as JSON.

interface StoredPlan extends Omit<TablePlan, 'columns'> {
  readonly columns: readonly (Omit<ColumnPlan, 'spelling'> & { readonly type: TypeName; readonly notation: string })[];
}

interface StoredSum extends Omit<Sum, 'spelling'> {
  readonly spelling: { readonly type: { readonly name: TypeName }; readonly notation: string };
}

export interface StoredCsvForm extends Omit<CsvForm, 'plan' | 'columns' | 'lines' | 'gaps' | 'total'> {
  /** Where the table and each field's column now stand, with -1 for what is not there. */
  readonly positions: { readonly table: number; readonly columns: readonly number[] };
  readonly total?: Omit<Total, 'sums'> & { readonly sums: readonly StoredSum[] };
  readonly plan: StoredPlan;
  readonly lines: TextsByRow;
  readonly gaps: TextsByRow;
}

/** Two lists, since a pair for each of a million lines would hold up an edit. */
interface TextsByRow {
  readonly rows: readonly number[];
  readonly texts: readonly string[];
}

function storedPlan(plan: TablePlan): StoredPlan {
  const columns = plan.columns.map(({ spelling: { type, notation }, ...rest }) => ({
    ...rest,
    type: type.name,
    notation,
  }));
  return { ...plan, columns };
}

function restoredPlan(plan: StoredPlan): TablePlan {
  const columns = plan.columns.map(({ type, notation, ...rest }) => ({
    ...rest,
    spelling: spellingOf(type, notation),
  }));
  return { ...plan, columns };
}

export function storedCsvForm({ plan, columns, lines, gaps, total, ...rest }: CsvForm, set: DataSet): StoredCsvForm {
  const positions = {
    table: set.tables.items.findIndex((table) => columns.some((column) => column?.table === table)),
    columns: columns.map((column) => column?.ordinal ?? -1),
  };
  return {
    ...rest,
    positions,
    plan: storedPlan(plan),
    lines: storedTexts(lines),
    gaps: storedTexts(gaps),
    total: total && { ...total, sums: total.sums.map(storedSum) },
  };
}

export function restoredCsvForm({ positions, total, ...form }: StoredCsvForm, set: DataSet): CsvForm {
  const present = set.tables.items[positions.table]?.columns.items ?? [];
  return {
    ...form,
    plan: restoredPlan(form.plan),
    columns: positions.columns.map((ordinal) => present[ordinal]),
    lines: restoredTexts(form.lines),
    gaps: restoredTexts(form.gaps),
    total: total && { ...total, sums: total.sums.map(restoredSum) },
  };
}

function storedTexts(byRow: ReadonlyMap<number, string>): TextsByRow {
  return { rows: [...byRow.keys()], texts: [...byRow.values()] };
}

function restoredTexts({ rows, texts }: TextsByRow): Map<number, string> {
  return new Map(rows.map((row, at) => [row, texts[at]]));
}

function storedSum({ spelling, ...sum }: Sum): StoredSum {
  return { ...sum, spelling: { type: { name: spelling.type.name }, notation: spelling.notation } };
}

function restoredSum({ spelling, ...sum }: StoredSum): Sum {
  return { ...sum, spelling: spellingOf(spelling.type.name, spelling.notation) };
}
