import type { DataSet } from '../../model/data-set';
import type { TypeName } from '../../values/value-type';
import { spellingOf } from '../../values/reading/stored-spelling';
import type { CsvForm } from './csv-form';
import type { CsvLayout } from './read/layout';
import type { ColumnPlan, TablePlan } from '../tabular/plan';
import type { Sum, Total } from '../tabular/total-row';

// What was found out about a CSV file or a sheet, as plain data. Recovery logs hold these, so they may only gain optional members.

export interface StoredPlan extends Omit<TablePlan, 'columns'> {
  readonly columns: readonly (Omit<ColumnPlan, 'spelling'> & { readonly type: TypeName; readonly manner: string })[];
}

/** All that it takes to read the same rows again with no detection. */
export interface CsvResolution {
  readonly encoding: string;
  readonly strayLines?: readonly number[];
  readonly layout: CsvLayout;
  readonly plan: StoredPlan;
}

interface StoredSum extends Omit<Sum, 'spelling'> {
  readonly spelling: { readonly type: { readonly name: TypeName }; readonly manner: string };
}

export interface StoredCsvForm extends Omit<CsvForm, 'plan' | 'columns' | 'lines' | 'gaps' | 'total'> {
  /**
   * Where the table and each field's column now stand, with -1 for what is not there.
   * Without this, the table is the first, and its columns stand as they were read.
   */
  readonly positions?: { readonly table: number; readonly columns: readonly number[] };
  /** Only in forms of 0.2.0, where it means what `twinLines` does. */
  readonly twins?: unknown;
  readonly total?: Omit<Total, 'sums'> & { readonly sums: readonly StoredSum[] };
  readonly plan: StoredPlan;
  readonly lines: readonly (readonly [number, string])[];
  readonly gaps: readonly (readonly [number, string])[];
}

export function storedPlan(plan: TablePlan): StoredPlan {
  const columns = plan.columns.map(({ spelling: { type, manner }, ...rest }) => ({ ...rest, type: type.name, manner }));
  return { ...plan, columns };
}

export function restoredPlan(plan: StoredPlan): TablePlan {
  const columns = plan.columns.map(({ type, manner, ...rest }) => ({ ...rest, spelling: spellingOf(type, manner) }));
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
    lines: [...lines],
    gaps: [...gaps],
    total: total && { ...total, sums: total.sums.map(storedSum) },
  };
}

export function restoredCsvForm({ positions, total, twins, ...form }: StoredCsvForm, set: DataSet): CsvForm {
  const present = set.tables.items[positions?.table ?? 0]?.columns.items ?? [];
  const included = form.plan.columns.filter(({ include }) => include);
  const ordinals = positions?.columns ?? form.plan.columns.map((column) => included.indexOf(column));
  return {
    ...form,
    text: twins ? { ...form.text, twinLines: [] } : form.text,
    plan: restoredPlan(form.plan),
    columns: ordinals.map((ordinal) => present[ordinal]),
    lines: new Map(form.lines),
    gaps: new Map(form.gaps),
    total: total && { ...total, sums: total.sums.map(restoredSum) },
  };
}

function storedSum({ spelling, ...sum }: Sum): StoredSum {
  return { ...sum, spelling: { type: { name: spelling.type.name }, manner: spelling.manner } };
}

function restoredSum({ spelling, ...sum }: StoredSum): Sum {
  return { ...sum, spelling: spellingOf(spelling.type.name, spelling.manner) };
}
