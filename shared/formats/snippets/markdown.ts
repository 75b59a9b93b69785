import type { DataColumn } from '../../model/data-column';
import { pulse } from '../../storage/pace';
import { displayText, isNumeric } from '../../values/value-type';

/** A table as GitHub's Markdown has it, with numbers at the right. Null is an empty cell. */
export function markdownLines(columns: readonly DataColumn[], rows: Int32Array): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const cellsOf = (row: number): string[] => {
    pulse(columns.length);
    return columns.map(({ store, valueType }) => {
      const value = store.vector.get(row);
      return value === null ? '' : escaped(displayText(valueType, value));
    });
  };
  return [
    line(columns.map(({ name }) => escaped(name))),
    line(columns.map(({ valueType }) => (isNumeric(valueType) ? '---:' : '---'))),
    ...Array.from(rows, (row) => line(cellsOf(row))),
  ];
}

function escaped(text: string): string {
  return text.replace(/[\\|*_`~[\]<>$]|&(?=#?\w+;)/g, '\\$&').replace(/\r\n|[\r\n]/g, '<br>');
}
