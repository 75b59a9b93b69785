import { expect, test } from 'vitest';
import { RowTree } from './row-tree';

const rowsOf = ({ rows, nodes }) => [...rows, ...nodes.flatMap(rowsOf)];
const depthOf = ({ nodes }) => 1 + Math.max(0, ...nodes.map(depthOf));

test('a tree stays in order and shallow while it is emptied and filled', () => {
  const all = Array.from({ length: 40_000 }, (_, row) => row);
  const leaves = [];
  const tree = new RowTree(Int32Array.from(all.slice(0, 2000)), leaves, (row) => row);
  for (const row of all.slice(2000)) tree.insert(row);
  expect(rowsOf(tree.root).join()).toEqual(all.join());
  expect(depthOf(tree.root)).toBe(4);
  for (const row of all.slice(5, -5)) RowTree.remove(leaves, row);
  tree.insert(20_000);
  expect(rowsOf(tree.root)).toEqual([...all.slice(0, 5), 20_000, ...all.slice(-5)]);
  for (const row of all) RowTree.remove(leaves, row);
  for (const row of all) tree.insert((row * 7919) % all.length);
  expect(rowsOf(tree.root).join()).toBe(all.join());
});
