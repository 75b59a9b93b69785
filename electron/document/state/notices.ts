import type { DataSet } from '../../../shared/model/data-set';
import { codeOfWarning } from '../../../shared/model/warning-codes';
import type { DocumentStatus } from '../../../shared/protocol/messages/document-state';

/** What the window shows above the grids until the user dismisses it, or it no longer holds. */
export class Notices {
  /** What a recovery could not bring back. */
  shortfall: string | undefined;
  private warnings: readonly string[] = [];
  private holdUntilSave = false;

  /** Replaces the warnings. */
  show(warnings: readonly string[]): void {
    this.warnings = warnings;
    this.holdUntilSave = false;
  }

  showUntilSave(warning: string): void {
    this.show([warning]);
    this.holdUntilSave = true;
  }

  add(warning: string): void {
    this.warnings = [...this.warnings, warning];
  }

  noteSave(): void {
    if (this.holdUntilSave) this.show([]);
  }

  /** The warnings that still hold, and the columns that they offer to convert. */
  current(set: DataSet): Pick<DocumentStatus, 'warnings' | 'nearTypes'> {
    const warnings: string[] = [];
    const nearTypes: DocumentStatus['nearTypes'][number][] = [];
    for (const warning of this.warnings) {
      const code = codeOfWarning(set, warning);
      // The banner about constraints says the same, and stays true as rows are mended.
      if (code?.kind === 'constraintsOff') continue;
      if (code?.kind === 'nearType') {
        const { column, type } = code;
        const isStillText = column.dataType === 'String' && column.ordinal >= 0 && column.table.dataSet === set;
        if (!isStillText) continue;
        nearTypes.push({ table: column.table.name, column: column.name, type });
      }
      warnings.push(warning);
    }
    return { warnings, nearTypes };
  }
}
