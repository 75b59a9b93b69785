import type { DataColumn } from '../../../../shared/model/data-column';
import type { Rule } from '../../../../shared/model/arguments/options';
import { DataError, unlessRefused } from '../../../../shared/values/errors';
import { identical } from '../../../../shared/values/type-list';
import type { Value } from '../../../../shared/values/value-type';
import type { ChangeOrder } from './change-order';
import { aboutRow, Clash, UpdateError } from '../errors';
import { type ColumnMapping, sameName } from '../mapping';
import type { Provider, Statement, Stored } from '../provider';
import type { Cells, RowWrite } from './row-write';
import { chunksOf } from '../sql';
import type { Tie } from './ties';

/** Enough for a chain of keys in either direction, and for the rows that wait on it. */
const MOST_ROUNDS = 6;
/** A wave is a level of parents or children. What lies deeper goes row by row. */
const MOST_WAVES = 16;
const ROWS_AT_ONCE = 2000;

const VERSIONS = ['Original', 'Current'] as const;

type Run = (statement: Statement) => Promise<Stored[][]>;

/**
 * Brings rows into a database that checks its keys after every statement. A row that clashes is tried again later.
 * What then still stands in a circle, as two swapped keys do, is untangled with values that stand in for a moment.
 */
export class BatchWriter {
  private readonly pending: Set<RowWrite>;
  private readonly clashes = new Map<RowWrite, Clash>();

  constructor(
    private readonly provider: Provider,
    private readonly order: ChangeOrder,
    private readonly writes: readonly RowWrite[],
    /** Called before a row gets a stand-in value. It may throw, to stop the write. */
    private readonly beforeStandIn?: (write: RowWrite) => Promise<void>,
  ) {
    this.pending = new Set(writes);
  }

  /** The likely cause, if the database refuses to commit because of a foreign key. */
  get brokenKey(): UpdateError | undefined {
    const [write, clash] = [...this.clashes].find(([, { kind }]) => kind === 'foreignKey') ?? [];
    return write && clash && new UpdateError(write.row, clash.message);
  }

  async run(onProgress: (fraction: number) => void): Promise<void> {
    const report = (): void => onProgress(1 - this.pending.size / this.writes.length);
    await this.waves(report);
    for (let round = 0, before = Infinity; round < MOST_ROUNDS && this.pending.size < before; round++) {
      before = this.pending.size;
      await this.round(round % 2 === 0 ? [...this.pending] : [...this.pending].reverse(), report);
    }
    if (this.pending.size > 0) await this.makeRoom(report);
    // Twice, for the rows that were written before their parent had its key.
    const rest = [...this.pending].sort((a, b) => Number(a.awaitsKey) - Number(b.awaitsKey));
    for (const write of [...rest, ...this.writes]) {
      report();
      await aboutRow(write.row, () => this.write(write));
    }
  }

  /** Sends a server the rows that wait for nothing, many at once. A lot with a refusal in it is left to the rounds. */
  private async waves(report: () => void): Promise<void> {
    const {
      pending,
      order,
      provider: { remote },
    } = this;
    const refused = new Set<RowWrite>();
    for (let wave = 0; remote && wave < MOST_WAVES; wave++) {
      const wantingKeys = new Set([...pending].filter((write) => this.wantsKey(write)).map(({ mapping }) => mapping));
      const ready = [...pending].filter(
        (write) =>
          !refused.has(write) &&
          !(write.awaitsKey && wantingKeys.has(write.mapping)) &&
          !order.prerequisites(write).some((other) => pending.has(other)) &&
          !this.disturbsOthers(write),
      );
      if (ready.length === 0) return;
      for (const some of chunksOf(ready, ROWS_AT_ONCE)) {
        report();
        const plans = some.flatMap((write) => {
          const cells = unlessRefused(() => write.cells());
          const statement = cells && unlessRefused(() => write.statement(cells));
          if (statement === null) pending.delete(write);
          if (statement === undefined) refused.add(write);
          return cells && statement ? { write, cells, statement } : [];
        });
        const results = await remote.attemptAll(plans.map(({ statement }) => statement));
        for (const [at, { write, cells }] of plans.entries()) {
          if (results) await aboutRow(write.row, () => this.note(write, cells, results[at]));
          else refused.add(write);
        }
      }
    }
  }

