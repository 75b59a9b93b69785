import { expect, test } from 'vitest';
import { DataError, DataTable, DateTime } from '../../shared';
import answers from './answers.json';

const MS_PER_DAY = 86_400_000;
/** Calc's answers have 15 digits. */
const TOLERANCE = 1e-13;

/** As Calc would hold it. */
function answerTo(formula) {
  const table = new DataTable();
  table.columns.add('Unused');
  table.rows.add([null]);
  try {
    const value = table.rows.get(0).get(table.columns.addComputed('Answer', formula));
    if (value instanceof DateTime) return (value.ms - DateTime.parse('1899-12-30').ms) / MS_PER_DAY;
    return value === null || typeof value === 'string'
      ? value
      : Number(value === true || value === false ? value : String(value));
  } catch (error) {
    if (error instanceof DataError) return null;
    throw error;
  }
}

/** Our answers where they differ. docs/compatibility.md states each kind. */
const DIFFERENCES = {
  'Mod(-69781.2, -0.5)': -0.2,
  'Mod(-70946.8514, 0.05)': 0.0486,
  'Mod(71071.265e0, 1)': 0.265,
  'Mod(-75824.8806, 0.1)': 0.0194,
  'Date(24, 1, 1)': -685193,
  "Upper('straße')": 'STRASSE',
  "Find('', 'abc')": 1,
  "Value('2024-01-31')": null,
  "Value('12:30')": null,
  "Value('1 1/2')": null,
  "Value('€5')": 5,
  'Concat(1.50, #2020-02-29#)': '1.502020-02-29',
};

test('the functions agree with what LibreOffice Calc answered, but for the stated differences', () => {
  const isNear = (own, calc) =>
    typeof own === 'number' && typeof calc === 'number' && Math.abs(own - calc) <= Math.abs(calc) * TOLERANCE;
  const differing = answers.flatMap(([formula, calc]) => {
    const own = answerTo(formula);
    return own === calc || isNear(own, calc) ? [] : [[formula, own]];
  });
  expect(answers.length).toBe(2259);
  expect(Object.fromEntries(differing)).toEqual(DIFFERENCES);
});
