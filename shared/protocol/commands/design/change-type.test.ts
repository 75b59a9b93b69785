import { expect, test } from 'vitest';
import { History } from '../../../model/history';
import { readCsv, updateWhere, writeCsv } from '../../../index';
import { cellsOf, textOf } from '../../../testing/sets';
import { settingsOf } from './columns';
import { runCommand } from '../command-list';

async function column(...texts) {
  const { dataSet } = await readCsv(`Id;V\n${texts.map((text, at) => `${at};${text}`).join('\n')}`, {
    detectTypes: false,
  });
  const table = dataSet.tables.get(0);
  const history = new History(dataSet);
  const change = (type, reading) =>
    history.run('Change', () =>
      runCommand(dataSet, {
        name: 'saveColumn',
        input: {
          table: table.name,
          column: 'V',
          settings: { ...settingsOf(table.columns.get('V'), {}), type },
          reading,
        },
      }),
    );
  return { table, history, change, cells: () => cellsOf(table, 'V') };
}

test('a type change reads texts as a file is read, and keeps their spelling', async () => {
  const { table, change, cells } = await column('1,5 €', '-1.200,00 €', 'NA');
  change('Decimal');
  expect(cells()).toEqual(['1.5', '-1200.00', null]);
  expect(textOf(writeCsv(table))).toEqual(expect.stringContaining('-1.200,00 €'));
});

test('what is open must be answered', async () => {
  const { change, cells } = await column('01/02/2024');
  expect(() => change('DateTime')).toThrow(/day or the month/);
  change('DateTime', { dateOrder: 'dmy' });
  expect(cells()).toEqual(['2024-02-01T00:00:00']);
});

test('a misfit refuses the change, or on request is marked', async () => {
  const { table, history, change, cells } = await column('5', 'soon');
  expect(() => change('Int32')).toThrow(/soon/);
  change('Int32', { marksMisfits: true });
  expect(cells()).toEqual(['5', null]);
  expect(table.rows.get(1).getColumnError('V')).toEqual(expect.stringContaining('soon'));
  history.undo();
  expect(cells()).toEqual(['5', 'soon']);
  expect(table.getErrors()).toEqual([]);
});

test('a corrected original is no obstacle. Reject marks it, and undo has it whole', async () => {
  const { table, history, change, cells } = await column('5', 'soon', 'never');
  const corrected = table.rows.get(1);
  const deleted = table.rows.get(2);
  history.run('Edit', () => (corrected.set('V', '6'), deleted.delete()));
  expect(change('Int32').warnings).toEqual([expect.stringContaining('2 earlier values')]);
  history.run('Reject', () => table.rejectChanges());
  expect(cells()).toEqual(['5', null, null]);
  expect(corrected.getColumnError('V')).toEqual(expect.stringContaining('soon'));
  expect(deleted.getColumnError('V')).toEqual(expect.stringContaining('never'));
  history.undo();
  history.undo();
  expect(corrected.get('V')).toBe('6');
  expect(corrected.get('V', 'Original')).toBe('soon');
});

test('an update reads text as typing does', async () => {
  const { table, change, cells } = await column('1', '2');
  change('Decimal');
  updateWhere(table, "Id = '0'", 'V', "'1,5'");
  updateWhere(table, "Id = '1'", 'V', "'$1,200'");
  expect(cells()).toEqual(['1.5', '1200']);
});

test('a value is found and replaced as it is shown, and is that text again as a String', async () => {
  const { table, change, cells } = await column('$1,200.50', '($3.00)');
  change('Decimal');
  const search = { text: '$1,200', matchCase: false, wholeCell: false };
  runCommand(table.dataSet, {
    name: 'replaceText',
    input: { table: table.name, rows: [0, 2], columns: ['V'], search, replacement: '$7' },
  });
  change('String');
  expect(cells()).toEqual(['$7.50', '($3.00)']);
});