  /** Whether the database's own rules may change other rows that are being written. */
  private disturbsOthers(write: RowWrite): boolean {
    const changes = ({ pairs }: Tie): boolean => write.isDeleted || pairs.some(({ parent }) => write.lacks(parent));
    return (
      write.isInDatabase &&
      this.order
        .tiesBelow(write)
        .filter(changes)
        .some((tie) =>
          VERSIONS.some((version) =>
            this.order.childrenOf(write, tie, version).some(({ isInDatabase }) => isInDatabase),
          ),
        )
    );
  }

  private async round(writes: readonly RowWrite[], report: () => void): Promise<void> {
    const { provider, pending } = this;
    const run: Run = (statement) => provider.untangling?.attempt(statement) ?? provider.run(statement);
    const wantingKeys = new Map(writes.map(({ mapping }) => [mapping, new Set<RowWrite>()]));
    for (const write of writes) if (this.wantsKey(write)) wantingKeys.get(write.mapping)?.add(write);
    for (const write of writes) {
      report();
      if (write.awaitsKey && wantingKeys.get(write.mapping)?.size) continue;
      if (this.order.prerequisites(write).some((other) => pending.has(other))) continue;
      await aboutRow(write.row, async () => {
        try {
          await this.write(write, run);
          this.clashes.delete(write);
          wantingKeys.get(write.mapping)?.delete(write);
        } catch (error) {
          if (!(error instanceof Clash)) throw error;
          this.clashes.set(write, error);
        }
      });
    }
  }

  private wantsKey(write: RowWrite): boolean {
    const { isDeleted, awaitsKey, isInDatabase, mapping } = write;
    return !isDeleted && !awaitsKey && (!isInDatabase || mapping.key.some((one) => write.lacks(one)));
  }

  /** Afterwards no row holds a key that another wants, and foreign keys are checked only at the end. */
  private async makeRoom(report: () => void): Promise<void> {
    await this.provider.untangling?.deferForeignKeys();
    const present = [...this.pending].filter(({ isInDatabase }) => isInDatabase);
    for (const parent of present) {
      for (const tie of this.order.tiesBelow(parent)) {
        const rule = parent.isDeleted ? tie.deleteRule : tie.updateRule;
        const isKept =
          !parent.isDeleted && (rule === 'Cascade' || !tie.pairs.some((pair) => parent.lacks(pair.parent)));
        if (rule === 'None' || isKept) continue;
        const key = heldKey(parent, tie);
        for (const child of this.order.childrenOf(parent, tie, 'Original')) {
          const isAtRisk = !child.isDeleted && refersTo(child, tie, key) && this.order.decidesFor(child, tie);
          if (isAtRisk)
            await this.park(
              child,
              tie.pairs.map((pair) => pair.child),
            );
        }
      }
    }
    for (const write of present.filter(({ isDeleted }) => isDeleted))
      await aboutRow(write.row, () => this.write(write));
    for (const write of present.filter(({ isDeleted }) => !isDeleted)) {
      report();
      const { columns, source } = write.mapping;
      const keyed = [source.primaryKey, ...source.uniques].flat();
      const due = columns.filter((one) => write.lacks(one) && write.held(one) !== null);
      const known = due.filter((one) => keyed.some((name) => sameName(name, one.source.name)));
      // An index on an expression, or on some rows, does not say which columns it depends on.
      await this.park(write, known.length === 0 && this.clashes.get(write)?.kind === 'unique' ? due : known);
    }
  }

  private async park(write: RowWrite, columns: readonly ColumnMapping[]): Promise<void> {
    const { untangling } = this.provider;
    if (!untangling || columns.length === 0) return;
    await this.beforeStandIn?.(write);
    const cells = new Map(columns.map((one) => [one, untangling.standIn(write.held(one), one.source)]));
    await aboutRow(write.row, async () => {
      await untangling.runUnchecked(write.statement(cells) as Statement);
      this.following(write, () => write.moved(cells));
    });
  }

