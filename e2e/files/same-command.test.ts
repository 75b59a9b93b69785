import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { scratch, Session } from '../../electron/document/testing/session';
import { readJson, writeCsv } from '../../shared';
import { textOf } from '../../shared/testing/sets';
import { TOOLS } from '../../shared/tools/parts/calls';
import { toolOutput } from '../../shared/tools/parts/running';
import { callFor, workbenchOf } from '../../electron/document/requests/tool-requests';
import { CLI } from '../testing/cli';

const PEOPLE = `Id,Name,"Town, or city",Age
1,ann o'neil,Paris,30
2,Bo Day,PARIS,41
3,Cy $Fox,Paris,30
4,Di Roe,Lyon,52
5,,Pariss,18
6,Ed Poe,Paris,64
`;
const TOWN = 'Town, or city';
const FILTERS = [
  { kind: 'range', column: 'Age', from: '', to: '60' },
  // No expression tells PARIS from Paris.
  { kind: 'values', column: TOWN, values: ['PARIS'], excludes: true },
];
const VIEW = {
  table: 'people',
  filter: 'Id <> 4',
  search: '',
  columnFilters: FILTERS,
  sort: [{ column: 'Id', descending: true }],
  shows: 'current',
  epoch: 1,
};
const other = { table: 'other', isInFile: true };

const INPUTS = {
  append: { others: ['people'] },
  clean: { columns: ['Name', TOWN], case: 'upper', fillDown: true },
  combine: { columns: ['Age', 'Name'], with: '', into: 'Both' },
  compare: { other, key: ['Id'], taken: { positions: [1], allBut: false } },
  copy: { format: 'insert', dialect: 'mysql', columns: ['Name'] },
  dedupe: { by: ['Age'], keep: 'last' },
  delete: { filter: 'Age = 30' },
  distinct: { by: ['Age'], keep: 'duplicates' },
  extract: { filter: '' },
  group: { by: [TOWN], aggregates: ['Sum(Age)', 'Join(Name)'], writesBack: true },
  join: { other, on: [['Age', 'Id']], kind: 'left' },
  lookup: { column: 'Age', value: '19', mode: 'nearest' },
  merge: { other, key: ['Id'], preserveChanges: true },
  number: { by: [TOWN], style: 'letters', prefix: true },
  parent: { columns: [TOWN], name: 'Towns' },
  search: { text: '$f', matchCase: false },
  split: { column: 'Name', by: ' ', into: ['A', 'B'], fromEnd: true },
  unify: { column: TOWN, groups: { positions: [], allBut: true, texts: [[0, "P'"]] } },
  unpivot: { keep: ['Id'], namesTo: 'What', skipNulls: true },
  update: { filter: 'Age = 30', column: 'Name', expression: `Name + ' "$HOME"'` },
};
const CASES = [...TOOLS.map(({ name }) => [name, undefined]), ['update', [0, 2]]];

const csvOf = (set) => set.tables.items.map((table) => textOf(writeCsv(table)));

test.skipIf(process.platform === 'win32').each(CASES)(
  'the command line of %s does what its dialog does (rows %j)',
  async (name, stretch) => {
    const { write, at, recovery } = scratch();
    const session = await Session.of(write('people.csv', PEOPLE), recovery);
    await session.host.control.holdFile({ field: 'other', path: write('other.csv', 'Id,Name\n1,Al\n30,Flo\n') });
    const tool = TOOLS.find((one) => one.name === name);
    const view = tool.worksOn.startsWith('table') ? undefined : VIEW;
    const request = {
      call: { name, table: 'people', input: INPUTS[name], allTables: tool.worksOn === 'tables' },
      view,
      stretch,
    };
    const line = (await session.ask.spellTool(request)).replace(/(-\w+)\.(csv|xml)\b/, '$1.json --json rowhouse');
    const script = `rowhouse() { '${process.execPath}' '${CLI}' "$@" --format csv; }; ${line}`;
    const printed = execFileSync('sh', ['-c', script], { encoding: 'utf8', stdio: 'pipe' });
    const written =
      fs.existsSync(at(`people-${name}.json`)) &&
      csvOf((await readJson(fs.readFileSync(at(`people-${name}.json`)))).dataSet);

    const { document } = session;
    if (!tool.submit?.(INPUTS[name])) {
      const output = toolOutput(workbenchOf(document), callFor(document, request));
      return expect(written || printed).toEqual(
        written ? csvOf(output) : typeof output === 'string' ? output : textOf(writeCsv(output)),
      );
    }
    const before = session.json;
    await session.ask.applyTool(request);
    expect(written).toEqual(csvOf(document.set));
    expect(session.json === before).toBe(false);
    expect((await Session.recovered(recovery)).json).toBe(session.json);
    await session.ask.undo();
    expect(session.json).toBe(before);
  },
);
