import { oneOf } from '../../model/arguments/options';
import { CellChanges } from '../../operations/parts/cell-changes';
import { columnsNamed } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { pulse } from '../../storage/pace';
import { properCase } from '../../values/letter-case';
import type { Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import { field, isWritable, selectedColumns } from '../parts/fields';
import { gridOfChanges } from '../parts/preview';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';
import { isBlank } from '../../operations/parts/blanks';

/** What `clean` does to each cell. */
export interface CleanOptions {
  /**
   * `trim` removes spaces at both ends. `squeeze` does too, and also reduces each run of spaces between words to one.
   */
  spaces?: 'keep' | 'trim' | 'squeeze';
  /** The letter case to give the text. `proper` starts each word with a capital. */
  case?: 'keep' | 'upper' | 'lower' | 'proper';
  /** Gives each blank (a null, or text of nothing but spaces) the value above it. */
  fillDown?: boolean;
}

type Rewrite = (text: string) => string;

const SPACES: Record<string, Rewrite> = {
  keep: (text) => text,
  trim: (text) => text.trim(),
  squeeze: (text) => text.trim().replace(/[^\S\r\n]+/g, ' '),
};
const CASES: Record<string, Rewrite> = {
  keep: (text) => text,
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  proper: properCase,
};

/**
 * Tidies columns in place. Spaces and case apply only to text. Returns the number of rows that changed.
 * @example clean(customers, ['City'], { spaces: 'trim', case: 'proper' })
 */
export function clean(rows: Rows, columns: readonly string[], options: CleanOptions): number {
  checkArguments({ rows, columns, options }, 'rows', 'texts', 'object');
  return cleanCells(rows, columns, options).count;
}

function cleanCells(rows: Rows, columns: readonly string[], options: CleanOptions): CellChanges {
  const respace = SPACES[oneOf(Object.keys(SPACES), options.spaces ?? 'keep', 'What to do with spaces')];
  const recase = CASES[oneOf(Object.keys(CASES), options.case ?? 'keep', 'The case')];
  const table = tableOf(rows);
  const ids = currentRows(rows);
  const changes = new CellChanges();
  table.workspace.atomically(() => {
    for (const column of new Set(columnsNamed(table, columns))) {
      let above: Value = null;
      const values = Array.from(ids, (row) => {
        pulse();
        const stored = column.store.vector.get(row);
        const value = stored !== null && column.dataType === 'String' ? recase(respace(stored as string)) : stored;
        if (!isBlank(value)) above = value;
        return options.fillDown ? (above ?? value) : value;
      });
      changes.write(column, ids, (at) => values[at]);
    }
  });
  return changes;
}

/** @internal */
export const cleanTool = defineTool({
  name: 'clean',
  menu: { label: 'Trim, Change Case or Fill Blanks…', group: 'clean', context: 'column' },
  title: 'Clean columns of {table}',
  undo: 'Clean',
  submit: () => 'Clean',
  worksOn: 'ordered rows',
  fields: {
    columns: field.columns({
      label: 'Columns',
      accepts: isWritable,
      propose: selectedColumns,
      needs: 'Choose the columns to clean.',
      flag: 'column',
      help: 'the columns to clean',
    }),
    spaces: field.choice(
      { keep: 'Leave them', trim: 'Trim the ends', squeeze: 'Trim, and one between words' },
      {
        label: 'Spaces',
        propose: () => 'trim' as const,
        help: 'trim the ends; squeeze also leaves one space between words',
      },
    ),
    case: field.choice(
      { keep: 'Leave it', upper: 'UPPER CASE', lower: 'lower case', proper: 'Proper Case' },
      { label: 'Case', help: 'the case of the letters' },
    ),
    fillDown: field.flag({ label: 'Fill blanks from above', help: 'give each blank the value above it' }),
  },
  missing: (input) =>
    input.spaces === 'keep' && input.case === 'keep' && !input.fillDown
      ? 'Say what to do: with spaces, with case, or with blanks.'
      : undefined,
  verb: {
    help: 'trim columns, change their case, or fill their blanks from above',
    examples: ['people.csv tidy.csv --column Name,Town --spaces trim --case proper'],
  },
  run({ table, rows }, { columns, ...options }) {
    const changes = cleanCells(rows, columns, options);
    const count = changes.count;
    return {
      message: `${counted(count, 'row')} changed.`,
      count,
      grids: () => [gridOfChanges(table, changes, currentRows(rows))],
    };
  },
});