  private async write(write: RowWrite, run: Run = (statement) => this.provider.run(statement)): Promise<void> {
    const cells = write.cells();
    const statement = write.statement(cells);
    if (statement) await this.note(write, cells, await run(statement));
    else this.pending.delete(write);
  }

  /** @param keys Of the rows that its statement touched. */
  private async note(write: RowWrite, cells: Cells, keys: readonly Stored[][]): Promise<void> {
    // A row to be deleted may have gone with its parent.
    const isGone = async (): Promise<boolean> =>
      (await this.provider.run(this.provider.select(write.mapping.source, write.key))).length === 0;
    if (keys.length > 1) throw new DataError('Several rows have its key.');
    if (keys.length === 0 && !(write.isDeleted && (await isGone())))
      throw new DataError('A trigger or a rule passed the row over, or it went with another change.');
    if (write.isInDatabase) this.following(write, () => (write.wrote(cells), (write.isInDatabase = !write.isDeleted)));
    else this.inserted(write, cells, keys[0]);
    this.pending.delete(write);
  }

  private inserted(write: RowWrite, cells: Cells, key: readonly Stored[]): void {
    const keyCells = new Map(write.mapping.key.map((one, at) => [one, key[at]]));
    // First, since the row may be its own child.
    write.wrote(cells);
    for (const [{ column, source }, stored] of keyCells)
      this.handOn(write, column, this.provider.decode(stored, column.dataType, source) ?? null);
    write.wrote(keyCells);
    write.isInDatabase = true;
  }

  private handOn(write: RowWrite, column: DataColumn, value: Value): void {
    if (identical(write.wanted(column), value)) return;
    write.generated.set(column, value);
    for (const tie of this.order.tiesBelow(write)) {
      const at = tie.link.parentColumns.indexOf(column);
      if (at >= 0) {
        for (const child of this.order.childrenOf(write, tie, 'Current'))
          this.handOn(child, tie.link.childColumns[at], value);
      }
    }
  }

  /** Notes a change of a row, and what the database's own rules have done to its children because of it. */
  private following(parent: RowWrite, note: () => unknown): void {
    const changes = [{ parent, note }];
    for (const { parent: write, note: apply } of changes) {
      const ties = this.order.tiesBelow(write);
      const before = ties.map((tie) => heldKey(write, tie));
      apply();
      ties.forEach((tie, at) => {
        const after = heldKey(write, tie);
        const rule = write.isInDatabase ? tie.updateRule : tie.deleteRule;
        if (rule === 'None' || (write.isInDatabase ? String(after) === String(before[at]) : rule === 'Cascade')) return;
        const cells = new Map(tie.pairs.map(({ child }, place) => [child, afterRule(rule, child, after[place])]));
        if (!write.isInDatabase)
          for (const { child } of tie.pairs)
            if (tie.deleteColumns?.includes(child.source.name) === false) cells.delete(child);
        const children = VERSIONS.flatMap((version) => this.order.childrenOf(write, tie, version));
        for (const child of new Set(children)) {
          if (child.isInDatabase && refersTo(child, tie, before[at]))
            changes.push({ parent: child, note: () => child.moved(cells, this.order.decidesFor(child, tie)) });
        }
      });
    }
  }
}

function heldKey(parent: RowWrite, { pairs }: Tie): Stored[] {
  return pairs.map((pair) => parent.held(pair.parent));
}

/** As the database compares them, which is by the parent's rule for text. */
function refersTo(child: RowWrite, { pairs }: Tie, key: readonly Stored[]): boolean {
  return pairs.every((pair, at) => {
    const { textRule } = pair.parent.source;
    const [own, other] = [child.held(pair.child), key[at]].map((stored) => {
      const text = String(stored);
      return textRule === 'ignoresCase' ? text.toLowerCase() : textRule === 'ignoresEndSpaces' ? text.trimEnd() : text;
    });
    return key[at] !== null && own === other;
  });
}

function afterRule(rule: Rule, { source }: ColumnMapping, parentValue: Stored): Stored {
  return rule === 'Cascade' ? parentValue : rule === 'SetDefault' ? source.defaultValue : null;
}
