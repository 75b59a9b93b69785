import type { DataTable } from '../../model/data-table';
import type { TypeName } from '../../values/value-type';
import { spellingOf } from '../../values/reading/stored-spelling';
import type { CsvForm } from './csv-form';
import type { CsvLayout } from './read/layout';
import type { ColumnPlan, CsvPlan } from './read/plan';

// What was found out about a CSV file or a sheet, as plain data. Recovery logs hold these, so they may only gain optional members.

export interface StoredPlan extends Omit<CsvPlan, 'columns'> {
  readonly columns: readonly (Omit<ColumnPlan, 'spelling'> & { readonly type: TypeName; readonly manner: string })[];
}

/** All that it takes to read the same rows again with no detection. */
export interface CsvResolution {
  readonly encoding: string;
  readonly strayLines?: readonly number[];
  readonly layout: CsvLayout;
  readonly plan: StoredPlan;
}

export interface StoredCsvForm extends Omit<CsvForm, 'plan' | 'columns' | 'lines' | 'gaps'> {
  readonly plan: StoredPlan;
  readonly lines: readonly (readonly [number, string])[];
  readonly gaps: readonly (readonly [number, string])[];
}

export function storedPlan(plan: CsvPlan): StoredPlan {
  const columns = plan.columns.map(({ spelling: { type, manner }, ...rest }) => ({ ...rest, type: type.name, manner }));
  return { ...plan, columns };
}

export function restoredPlan(plan: StoredPlan): CsvPlan {
  const columns = plan.columns.map(({ type, manner, ...rest }) => ({ ...rest, spelling: spellingOf(type, manner) }));
  return { ...plan, columns };
}

export function storedCsvForm({ plan, columns: _columns, lines, gaps, ...rest }: CsvForm): StoredCsvForm {
  return { ...rest, plan: storedPlan(plan), lines: [...lines], gaps: [...gaps] };
}

/** @param table As it was read, before any change. */
export function restoredCsvForm(form: StoredCsvForm, table: DataTable): CsvForm {
  let next = 0;
  return {
    ...form,
    plan: restoredPlan(form.plan),
    columns: form.plan.columns.map(({ include }) => (include ? table.columns.get(next++) : undefined)),
    lines: new Map(form.lines),
    gaps: new Map(form.gaps),
  };
}
