import { AS_TEXT, evidenceOf } from '../../values/reading/column-evidence';
import { NULL_MARKERS } from '../../values/reading/spelling';
import { isNumeric } from '../../values/value-type';
import { isTotal } from './total-row';
import { type Fields, filledCount, isBlankRow, type SourceRow } from './source-row';

export interface HeaderShape {
  /** The lines of names. One unless given. */
  readonly headerRows?: number;
  /** A line of units follows them. */
  readonly unitsRow?: boolean;
}

/** The names of all the header's lines, joined. */
export interface Header {
  readonly fields: Fields;
  /** The rows that the header takes, with that of the units. */
  readonly lines: readonly SourceRow[];
  readonly units: readonly string[];
}

const ROWS_UNDER_HEADER = 30;
const MOST_HEADER_LINES = 4;
const MEASURE = String.raw`(?:[kMGTdcmµμunph]?(?:[gmlLsAVWJNtB]|Wh|Hz|Pa|bar|mol|Ω|cal)|°\s?[CF]?|deg\s?[CF]?|degrees?|[CFK%‰h]|ha|min|sec|hrs?|hours?|days?|yrs?|years?|ft|in|mi|lbs?|oz|gal|psi|rpm|mph|pp[mb]|pcs|Stk\.?|dB|\p{Sc}|[A-Z]{3})(?:\^?-?[23²³1])?`;
const UNIT = new RegExp(String.raw`^(?:[[(].{1,20}[\])]|-|${MEASURE}(?:[/ ·]${MEASURE}){0,2})$`, 'u');

function cellsOf(row: SourceRow | undefined): string[] {
  return row?.fields.values.map((value) => value.trim()) ?? [];
}

function kindOf(values: string[]): 'text' | 'number' | 'other' {
  const { spelling, question } = evidenceOf(values).verdict({});
  if (question) return question.about === 'decimalMark' ? 'number' : 'other';
  return spelling.type === AS_TEXT.type ? 'text' : isNumeric(spelling.type) ? 'number' : 'other';
}

/** The first rows below a row, as far as a blank line. */
function rowsBelow(sample: readonly SourceRow[], at: number): SourceRow[] {
  const below = sample.slice(at + 1, at + 1 + ROWS_UNDER_HEADER);
  const firstBlank = below.findIndex((row, place) => place > 0 && isBlankRow(row) && !isBlankRow(below[place - 1]));
  const width = sample[at]?.fields.values.length ?? 0;
  return below
    .slice(0, firstBlank < 0 ? undefined : firstBlank)
    .filter(
      (row) =>
        row.fields.values.length >= width - 1 &&
        (width === 1 || row.fields.values.length > 1) &&
        !isTotal(row.fields.values),
    );
}

function kindsBelow(sample: readonly SourceRow[], at: number): ReturnType<typeof kindOf>[] {
  const rows = rowsBelow(sample, at);
  return cellsOf(sample[at]).map((_, column) =>
    kindOf(rows.map(({ fields }) => (fields.kinds?.[column] === 'error' ? '' : (fields.values[column] ?? '')))),
  );
}

function isWord(cell: string): boolean {
  return kindOf([cell]) === 'text' && !/^[\d+-][\d.,:/+eE-]*$/.test(cell) && !NULL_MARKERS.has(cell) && cell !== '';
}

/** A header has words, years or dates above columns of numbers. With only text below, there is no telling. */
export function headerEvidence(sample: readonly SourceRow[], at: number): 'header' | 'data' | 'none' {
  const cells = cellsOf(sample[at]);
  const kinds = kindsBelow(sample, at);
  const typed = cells.flatMap((cell, column) =>
    cell !== '' && !NULL_MARKERS.has(cell) && kinds[column] !== 'text' ? column : [],
  );
  // Above a column of yes and no, a lone "N" is one more value. Above numbers it is a name.
  const isAnswer = (column: number): boolean => kinds[column] !== 'number' && /^(no|[yn])$/i.test(cells[column]);
  const isName = (column: number): boolean =>
    isWord(cells[column]) || (kinds[column] === 'number' && kindOf([cells[column]]) === 'other');
  if (typed.some((column) => isName(column) && !isAnswer(column))) return 'header';
  const above = typed.map((column) => cells[column]);
  const areYears =
    above.length > 1 &&
    above.every((cell, place) => /^(18|19|20|21)\d\d$/.test(cell) && (place === 0 || cell > above[place - 1]));
  const firstRow = cellsOf(rowsBelow(sample, at).at(0));
  const firstRowHasYears = typed.every((column) => /^\d{4}$/.test(firstRow[column]));
  return above.length === 0 ? 'none' : areYears && !firstRowHasYears ? 'header' : 'data';
}

