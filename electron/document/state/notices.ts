import type { Warnings } from '../../../shared/formats/reading';
import type { DataSet } from '../../../shared/model/data-set';
import type { NearTypeWarning } from '../../../shared/model/schema/column-spelling';
import type { DocumentStatus } from '../../../shared/protocol/messages/document-state';

/** What the window shows above the grids until the user dismisses it, or it no longer holds. */
export class Notices {
  /** What a recovery could not bring back. */
  shortfall: string | undefined;
  private warnings: readonly string[] = [];
  private nearTypes: readonly NearTypeWarning[] = [];
  private holdUntilSave = false;

  /** Replaces the warnings. */
  show({ warnings = [], nearTypeWarnings = [] }: Partial<Warnings>): void {
    this.warnings = warnings;
    this.nearTypes = nearTypeWarnings;
    this.holdUntilSave = false;
  }

  showUntilSave(warning: string): void {
    this.show({ warnings: [warning] });
    this.holdUntilSave = true;
  }

  add(warning: string): void {
    this.warnings = [...this.warnings, warning];
  }

  noteSave(): void {
    if (this.holdUntilSave) this.show({});
  }

  /** The warnings that still hold, and the columns that they offer to convert. */
  current(set: DataSet): Pick<DocumentStatus, 'warnings' | 'nearTypes'> {
    const settled = new Set<string>();
    const nearTypes = this.nearTypes.flatMap(({ warning, tableId, columnId, type }) => {
      const table = set.tables.items.find(({ id }) => id === tableId);
      const column = table?.columns.items.find(({ id }) => id === columnId);
      if (column?.dataType === 'String') return { table: column.table.name, column: column.name, type };
      settled.add(warning);
      return [];
    });
    return { warnings: this.warnings.filter((warning) => !settled.has(warning)), nearTypes };
  }
}
