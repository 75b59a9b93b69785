import { DETACHED } from '../../storage/row-state';
import { requireInstance } from '../../values/arguments';
import { ArgumentError } from '../../values/errors';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import { type ColumnRef, DataRow } from '../data-row';
import type { AnyRow, Input, KnownName, OtherRef, Stated } from '../typed-rows';
import type { DataView } from './data-view';
import { jsonObject } from '../../values/json-value';

/** A row in the version that a view shows. A view always gives the same object for the same row and version. */
export class DataRowView<Row = AnyRow> {
  constructor(
    readonly row: DataRow<Row>,
    readonly rowVersion: 'Current' | 'Original',
    readonly dataView: DataView<Row> = requireInstance(row, DataRow, 'DataRow').table.typed<Row>().defaultView,
  ) {}

  /** Whether the row comes from `addNew` and is not yet in the table. */
  get isNew(): boolean {
    return this.dataView.draft === this.row && this.row.storedState === DETACHED;
  }

  /** Whether the row is being edited. */
  get isEdit(): boolean {
    return this.row.hasVersion('Proposed');
  }

  /** Reads a cell. During an edit, it gives the proposed value. */
  get<K extends KnownName<Row>>(column: K): Row[K];
  get<T extends Value = Value>(column: OtherRef<Row, DataColumn>): Stated<T>;
  get(column: ColumnRef): unknown {
    return this.row.typed().get(column, this.rowVersion === 'Current' ? 'Default' : 'Original');
  }

  set<K extends KnownName<Row>>(column: K, value: Input<Row[K]>): void;
  set(column: OtherRef<Row, DataColumn>, value: Value): void;
  set(column: ColumnRef, value: unknown): void {
    if (!this.dataView.allowEdit && !this.isNew) throw new ArgumentError('The view does not allow edits.');
    if (this.rowVersion === 'Original') throw new ArgumentError('The original version of a row cannot be edited.');
    this.row.typed().set(column, value as Value);
  }

  toJSON(): Record<string, unknown> {
    return jsonObject(this.row.typed().toObject(this.rowVersion === 'Current' ? 'Default' : 'Original'));
  }

  beginEdit(): void {
    this.row.beginEdit();
  }

  /**
   * Ends the edit, and adds a new row to the table. A new row that is refused stays new, to be corrected or cancelled.
   */
  endEdit(): void {
    if (this.isNew) this.dataView.finishDraft(true);
    else this.row.endEdit();
  }

  cancelEdit(): void {
    if (this.isNew) this.dataView.finishDraft(false);
    else this.row.cancelEdit();
  }

  delete(): void {
    if (this.isNew) return this.cancelEdit();
    if (!this.dataView.allowDelete) throw new ArgumentError('The view does not allow deleting.');
    this.row.delete();
  }

  /** A view of the row's children in a relation. A row that is added to that view gets this row's key. */
  createChildView<Child = AnyRow>(relation: DataRelation | string): DataView<Stated<Child>> {
    return this.dataView.childView(this.row.typed(), relation);
  }
}