/** How many lines the header that starts at a row has. A first row of data with a word in it must not pass for one. */
export function headerShape(sample: readonly SourceRow[], start: number): HeaderShape {
  for (let last = start + 1; last < Math.min(start + MOST_HEADER_LINES, sample.length - 1); last++) {
    const cells = cellsOf(sample[last]);
    const kinds = kindsBelow(sample, last);
    if (
      isBlankRow(sample[last]) ||
      cells.length < 2 ||
      cells.some((cell) => kindOf([cell]) !== 'text' && !/^(19|20)\d\d$/.test(cell))
    )
      break;
    if (headerEvidence(sample, last) !== 'header') continue;
    const lines = last - start + 1;
    const upper = cellsOf(sample[start]);
    if (cells.every((cell, at) => cell === upper[at])) break;
    const unitsRow = cells.every(
      (cell, at) =>
        cell === '' ||
        (kinds[at] === 'text'
          ? /^[[(-]/.test(cell) && UNIT.test(cell)
          : UNIT.test(cell) || /^y{2,4}\W|^(dd|hh|mm)\W/i.test(cell)),
    );
    if (unitsRow) return { headerRows: lines - 1, unitsRow };
    const namesNumbers = cells.every((cell, at) => kinds[at] !== 'number' || cell !== '' || at === 0);
    const spans = upper.some(
      (cell, at) => cells[at] && upper.slice(0, at).some(Boolean) && (cell === '' || cell === upper[at - 1]),
    );
    const skipsTexts = cells.every((cell, at) => kinds[at] !== 'text' || cell === '' || cell === upper[at]);
    const isTelling = cells.filter((cell, at) => kinds[at] !== 'text' && cell !== '').length > 1 || cells[0] === '';
    return namesNumbers && isTelling && (spans || skipsTexts) ? { headerRows: lines } : {};
  }
  return {};
}

/** Whether the line above has the names of groups, which tell this line's repeated names apart. */
export function hasGroupsAbove(sample: readonly SourceRow[], at: number): boolean {
  const names = cellsOf(sample[at]).filter(Boolean);
  return (
    at > 0 &&
    filledCount(sample[at - 1]) > 1 &&
    new Set(names).size < names.length &&
    (headerShape(sample, at - 1).headerRows ?? 1) > 1
  );
}

/** A name with blanks after it spans their columns, as a merged cell does. */
export function joinedHeader(lines: readonly SourceRow[], hasUnits: boolean): Header {
  if (lines.length === 1) return { fields: lines[0].fields, lines, units: [] };
  const rows = lines.map(cellsOf);
  const units = hasUnits ? (rows.pop() as string[]).map((unit) => unit.replace(/^-$|^[[(]|[\])]$/g, '')) : [];
  const width = Math.max(...rows.map(({ length }) => length));
  for (let column = 1; column < width; column++) {
    for (const [level, row] of rows.slice(0, -1).entries()) {
      const hasBelow = (at: number): boolean =>
        rows.slice(level + 1).some((lower) => lower[at] && lower[at] !== row[at]);
      if (row[column] || !hasBelow(column) || !hasBelow(column - 1)) break;
      row[column] = row[column - 1];
    }
  }
  const values = Array.from({ length: width }, (_, at) =>
    [...new Set(rows.map((row) => row[at]).filter(Boolean))].join(' '),
  );
  return { fields: rows.length > 1 ? { values } : lines[0].fields, lines, units };
}
