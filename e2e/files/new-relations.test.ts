import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratch, Session } from '../../electron/document/testing/session';
import { relationSettingsOf } from '../../shared/protocol/commands/design/keys';
import { workspace } from '../testing/cli';
import { FIXTURES } from '../testing/reference';

const FILES = {
  'in/Parts.csv': 'PartID,Name\n1,Bolt\n2,Nut\n',
  'in/Lines.csv': 'LineID,PartID\n10,1\n11,1\n12,2\n',
};

test('--link adds relations that refuse to delete a parent with children', () => {
  const { run, read } = workspace(FILES);
  expect(run(['convert', 'in', 'all.xml', '--link']).status).toBe(0);
  const before = read('all.xml');
  expect(before).toContain('msdata:DeleteRule="None"');
  const { status, stderr } = run(['delete', 'all.xml', 'all.xml', '--table', 'Parts', '--where', 'PartID = 1']);
  expect(stderr).toContain('2 rows of Lines would be left without');
  expect(status).not.toBe(0);
  expect(read('all.xml')).toBe(before);
});

test.each(['None', 'Cascade'])(
  'suggestions confirmed with the rule %s get it, also when replayed',
  async (deleteRule) => {
    const { at } = workspace(FILES);
    const session = await Session.of(at('in'), at('recovery'));
    await session.ask.run({ name: 'applySuggestions', input: { ...(await session.ask.suggestKeys({})), deleteRule } });
    for (const { document } of [session, await Session.recovered(at('recovery'))])
      expect(document.set.relations.get(0).childKeyConstraint.deleteRule).toBe(deleteRule);
  },
);

async function staff() {
  const { write, recovery } = scratch();
  const session = await Session.of(write('Staff.csv', 'Id,Boss\n1,\n2,1\n3,2\n4,1\n'), recovery);
  const suggestions = await session.ask.suggestKeys({});
  await session.ask.run({ name: 'applySuggestions', input: { ...suggestions, deleteRule: 'None' } });
  return session;
}

test('in a table that refers to itself, a parent can be deleted only together with its children', async () => {
  const session = await staff();
  const remove = async (...rows) => session.ask.run({ name: 'deleteRows', input: { table: 'Staff', rows } });
  await expect(remove(0, 3)).rejects.toThrow('1 row of Staff would be left');
  await remove(0, 4);
  expect(session.status.counts[0].deleted).toBe(4);
});

test('a relation that is enforced later starts by refusing', async () => {
  const { set } = (await staff()).document;
  const relation = set.relations.get(0);
  relation.childTable.constraints.remove(relation.childKeyConstraint);
  expect(relationSettingsOf(relation).deleteRule).toBe('None');
});

test("a workbook's pivot sheet is no parent, even when its figures are out of date", async () => {
  const { write, recovery } = scratch();
  const file = write('sales.xlsx', fs.readFileSync(path.join(FIXTURES, 'reading/stale-pivot.xlsx')));
  const session = await Session.of(file, recovery);
  expect(session.document.set.tables.count).toBe(2);
  expect((await session.ask.suggestKeys({})).relations).toEqual([]);
  const proposal = await session.ask.proposeRelation({ parentTable: 'Pivot', childTable: 'Sales' });
  expect(proposal.isSummary).toBe(true);
});
