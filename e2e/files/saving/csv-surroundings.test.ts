import { describe, expect, test } from 'vitest';
import { workspace } from '../../testing/cli';
import { opener } from '../../testing/opening';

async function opened(text) {
  return opener('')(workspace({ 'a.csv': text }).at('a.csv'));
}

describe('a total row', () => {
  const TOTAL = 'name,n\na,10\nb,20\nTotal,30\n';
  const setA = ['update', 'a.csv', 'a.csv', '--where', "name='a'", '--column', 'n', '--to', '11'];

  test('is added up again, and stays a total', () => {
    const { run, read } = workspace({ 'a.csv': TOTAL });
    expect(run(setA).status).toBe(0);
    expect(read('a.csv')).toBe('name,n\na,11\nb,20\nTotal,31\n');
    expect(run(['group', 'a.csv', '--aggregate', 'Sum(n) AS s', '--format', 'csv']).stdout).toBe('s\r\n31\r\n');
  });

  test('that never was the sum is not left stale unasked', () => {
    const text = 'name,n,m\na,10,1\nb,20,2\nTotal,15,3\n';
    const { run, read } = workspace({ 'a.csv': text });
    expect(run(setA)).toMatchObject({ status: 2, stderr: expect.stringMatching(/says 15.*--force/) });
    expect(read('a.csv')).toBe(text);
  });

  test('that would come back as a row is not written unasked', () => {
    const { run } = workspace({ 'a.csv': TOTAL });
    expect(run(['delete', 'a.csv', 'a.csv', '--where', 'true'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('read as an ordinary row'),
    });
  });

  test('keeps each number under its column', async () => {
    const { table, saved, plan } = await opened('name,n,m\na,10,1\nb,20,2\nTotal,30,3\n');
    table.columns.remove('n');
    table.columns.add('note');
    expect(String(saved())).toBe('name,m,note\na,1,\nb,2,\nTotal,3,\n');
    expect(plan().cautions).toEqual([]);
  });
});

test('a short line gains only the fields that it needs', async () => {
  const { table, saved } = await opened('id,answer,Approve,Reject\n1,x\n2,y\n3,z\n');
  table.rows.get(1).set('answer', 'w');
  table.rows.get(2).set('Approve', 'me');
  expect(String(saved())).toBe('id,answer,Approve,Reject\n1,x\n2,w\n3,z,me\n');
});

test('a comment outlasts the row below it', async () => {
  const { table, saved } = await opened('id,v\n1,a\n# second\n2,b\n3,c\n# last\n4,d');
  table.rows.get(3).delete();
  table.rows.get(1).delete();
  expect(String(saved())).toBe('id,v\n1,a\n# second\n3,c\n# last\n');
});

describe('a merge', () => {
  function merged(base, mine, theirs, ...flags) {
    const { run, read } = workspace({ 'base.csv': base, 'mine.csv': mine, 'theirs.csv': theirs });
    const result = run(['merge', 'mine.csv', 'theirs.csv', 'mine.csv', '--base', 'base.csv', ...flags]);
    return { ...result, text: read('mine.csv') };
  }
  const KILOS = 'id,weight,who\n,kg,\n1,10,a\n2,20,b\n';
  const GRAMS = 'id,weight,who\n,g,\n1,10000,a\n2,20000,b\n';

  test('takes a new unit with its values', () => {
    expect(merged(KILOS, KILOS.replace(',b', ',c'), GRAMS)).toMatchObject({
      status: 0,
      text: GRAMS.replace(',b', ',c'),
    });
  });

  test('has a conflict where either side has entered values in the old unit', () => {
    const more = `${KILOS}3,30,c\n`;
    const conflict = { status: 1, stdout: expect.stringContaining('the unit of weight') };
    expect(merged(KILOS, more, GRAMS)).toMatchObject({ ...conflict, text: more });
    expect(merged(KILOS, GRAMS, more)).toMatchObject({ ...conflict, text: GRAMS });
    expect(merged(KILOS, more, GRAMS, '--prefer', 'mine').text).toBe(more);
    expect(merged(KILOS, more, GRAMS, '--prefer', 'theirs').text).toBe(`${GRAMS}3,30,c\n`);
  });

  const REPORT = 'Stock in May\n\nid,n\n1,10\n# checked\n2,20\nTotal,30\nSource: the shop\n';

  test('takes their title, comments and notes, and adds up the total of both', () => {
    const reworded = (text) => text.replace('May', 'June').replace('checked', 'counted').replace('shop', 'depot');
    const mine = REPORT.replace('1,10', '1,11').replace('30', '31');
    const theirs = reworded(REPORT).replace('2,20', '2,22').replace('30', '32');
    const both = reworded(REPORT).replace('1,10', '1,11').replace('2,20', '2,22').replace('30', '33');
    expect(merged(REPORT, mine, theirs)).toMatchObject({ status: 0, text: both });
  });

  test.each([
    ['Grand total,,30', 'Grand total,,31'],
    ['Total,with VAT,30', 'Total,with VAT,31'],
  ])('takes their wording of the total: %s', (theirs, both) => {
    const file = (tea, total) => `id,item,n\n1,Tea,${tea}\n2,Jam,20\n${total}\n`;
    expect(merged(file(10, 'Total,,30'), file(11, 'Total,,31'), file(10, theirs)).text).toBe(file(11, both));
  });

  test.each(['May', 'checked', 'shop'])('has a conflict where both sides changed the line with %s', (word) => {
    expect(merged(REPORT, REPORT.replace(word, 'mine'), REPORT.replace(word, 'theirs')).status).toBe(1);
  });
});
