import { wrongArgument } from '../../values/arguments';
import { DataColumn } from '../data-column';
import { DataSet } from '../data-set';
import { DataTable } from '../data-table';

type Test = (given: unknown) => boolean;

const isText: Test = (given) => typeof given === 'string';
const isObject: Test = (given) => typeof given === 'object' && given !== null && !Array.isArray(given);
const isTable: Test = (given) => given instanceof DataTable;
const isRows: Test = (given) => isTable(given) || (isObject(given) && 'currentIds' in (given as object));
const listOf =
  (test: Test): Test =>
  (given) =>
    Array.isArray(given) && given.every(test);

const KINDS = {
  text: ['a string', isText],
  texts: ['a list of strings', listOf(isText)],
  object: ['an object', isObject],
  objects: ['a list of objects', listOf(isObject)],
  function: ['a function', (given) => typeof given === 'function'],
  column: ['a DataColumn', (given) => given instanceof DataColumn],
  table: ['a DataTable', isTable],
  set: ['a DataSet', (given) => given instanceof DataSet],
  data: ['a DataSet or a DataTable', (given) => given instanceof DataSet || isTable(given)],
  rows: ['a DataTable or a DataView', isRows],
  tables: ['a list of tables or views', listOf(isRows)],
  keys: ['a list of names, or of pairs of names', listOf((key) => isText(key) || listOf(isText)(key))],
} satisfies Record<string, [wanted: string, test: Test]>;

/** Guards an exported function against untyped code. The kinds are in the order of the arguments. */
export function checkArguments(given: Record<string, unknown>, ...kinds: (keyof typeof KINDS)[]): void {
  Object.entries(given).forEach(([name, value], at) => {
    const [wanted, test] = KINDS[kinds[at]];
    if (!test(value)) throw wrongArgument(`The argument ${name}`, wanted, value);
  });
}
