import { expect, test } from 'vitest';
import { DataSet, History, joinBytes, writeJson } from '..';
import { runCommand } from '../protocol/commands/command-list';
import { applyTool } from '../tools/parts/running';
import { Interruption, watched } from './pace';

const ROWS = 3000;

function shop() {
  const set = new DataSet();
  const customers = set.tables.add('Customers');
  const orders = set.tables.add('Orders');
  customers.primaryKey = customers.columns.add('Id', 'Int32');
  orders.primaryKey = orders.columns.add('Id', 'Int32');
  set.relations.add('Placed', customers.primaryKey, orders.columns.add('Customer', 'Int32'));
  orders.columns.add('Price', 'Decimal');
  customers.columns.add('Spent', 'Decimal', 'Sum(Child.Price)');
  customers.load(Array.from({ length: 100 }, (_, id) => [id]));
  orders.load(Array.from({ length: ROWS }, (_, id) => [id, id % 100, id]));
  return { set, orders, history: new History(set) };
}

const snapshot = (set) => Buffer.from(joinBytes(writeJson(set))).toString() + set.tables.get(0).compute('Sum(Spent)');
const paste = ({ set }) =>
  runCommand(set, {
    name: 'setCells',
    input: { table: 'Orders', rows: [0, ROWS], columns: ['Price'], texts: [['1']] },
  });

const JOBS = {
  paste,
  'a cascade': ({ set }) => runCommand(set, { name: 'deleteRows', input: { table: 'Customers', rows: [0, 100] } }),
  'a computed column': ({ orders }) => orders.columns.add('Twice', 'String', 'Price * 2'),
  'a change of type': ({ orders }) => (orders.columns.get('Price').dataType = 'Double'),
  'a merge': ({ orders }) => {
    const changes = orders.clone();
    changes.load(Array.from({ length: ROWS }, (_, id) => [id * 2, 1, 5]));
    orders.merge(changes);
  },
  'a tool': ({ set }) =>
    applyTool({ set }, { name: 'distinct', table: 'Orders', input: { by: ['Id'], keep: 'first' } }),
  'an undo': ({ history }) => history.undo(),
};

test.each(Object.entries(JOBS))('%s that is stopped at any point changes nothing', (name, job) => {
  const state = shop();
  const undisturbed = shop();
  const run = (given) => (name === 'an undo' ? job(given) : given.history.run(name, () => job(given)));
  for (const one of [state, undisturbed])
    one.history.run('', () => one.orders.select().forEach((row) => row.set('Price', 2)));
  const before = snapshot(state.set);
  let stops = 0;
  for (let isDone = false; !isDone;) {
    let calls = 0;
    try {
      watched(
        () => {
          if (calls++ >= stops) throw new Interruption();
        },
        () => run(state),
      );
      isDone = true;
    } catch (error) {
      expect(error.constructor).toEqual(Interruption);
      expect(snapshot(state.set) === before).toBe(true);
      stops++;
    }
  }
  expect(stops).toBeGreaterThan(1);
  run(undisturbed);
  expect(snapshot(state.set)).toBe(snapshot(undisturbed.set));
});
