import { firstWhere } from '../../storage/lists';

const LEAF_ROWS = 128;
const BRANCHES = 8;

/** Fewer rows are not worth a tree. */
export const LEAST_TREE_ROWS = LEAF_ROWS * BRANCHES;

/** A leaf has rows, and a branch other nodes. Only the root can be empty. */
export interface RowNode<Cached> {
  parent: RowNode<Cached> | undefined;
  rows: number[];
  nodes: RowNode<Cached>[];
  /** The result computed for this node's rows. It is dropped when any of them changes. */
  cached: Cached | undefined;
}

/** A B-tree of rows in table order, whose nodes can each cache a result. */
export class RowTree<Cached> {
  root: RowNode<Cached>;

  /** @param leaves The leaf that holds each row, by row id. All trees over one table share this array. */
  constructor(
    rows: Int32Array,
    private readonly leaves: (RowNode<Cached> | undefined)[],
    private readonly rankOf: (row: number) => number,
  ) {
    let level = inRuns(rows.length, LEAF_ROWS, (start, end) => this.node(Array.from(rows.subarray(start, end)), []));
    while (level.length > 1) {
      const below = level;
      level = inRuns(below.length, BRANCHES, (start, end) => this.node([], below.slice(start, end)));
    }
    this.root = level[0];
  }

  /** Takes a row out of whichever tree has it. */
  static remove<Cached>(leaves: (RowNode<Cached> | undefined)[], row: number): void {
    let node = leaves[row];
    if (!node) return;
    leaves[row] = undefined;
    dropCaches(node);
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
    dropCaches(node);
    while (node.rows.length > 2 * LEAF_ROWS || node.nodes.length > 2 * BRANCHES) {
      if (!node.parent) this.root = this.node([], [node]);
      const parent: RowNode<Cached> = node.parent ?? this.root;
      const half = this.node(node.rows.splice(LEAF_ROWS), node.nodes.splice(BRANCHES));
      parent.nodes.splice(parent.nodes.indexOf(node) + 1, 0, half);
      half.parent = parent;
      node = parent;
    }
  }

  private node(rows: number[], nodes: RowNode<Cached>[]): RowNode<Cached> {
    const node: RowNode<Cached> = { parent: undefined, rows, nodes, cached: undefined };
    for (const row of rows) this.leaves[row] = node;
    for (const below of nodes) below.parent = node;
    return node;
  }
}

function dropCaches(changed: RowNode<unknown>): void {
  for (let node: RowNode<unknown> | undefined = changed; node; node = node.parent) node.cached = undefined;
}

function firstRowOf({ rows, nodes }: RowNode<unknown>): number {
  return nodes.length > 0 ? firstRowOf(nodes[0]) : rows[0];
}

function inRuns<T>(count: number, length: number, make: (start: number, end: number) => T): T[] {
  return Array.from({ length: Math.ceil(count / length) }, (_, run) => make(run * length, (run + 1) * length));
}
