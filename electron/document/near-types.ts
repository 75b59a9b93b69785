import type { DocumentStatus } from '../../shared/protocol/messages/document-state';
import type { DataColumn } from '../../shared/model/data-column';
import type { DataSet } from '../../shared/model/data-set';
import { isNearTypeText, nearTypeFor } from '../../shared/model/schema/column-spelling';
import type { TypeName } from '../../shared/values/value-type';

const FOUND = new WeakMap<readonly string[], { warning: string; column: DataColumn; type: TypeName }[]>();

/** The warnings that still hold, and the columns that they offer to convert. */
export function warningsOf(set: DataSet, warnings: readonly string[]): Pick<DocumentStatus, 'warnings' | 'nearTypes'> {
  const found =
    FOUND.get(warnings) ??
    set.tables.items
      .flatMap(({ columns }) => columns.items)
      .flatMap((column) => {
        const warning = warnings.find((one) => isNearTypeText(one, column.name));
        const near = warning ? nearTypeFor(column) : undefined;
        return warning && near ? { warning, column, type: near.type.name } : [];
      });
  FOUND.set(warnings, found);
  const open = found.filter(({ column }) => column.dataType === 'String' && column.table.columns.contains(column));
  const isSettled = (text: string): boolean =>
    found.some(({ warning }) => warning === text) && !open.some(({ warning }) => warning === text);
  return {
    warnings: warnings.filter((text) => !isSettled(text)),
    nearTypes: open.map(({ column, type }) => ({ table: column.table.name, column: column.name, type })),
  };
}
