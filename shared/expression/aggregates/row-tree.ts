import { firstWhere } from '../../storage/lists';

const LEAF_ROWS = 128;
const BRANCHES = 8;

/** Fewer rows are not worth a tree. */
export const LEAST_TREE_ROWS = LEAF_ROWS * BRANCHES;

/** A leaf has rows, and a branch other nodes. Only the root can be empty. */
export interface RowNode<Known> {
  parent: RowNode<Known> | undefined;
  rows: number[];
  nodes: RowNode<Known>[];
  /** What has been worked out for its rows. It is dropped when any of them changes. */
  known: Known | undefined;
}

/** Some rows in table order, in runs and runs of runs. */
export class RowTree<Known> {
  root: RowNode<Known>;

  /** @param leaves By row, the leaf that has it. The trees of one table share it. */
  constructor(
    rows: Int32Array,
    private readonly leaves: (RowNode<Known> | undefined)[],
    private readonly rankOf: (row: number) => number,
  ) {
    let level = inRuns(rows.length, LEAF_ROWS, (start, end) => this.node(Array.from(rows.subarray(start, end)), []));
    while (level.length > 1) {
      const below = level;
      level = inRuns(below.length, BRANCHES, (start, end) => this.node([], below.slice(start, end)));
    }
    [this.root] = level;
  }

  /** Takes a row out of whichever tree has it. */
  static remove<Known>(leaves: (RowNode<Known> | undefined)[], row: number): void {
    let node = leaves[row];
    if (!node) return;
    leaves[row] = undefined;
    forget(node);
    node.rows.splice(node.rows.indexOf(row), 1);
    for (; node.parent && node.rows.length + node.nodes.length === 0; node = node.parent)
      node.parent.nodes.splice(node.parent.nodes.indexOf(node), 1);
  }

  insert(row: number): void {
    const isLater = (other: number): boolean => this.rankOf(other) > this.rankOf(row);
    let node = this.root;
    while (node.nodes.length > 0) {
      const { nodes } = node;
      node = nodes[firstWhere(nodes.length - 1, (at) => isLater(firstRowOf(nodes[at + 1])))];
    }
    const { rows } = node;
    const position = firstWhere(rows.length, (at) => isLater(rows[at]));
    rows.splice(position, 0, row);
    this.leaves[row] = node;
    forget(node);
    while (node.rows.length > 2 * LEAF_ROWS || node.nodes.length > 2 * BRANCHES) {
      const parent: RowNode<Known> = node.parent ?? (this.root = this.node([], [node]));
      const half = this.node(node.rows.splice(LEAF_ROWS), node.nodes.splice(BRANCHES));
      parent.nodes.splice(parent.nodes.indexOf(node) + 1, 0, half);
      node = half.parent = parent;
    }
  }

  private node(rows: number[], nodes: RowNode<Known>[]): RowNode<Known> {
    const node: RowNode<Known> = { parent: undefined, rows, nodes, known: undefined };
    for (const row of rows) this.leaves[row] = node;
    for (const below of nodes) below.parent = node;
    return node;
  }
}

function forget(changed: RowNode<unknown>): void {
  for (let node: RowNode<unknown> | undefined = changed; node; node = node.parent) node.known = undefined;
}

function firstRowOf({ rows, nodes }: RowNode<unknown>): number {
  return nodes.length > 0 ? firstRowOf(nodes[0]) : rows[0];
}

function inRuns<T>(count: number, length: number, make: (start: number, end: number) => T): T[] {
  return Array.from({ length: Math.ceil(count / length) }, (_, run) => make(run * length, (run + 1) * length));
}
