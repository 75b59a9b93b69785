import type { DataTable } from '../../model/data-table';

// A cell that is null may have been `null`, missing, or inside an object that was either. So that a save changes
// none of these into another, each row of plain JSON remembers which members it had.

export type MemberKind = 'null' | 'value' | 'object' | 'list';

/** The members of one object, in the file's order. */
export type Shape = ReadonlyMap<string, { readonly kind: MemberKind; readonly inner: Shape }>;

/** A tree of steps, in which rows that begin alike share their beginning. Step 0 is the empty object. */
export interface StoredShapes {
  readonly steps: [previous: number, path: readonly string[], kind: MemberKind][];
  /** By row id, its last step. */
  readonly rows: number[];
  /** By a column's path as JSON: the cells that would otherwise be written in another way. */
  readonly spelt: Record<string, SpeltCells>;
}

/** By row id, a cell's JSON as the file had it. */
export type SpeltCells = Record<number, string>;

export class RowShapes {
  /** By step and kind: the step that each path leads to. */
  private readonly onward: Partial<Record<MemberKind, Map<readonly string[], number>>>[] = [];
  /** By step, the one that followed it last. */
  private readonly lastAfter: (number | undefined)[] = [];
  private readonly shapes = new Map<number, Shape>();

  constructor(readonly stored: StoredShapes = { steps: [[0, [], 'object']], rows: [], spelt: {} }) {}

  /** @param path The same list each time for one member. Empty for the row itself. */
  note(row: number, path: readonly string[], kind: MemberKind): void {
    const { steps, rows, spelt } = this.stored;
    const previous = (rows[row] ??= 0);
    if (path.length === 0 && kind === 'null') (spelt['[]'] ??= {})[row] = 'null';
    if (path.length === 0) return;
    const likely = this.lastAfter[previous] ?? 0;
    if (likely > 0 && steps[likely][1] === path && steps[likely][2] === kind) {
      rows[row] = likely;
      return;
    }
    const known = ((this.onward[previous] ??= {})[kind] ??= new Map<readonly string[], number>());
    if (!known.has(path)) known.set(path, steps.push([previous, path, kind]) - 1);
    rows[row] = this.lastAfter[previous] = known.get(path) as number;
  }

  /** The names that any row had, each path as JSON. */
  paths(): Set<string> {
    return new Set(Array.from(new Set(this.stored.steps.map(([, path]) => path)), (path) => JSON.stringify(path)));
  }

  /** Undefined for a row that was added since. */
  of(row: number): Shape | undefined {
    const last = this.stored.rows[row] as number | undefined;
    if (last !== undefined && !this.shapes.has(last)) this.shapes.set(last, this.shapeAt(last));
    return last === undefined ? undefined : this.shapes.get(last);
  }

  private shapeAt(last: number): Shape {
    type Growing = Map<string, { kind: MemberKind; inner: Growing }>;
    const { steps } = this.stored;
    const own: StoredShapes['steps'] = [];
    for (let step = last; step > 0; step = steps[step][0]) own.push(steps[step]);
    const shape: Growing = new Map();
    for (const [, path, kind] of own.reverse()) {
      const outer = path.slice(0, -1).reduce<Growing | undefined>((object, name) => object?.get(name)?.inner, shape);
      outer?.set(path[path.length - 1], { kind, inner: new Map() });
    }
    return shape;
  }
}

/** Beside the tables and not in them, since row ids mean nothing in a copy or in another format. */
export type ShapesByTable = ReadonlyMap<DataTable, RowShapes>;

/**
 * The shapes of tables that have no form to hold them: what the library reads, and what is imported into another set.
 * They are never changed after the reading.
 */
export const SHAPES_AS_READ = new WeakMap<DataTable, RowShapes>();
