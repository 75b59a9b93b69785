import { randomBelow } from '../bench/data';

/** One thing as Rowhouse writes it, and as Calc does. */
export type Both = readonly [own: string, calc: string];
type Maker = () => Both;

const below = randomBelow();
const between = (low: number, high: number): number => low + below(high - low + 1);
const oneOf = <T>(...items: T[]): T => items[below(items.length)];
const same = (text: string | number): Both => [String(text), String(text)];
const quoted = (text: string): Both => [`'${text.replaceAll("'", "''")}'`, `"${text.replaceAll('"', '""')}"`];
const call = (own: string, calc: string, ...args: Both[]): Both => [
  `${own}(${args.map(([one]) => one).join(', ')})`,
  `${calc}(${args.map(([, one]) => one).join(';')})`,
];

const whole =
  (low: number, high: number): Maker =>
  () =>
    same(between(low, high));
const among =
  (...texts: string[]): Maker =>
  () =>
    quoted(oneOf(...texts));

/** An integer, a Decimal or a Double, and often a half. */
const number: Maker = () => {
  const digits = `${oneOf('', '', '-')}${below(oneOf(3, 100, 100_000))}`;
  const text = digits + oneOf('', `.${below(10)}`, `.${below(100)}5`, '.5', `.${below(10_000)}`);
  return [text + oneOf('', '', 'e0'), text];
};
const step: Maker = () => same(oneOf('1', '5', '0.05', '0.1', '0.25', '100', '-2', '-0.5', '0'));
const small: Maker = () => same(`${oneOf('', '', '-')}${below(12)}${oneOf('', '.5', '.05')}`);
const text: Maker = () => quoted(Array.from({ length: below(9) }, () => oneOf(...`aabbAB  -'"éÖж12`)).join(''));
const letters = among('a', 'b', 'ab', 'A', ' ', 'é', '1');
const pattern = among('[a-b]+', '\\d', '^.', '[A-Z]|é', ' +', '(a|b)(.)', '.$');

function moment(hasTime: boolean): Both {
  const month = between(1, 12);
  const year = oneOf(between(1901, 2199), between(2019, 2025));
  const day = Math.min(oneOf(between(1, 31), between(28, 31), 1), new Date(Date.UTC(year, month, 0)).getUTCDate());
  const time = hasTime ? [below(24), below(60), below(60)] : [0, 0, 0];
  return [`#${year}-${month}-${day} ${time.join(':')}#`, `(DATE(${year};${month};${day})+TIME(${time.join(';')}))`];
}
const date = (): Both => moment(false);
const instant = (): Both => moment(true);
const test: Maker = () => same(`${below(3)}>${below(3)}`);

const plain =
  (own: string, makers: Maker[], calc = own.toUpperCase()): Maker =>
  () =>
    call(own, calc, ...makers.map((make) => make()));
/** @param calc Has `$1` and so on for the arguments. */
const spelt =
  (own: string, makers: Maker[], calc: string): Maker =>
  () => {
    const args = makers.map((make) => make());
    return [call(own, '', ...args)[0], calc.replace(/\$(\d)/g, (_, at: string) => args[Number(at) - 1][1])];
  };
const unit = (name: string): Maker => among(name);
const age = (calc: string): string => `IF($1>$2;-DATEDIF($2;$1;"${calc}");DATEDIF($1;$2;"${calc}"))`;

const NUMBER_FORMATS = [
  '0',
  '0.00',
  '#,##0',
  '#,##0.00',
  '0%',
  '0.0%',
  '00000',
  '$#,##0.00',
  '#,##0.00;(#,##0.00)',
  '0.00E+00',
];
const DATE_FORMATS = [
  'yyyy-mm-dd',
  'd mmm yyyy',
  'dddd',
  'mmmm yy',
  'hh:mm',
  'h:mm AM/PM',
  'dd/mm/yyyy hh:mm:ss',
  'ddd d',
];

