import { execFile, spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '../testing/app-driver';
import { ROOT } from '../testing/reference';
import { hasTool, toolPath } from '../testing/tools';

const BANK =
  'Day,Payee,Amount,Fee,Weight\n,,,,kg\n2024-03-14,Shop,($7.50),1.5%,1\n2024-03-15,Wage,"$1,200.00",0%,2\n2024-03-16,Bus,($2.50),12.25%,3\nTotal,,"$1,190.00",,\n';

test('a bank export is shown, summed, edited and saved in its own spelling', async ({ app }) => {
  await app.start(app.write('bank.csv', BANK));
  await expect(app.field('Units below it')).toBeChecked();
  await expect(app.field('Last row is a total')).toBeChecked();
  await app.submit();
  await app.master.expectColumn('Amount', ['($7.50)', '$1,200.00', '($2.50)']);
  await app.master.type(0, 'Fee', '12');
  await app.master.type(0, 'Amount', '-1,007.5');
  await app.master.type(0, 'Day', '3/4/2025');
  await app.master.expectColumn('Fee', ['12%', '0%', '12.25%']);
  await app.save();
  const edited = BANK.replace('2024-03-14,Shop,($7.50),1.5%', '2025-03-04,Shop,"($1,007.50)",12%');
  expect(app.read('bank.csv')).toBe(edited.replace('$1,190.00', '$190.00'));
});

test('a number in the total row that never was the sum is asked about', async ({ app }) => {
  await app.start(app.write('a.csv', 'Name,Hours,Rate\nAnn,1,10\nBo,2,20\nTotal,3,15\n'));
  await app.submit();
  await app.master.type(0, 'Rate', '12');
  await app.master.expectCell(0, 'Rate', '12');
  await app.press('Ctrl+s');
  await app.press('Ctrl+s');
  await expect(app.dialog).toContainText("The total row says 15 for 'Rate', but the column adds up to 32");
  await app.dialog.getByLabel('Put the sum into the total row for Rate').check();
  await expect(app.dialog).toContainText('added up again: Total,3,32');
  await app.submit();
  await expect(app.dialog).toHaveCount(0);
  await expect.poll(() => app.read('a.csv')).toContain('Total,3,32\n');
});

test('typing follows the chosen locale, and a file does not', async ({ app }) => {
  await app.start(app.write('a.csv', 'Id,Price,Day\n1,1.234,2024-01-01\n2,2.5,2024-01-02\n'));
  await app.action('Numbers and Dates');
  await app.field('I type them as in').selectOption('de-DE');
  await app.submit();
  await app.master.expectColumn('Price', ['1,234', '2,5']);
  await app.master.type(1, 'Price', '1.200');
  await app.master.type(1, 'Day', '3/4/2025');
  await app.master.click(0, 'Price');
  await app.press('F2');
  await app.type('5\n');
  await app.master.expectCell(0, 'Price', '1,2345');
  await app.save();
  expect(app.read('a.csv')).toBe('Id,Price,Day\n1,1.2345,2024-01-01\n2,1200,2025-04-03\n');
});

test('a filter takes a bare date with the day first where the locale does, and warns of one in quotes', async ({
  app,
}) => {
  await app.start(app.write('days.csv', 'Day,Job\n2026-05-01,a\n2026-10-01,b\n'));
  await app.master.expectRowCount(2);
  await app.action('Numbers and Dates');
  await app.field('I type them as in').selectOption('en-GB');
  await app.submit();
  await app.field('Filter expression').fill("Day > '01/09/2026' ");
  await expect(app.page.locator('.expression-fault')).toContainText('write #2026-09-01#');
  await app.press('Enter');
  await app.field('Filter expression').fill('Day > 01/09/2026 ');
  await expect(app.page.locator('.mend')).toContainText('Day > #2026-09-01#');
  await app.press('Enter', 'Enter');
  await app.master.expectRowCount(1);
});

test('one click converts a column that a few values keep as text', async ({ app }) => {
  await app.start(app.write('a.csv', 'Id,Amount\n1,$5.00\n2,pending\n3,$7.50\n4,$1.00\n'));
  await expect(app.dialog.getByRole('button', { name: 'Convert, and mark those cells' })).toBeVisible();
  await app.submit();
  await expect(app.page.locator('.banners')).toContainText("'pending' in row 2");
  await app.button('Convert Amount');
  await app.master.expectColumn('Amount', ['$5.00', 'null', '$7.50', '$1.00']);
  await expect(app.page.locator('.banners')).not.toContainText('pending');
  await app.press('Ctrl+z');
  await app.master.expectCell(1, 'Amount', 'pending');
});

test('copies and pastes exact values to and from LibreOffice', async ({ app }) => {
  test.skip(!hasTool('libreoffice') || !hasTool('uno'), "It needs LibreOffice and Debian's python3-uno.");
  test.slow();
  await app.start(app.write('a.csv', 'Code,Id,Share,Day\n007,9876543210987,12.5%,2024-02-29\n=1+1,2,5%,2024-03-01\n'));
  await app.master.expectCell(0, 'Code', '007');
  const pipe = path.basename(app.folder);
  const flags = [
    `-env:UserInstallation=${pathToFileURL(app.path('calc'))}`,
    `--accept=pipe,name=${pipe};urp;`,
    '--norestore',
    '--nodefault',
    '--nologo',
  ];
  const office = spawn('soffice', flags, { detached: true, stdio: 'ignore' });
  const calc = async (action, given) =>
    (
      await promisify(execFile)(
        toolPath('uno'),
        [path.join(ROOT, 'e2e/testing/calc-clipboard.py'), pipe, action, JSON.stringify(given)],
        { timeout: 45_000 },
      )
    ).stdout;
  try {
    await app.master.click(0, 'Code');
    await app.master.click(1, 'Day', { modifiers: ['Shift'] });
    await app.press('Ctrl+c');
    await expect.poll(() => app.clipboard()).toContain('12.5%');
    expect(JSON.parse(await calc('paste', [4, 2]))).toEqual([
      ['007', 9876543210987, 0.125, 45351],
      ['=1+1', 2, 0.05, 45352],
    ]);

    const line = (id) =>
      [['"'], [id, '0.00E+00'], [0.12345, '0%'], [45000, 'DD.MMM']].map(([value, code = '']) => [value, code]);
    await calc('copy', [line(1234567890123), line(5)]);
    await expect.poll(() => app.clipboard()).toContain('1.23E+12');
    await app.master.click(0, 'Code');
    await app.press('Ctrl+v');
    await app.master.expectColumn('Id', ['1234567890123', '5']);
    await app.master.expectColumn('Code', ['"', '"']);
    await app.master.expectCell(0, 'Share', '12.345%');
    await app.master.expectCell(0, 'Day', '2023-03-15');
  } finally {
    process.kill(-office.pid, 'SIGKILL');
  }
});
