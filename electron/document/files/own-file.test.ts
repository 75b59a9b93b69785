import fs from 'node:fs';
import { expect, test } from 'vitest';
import { isUnchanged } from '../../files/fingerprint';
import { scratch, Session } from '../testing/session';

const FILE = 'Id,Name,Town\n1,Ann,York\n2,Bob,Bath\n';

async function mergeFromDisk({ ask }) {
  await ask.holdOwnFile({ field: 'base', version: 'lastRead' });
  await ask.holdOwnFile({ field: 'other', version: 'onDisk' });
  const input = { other: { table: 'staff', isInFile: true }, base: true };
  await ask.applyTool({ call: { name: 'merge', table: 'staff', input, allTables: true } });
}

const change = (file, from, to) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
const isUpToDate = ({ document }) => isUnchanged(document.file.binding);

const HISTORIES = {
  'after my edit': async (session, edit, theirs) => (await edit(), await session.settle(), theirs()),
  'before my edit': async (_session, edit, theirs) => (theirs(), edit()),
  'after my save': async (session, edit, theirs) => {
    await session.type(1, 'Name', 'Rob');
    await session.save();
    await session.settle();
    theirs();
    await session.type(1, 'Name', 'Bob');
    await edit();
  },
};

test.each(Object.keys(HISTORIES))('merges a file that was changed %s, and again after a recovery', async (name) => {
  const { write, recovery } = scratch();
  const file = write('staff.csv', FILE);
  const session = await Session.of(file, recovery);
  await HISTORIES[name](
    session,
    () => session.type(0, 'Name', 'Anna'),
    () => change(file, 'York', 'Leeds'),
  );
  await mergeFromDisk(session);
  expect(String(session.saved)).toBe('Id,Name,Town\n1,Anna,Leeds\n2,Bob,Bath\n');
  expect(isUpToDate(session)).toBe(true);
  await session.settle();

  const recovered = await Session.recovered(recovery);
  expect(recovered.json).toEqual(session.json);
  expect(isUpToDate(recovered)).toBe(true);
  change(file, 'Leeds', 'Hull');
  await mergeFromDisk(recovered);
  expect(String(recovered.saved)).toBe('Id,Name,Town\n1,Anna,Hull\n2,Bob,Bath\n');
});

test('counts the file as changed again once the merge is undone', async () => {
  const { write, recovery } = scratch();
  const file = write('staff.csv', FILE);
  const session = await Session.of(file, recovery);
  change(file, 'York', 'Leeds');
  await mergeFromDisk(session);
  await session.ask.undo();
  expect(isUpToDate(session)).toBe(false);
  await session.ask.redo();
  expect(isUpToDate(session)).toBe(true);
});

test('merges the title of the file on disk, takes that back with an undo, and replays it', async () => {
  const { write, recovery } = scratch();
  const file = write('staff.csv', `Staff in May\n\n${FILE}`);
  const session = await Session.of(file, recovery);
  await session.type(0, 'Name', 'Anna');
  await session.settle();
  change(file, 'May', 'June');
  await mergeFromDisk(session);
  expect(String(session.saved)).toMatch(/^Staff in June/);
  expect(String((await Session.recovered(recovery)).saved)).toMatch(/^Staff in June/);
  await session.ask.undo();
  expect(String(session.saved)).toMatch(/^Staff in May/);
});