const MAKERS: Maker[] = [
  ...['Abs', 'Int', 'Sqrt', 'Ln', 'Log10', 'Sign'].map((name) => plain(name, [number])),
  ...['Round', 'RoundUp', 'RoundDown'].map((name) => plain(name, [number, whole(-2, 4)])),
  plain('Floor', [number, step], 'COM.MICROSOFT.FLOOR'),
  plain('Ceiling', [number, step], 'COM.MICROSOFT.CEILING'),
  plain('Mod', [number, step]),
  plain('Power', [small, whole(-4, 9)]),
  plain('Power', [small, small]),
  plain('Exp', [small]),
  plain('Least', [number, number, number], 'MIN'),
  plain('Greatest', [number, number, number], 'MAX'),
  ...['Upper', 'Lower', 'Proper'].map((name) => plain(name, [text])),
  ...['Left', 'Right'].map((name) => plain(name, [text, whole(-1, 9)])),
  plain('Mid', [text, whole(0, 9), whole(0, 5)]),
  plain('Find', [letters, text, whole(1, 4)]),
  plain('Substitute', [text, letters, text]),
  plain('Substitute', [text, letters, text, whole(1, 3)]),
  plain('Concat', [text, whole(-9, 99), text], 'COM.MICROSOFT.CONCAT'),
  plain('Text', [number, among(...NUMBER_FORMATS)]),
  plain('Text', [instant, among(...DATE_FORMATS)]),
  plain('Value', [(): Both => quoted(oneOf('', ' ', '$') + below(2000) + oneOf('', '.25', ',000', ' ', 'x'))]),
  plain('Value', [(): Both => quoted(number()[1] + oneOf('', '%', 'e2'))]),
  spelt('RegexMatch', [text, pattern], 'NOT(ISNA(ORG.LIBREOFFICE.REGEX($1;$2)))'),
  plain('RegexExtract', [text, pattern], 'ORG.LIBREOFFICE.REGEX'),
  spelt('RegexReplace', [text, pattern, letters], 'ORG.LIBREOFFICE.REGEX($1;$2;$3;"g")'),
  ...['Year', 'Month', 'Day', 'Hour', 'Minute', 'Second'].map((name) => plain(name, [instant])),
  spelt('Quarter', [instant], 'ROUNDUP(MONTH($1)/3)'),
  plain('Weekday', [instant, whole(1, 3)]),
  plain('IsoWeek', [instant], 'ISOWEEKNUM'),
  plain('Date', [whole(1905, 2100), whole(-14, 30), whole(-40, 70)]),
  plain('EoMonth', [instant, whole(-15, 15)]),
  spelt('DateAdd', [date, whole(-30, 30), unit('month')], 'EDATE($1;$2)'),
  spelt('DateAdd', [instant, whole(-400, 400), unit('day')], '$1+$2'),
  spelt('DateDiff', [date, date, unit('year')], age('y')),
  spelt('DateDiff', [date, date, unit('month')], age('m')),
  spelt('DateDiff', [date, date, unit('day')], age('d')),
  spelt('StartOf', [instant, unit('month')], 'EOMONTH($1;-1)+1'),
  spelt('StartOf', [instant, unit('week')], 'INT($1)-WEEKDAY($1;3)'),
  plain('If', [test, number, number]),
  plain('Switch', [whole(0, 3), whole(0, 3), text, whole(0, 3), text], 'COM.MICROSOFT.SWITCH'),
  plain('IfError', [plain('Sqrt', [number]), number]),
  plain('IfError', [plain('Find', [letters, text]), whole(0, 0)]),
];

const LEAP_DAY: Both = ['#2020-02-29#', 'DATE(2020;2;29)'];
const YEAR_ON: Both = ['#2021-02-28#', 'DATE(2021;2;28)'];

/** What chance would not find. */
const EDGES: Both[] = [
  call('Date', 'DATE', same(24), same(1), same(1)),
  call('Upper', 'UPPER', quoted('straße')),
  call('Left', 'LEFT', quoted('😀a')),
  call('Find', 'FIND', quoted(''), quoted('abc')),
  ...['2024-01-31', '12:30', '(5)', '1 1/2', '€5'].map((spelling) => call('Value', 'VALUE', quoted(spelling))),
  ...[11, 12, 17].map((kind) => call('Weekday', 'WEEKDAY', LEAP_DAY, same(kind))),
  ...['General', '# ?/?', '@'].map((format) => call('Text', 'TEXT', same(2.5), quoted(format))),
  call('Power', 'POWER', same(0), same(0)),
  call('Round', 'ROUND', same('1.005e0'), same(2)),
  call('Concat', 'COM.MICROSOFT.CONCAT', same('1.50'), LEAP_DAY),
  ["DateDiff(#2020-02-29#, #2021-02-28#, 'year')", `DATEDIF(${LEAP_DAY[1]};${YEAR_ON[1]};"y")`],
];

/** The same each time. */
export function questions(each: number): Both[] {
  return MAKERS.flatMap((make) => Array.from({ length: each }, make)).concat(EDGES);
}
