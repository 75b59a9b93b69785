import type { Move } from '../storage/ordering/row-order';
import type { TypeName } from '../values/value-type';
import type { Cells } from './cells';
import type { ColumnDesign, ConstraintDesign, RelationDesign, SetDesign, TableDesign } from './design';

// What a step did to a data set, as plain data. `table` and `column` are ids, and `rows` are row ids in ascending order.
// Computed values are not among the effects, since they follow from the others.
// Recovery logs hold effects, so a change to these types needs a new version of the log.

export type Effect = DesignEffect | RowEffect;

export type DesignEffect =
  | ({ readonly kind: 'dataSetUpdated' } & Change<SetDesign>)
  | ({ readonly kind: 'tableAdded' | 'tableRemoved' } & Listed<TableDesign>)
  | ({ readonly kind: 'tableRenamed'; readonly table: number } & Change<string>)
  | ({ readonly kind: 'tableUpdated'; readonly table: number } & Change<Settings<TableDesign>>)
  | ({ readonly kind: 'tablesReordered' } & Change<readonly number[]>)
  | ({ readonly kind: 'columnAdded' | 'columnRemoved'; readonly table: number } & Listed<ColumnDesign>)
  | ({ readonly kind: 'columnRenamed' } & InColumn & Change<string>)
  /** A column that gets another type, or that starts or stops being computed, is empty before and after. */
  | ({ readonly kind: 'columnUpdated' } & InColumn & Change<Settings<ColumnDesign>>)
  | ({ readonly kind: 'columnsReordered'; readonly table: number } & Change<readonly number[]>)
  | ({ readonly kind: 'constraintAdded' | 'constraintRemoved'; readonly table: number } & Listed<ConstraintDesign>)
  | ({ readonly kind: 'relationAdded' | 'relationRemoved' } & Listed<RelationDesign>);

export type RowEffect =
  | RowsEffect
  | CellsUpdated
  /** A deleted row stays in its table until that is accepted, so deleting is a change of state. */
  | ({ readonly kind: 'rowStatesUpdated' } & InRows & Change<Uint8Array>)
  | ({ readonly kind: 'rowErrorsUpdated' } & InRows & Change<readonly StoredErrors[]>)
  | { readonly kind: 'rowsMoved'; readonly table: number; readonly moves: readonly Move[] }
  /** The next automatic number. */
  | ({ readonly kind: 'counterMoved' } & InColumn & Change<string>);

export interface RowsEffect extends InRows {
  readonly kind: 'rowsAdded' | 'rowsRemoved';
  readonly states: Uint8Array;
  /** One for each column that is not computed. */
  readonly columns: readonly { readonly column: number; readonly type: TypeName; readonly cells: Cells }[];
}

export interface CellsUpdated extends InRows, InColumn, Change<Cells> {
  readonly kind: 'cellsUpdated';
  readonly type: TypeName;
}

/** A row's error texts, by the id of the column. Null stands for the row as a whole. */
export type StoredErrors = readonly (readonly [column: number | null, text: string])[];

export type Settings<Design> = Omit<Design, 'id' | 'name'>;

interface Change<T> {
  readonly before: T;
  readonly after: T;
}

/** An item that comes or goes, and its position in its list. A table or column that comes or goes is empty. */
interface Listed<Design> {
  readonly design: Design;
  readonly position: number;
}

interface InColumn {
  readonly table: number;
  readonly column: number;
}

interface InRows {
  readonly table: number;
  readonly rows: Int32Array;
}

export function isRowEffect(effect: Effect): effect is RowEffect {
  return 'rows' in effect || effect.kind === 'rowsMoved' || effect.kind === 'counterMoved';
}
