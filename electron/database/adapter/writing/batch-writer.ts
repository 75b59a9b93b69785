import type { DataColumn } from '../../../../shared/model/data-column';
import type { Rule } from '../../../../shared/model/arguments/options';
import { DataError, unlessRefused } from '../../../../shared/values/errors';
import { identical } from '../../../../shared/values/type-list';
import type { Value } from '../../../../shared/values/value-type';
import type { ChangeOrder } from './change-order';
import { aboutRow, KeyViolation, UpdateError } from '../errors';
import { type ColumnMapping, sameName } from '../mapping';
import type { Provider, SourceColumn, Statement, Stored } from '../provider';
import type { Cells, RowWrite } from './row-write';
import { chunksOf } from '../sql';
import type { Relationship } from './relationships';

/** Enough for a chain of keys in either direction, and for the rows that wait on it. */
const MOST_ROUNDS = 6;
/** A wave is a level of parents or children. What lies deeper goes row by row. */
const MOST_WAVES = 16;
const ROWS_AT_ONCE = 2000;

const VERSIONS = ['Original', 'Current'] as const;

type Run = (statement: Statement) => Promise<Stored[][]>;

/**
 * Brings rows into a database that checks its keys after every statement. A row that clashes is tried again later.
 * Rows that then still form a cycle, as two swapped keys do, get stand-in values for a moment.
 */
export class BatchWriter {
  private readonly pending: Set<RowWrite>;
  private readonly clashes = new Map<RowWrite, KeyViolation>();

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
    await this.sendWaves(report);
    let before = Infinity;
    for (let round = 0; round < MOST_ROUNDS && this.pending.size < before; round++) {
      before = this.pending.size;
      await this.round(round % 2 === 0 ? [...this.pending] : [...this.pending].reverse(), report);
    }
    if (this.pending.size > 0) await this.breakCycles(report);
    // Twice, for the rows that were written before their parent had its key.
    const rest = [...this.pending].sort((a, b) => Number(a.awaitsKey) - Number(b.awaitsKey));
    for (const write of [...rest, ...this.writes]) {
      report();
      await aboutRow(write.row, () => this.write(write));
    }
  }

  /** Sends a server the rows that wait for nothing, many at once. A chunk with a refusal in it is left to the rounds. */
  private async sendWaves(report: () => void): Promise<void> {
    const { pending, order } = this;
    const { server } = this.provider;
    if (!server) return;
    const refused = new Set<RowWrite>();
    for (let wave = 0; wave < MOST_WAVES; wave++) {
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
        const results = await server.attemptAll(plans.map(({ statement }) => statement));
        for (const [at, { write, cells }] of plans.entries()) {
          if (results) await aboutRow(write.row, () => this.recordResult(write, cells, results[at]));
          else refused.add(write);
        }
      }
    }
  }

  /** Whether the database's own rules may change other rows that are being written. */
  private disturbsOthers(write: RowWrite): boolean {
    const changes = ({ pairs }: Relationship): boolean =>
      write.isDeleted || pairs.some(({ parent }) => write.isUnwritten(parent));
    return (
      write.isInDatabase &&
      this.order
        .childRelationships(write)
        .filter(changes)
        .some((relationship) =>
          VERSIONS.some((version) =>
            this.order.childrenOf(write, relationship, version).some(({ isInDatabase }) => isInDatabase),
          ),
        )
    );
  }

  private async round(writes: readonly RowWrite[], report: () => void): Promise<void> {
    const { provider, pending } = this;
    const run: Run = (statement) => provider.cycleBreaker.attempt(statement);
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
          if (!(error instanceof KeyViolation)) throw error;
          this.clashes.set(write, error);
        }
      });
    }
  }

  private wantsKey(write: RowWrite): boolean {
    const { isDeleted, awaitsKey, isInDatabase, mapping } = write;
    return !isDeleted && !awaitsKey && (!isInDatabase || mapping.key.some((one) => write.isUnwritten(one)));
  }

  /** Afterwards no row holds a key that another wants, and foreign keys are checked only at the end. */
  private async breakCycles(report: () => void): Promise<void> {
    await this.provider.cycleBreaker.deferForeignKeys();
    const present = [...this.pending].filter(({ isInDatabase }) => isInDatabase);
    for (const parent of present) {
      for (const relationship of this.order.childRelationships(parent)) {
        const rule = parent.isDeleted ? relationship.deleteRule : relationship.updateRule;
        const isKept =
          !parent.isDeleted &&
          (rule === 'Cascade' || !relationship.pairs.some((pair) => parent.isUnwritten(pair.parent)));
        if (rule === 'None' || isKept) continue;
        const key = storedKey(parent, relationship);
        for (const child of this.order.childrenOf(parent, relationship, 'Original')) {
          const isAtRisk =
            !child.isDeleted && refersTo(child, relationship, key) && this.order.decidesFor(child, relationship);
          if (isAtRisk)
            await this.writeStandIns(
              child,
              relationship.pairs.map((pair) => pair.child),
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
      const due = columns.filter((one) => write.isUnwritten(one) && write.storedValue(one) !== null);
      const known = due.filter((one) => keyed.some((name) => sameName(name, one.source.name)));
      // An index on an expression, or on some rows, does not say which columns it depends on.
      await this.writeStandIns(write, known.length === 0 && this.clashes.get(write)?.kind === 'unique' ? due : known);
    }
  }

  private async writeStandIns(write: RowWrite, columns: readonly ColumnMapping[]): Promise<void> {
    const { cycleBreaker } = this.provider;
    if (columns.length === 0) return;
    await this.beforeStandIn?.(write);
    const cells = new Map(columns.map((one) => [one, cycleBreaker.standIn(write.storedValue(one), one.source)]));
    await aboutRow(write.row, async () => {
      await cycleBreaker.runUnchecked(write.statement(cells) as Statement);
      this.trackCascades(write, () => write.recordChanged(cells));
    });
  }

  private async write(write: RowWrite, run: Run = (statement) => this.provider.run(statement)): Promise<void> {
    const cells = write.cells();
    const statement = write.statement(cells);
    if (statement) await this.recordResult(write, cells, await run(statement));
    else this.pending.delete(write);
  }

  /** @param keys The keys of the rows that the statement touched. */
  private async recordResult(write: RowWrite, cells: Cells, keys: readonly Stored[][]): Promise<void> {
    // A row to be deleted may have gone with its parent.
    const isGone = async (): Promise<boolean> =>
      (await this.provider.run(this.provider.select(write.mapping.source, write.key))).length === 0;
    if (keys.length > 1) throw new DataError('Several rows have its key.');
    if (keys.length === 0 && !(write.isDeleted && (await isGone())))
      throw new DataError('A trigger or a rule passed the row over, or it went with another change.');
    if (write.isInDatabase) {
      this.trackCascades(write, () => {
        write.recordWritten(cells);
        write.isInDatabase = !write.isDeleted;
      });
    } else this.inserted(write, cells, keys[0]);
    this.pending.delete(write);
  }

  private inserted(write: RowWrite, cells: Cells, key: readonly Stored[]): void {
    const keyCells = new Map(write.mapping.key.map((one, at) => [one, key[at]]));
    // The cells are recorded before the key is handed down, since the row may be its own child.
    write.recordWritten(cells);
    for (const [{ column, source }, stored] of keyCells)
      this.handDownKey(write, column, this.provider.decode(stored, column.dataType, source) ?? null);
    write.recordWritten(keyCells);
    write.isInDatabase = true;
  }

  private handDownKey(write: RowWrite, column: DataColumn, value: Value): void {
    if (identical(write.newValue(column), value)) return;
    write.generated.set(column, value);
    for (const relationship of this.order.childRelationships(write)) {
      const at = relationship.link.parentColumns.indexOf(column);
      if (at >= 0) {
        for (const child of this.order.childrenOf(write, relationship, 'Current'))
          this.handDownKey(child, relationship.link.childColumns[at], value);
      }
    }
  }

  /** Notes a change of a row, and what the database's own rules have done to its children because of it. */
  private trackCascades(parent: RowWrite, recordResult: () => unknown): void {
    const changes = [{ parent, recordResult }];
    for (const { parent: write, recordResult: apply } of changes) {
      const relationships = this.order.childRelationships(write);
      const before = relationships.map((relationship) => storedKey(write, relationship));
      apply();
      relationships.forEach((relationship, at) => {
        const after = storedKey(write, relationship);
        const rule = write.isInDatabase ? relationship.updateRule : relationship.deleteRule;
        if (rule === 'None' || (write.isInDatabase ? String(after) === String(before[at]) : rule === 'Cascade')) return;
        const cells = new Map(
          relationship.pairs.map(({ child }, place) => [child, afterRule(rule, child, after[place])]),
        );
        if (!write.isInDatabase)
          for (const { child } of relationship.pairs)
            if (relationship.deleteColumns?.includes(child.source.name) === false) cells.delete(child);
        const children = VERSIONS.flatMap((version) => this.order.childrenOf(write, relationship, version));
        for (const child of new Set(children)) {
          if (child.isInDatabase && refersTo(child, relationship, before[at]))
            changes.push({
              parent: child,
              recordResult: () => child.recordChanged(cells, this.order.decidesFor(child, relationship)),
            });
        }
      });
    }
  }
}

function storedKey(parent: RowWrite, { pairs }: Relationship): Stored[] {
  return pairs.map((pair) => parent.storedValue(pair.parent));
}

/** Whether a child refers to a key as the database compares them, which is by the parent's rule for text. */
function refersTo(child: RowWrite, { pairs }: Relationship, key: readonly Stored[]): boolean {
  return pairs.every((pair, at) => {
    const { textRule } = pair.parent.source;
    return (
      key[at] !== null && comparedText(child.storedValue(pair.child), textRule) === comparedText(key[at], textRule)
    );
  });
}

function comparedText(stored: Stored, rule: SourceColumn['textRule']): string {
  const text = String(stored);
  if (rule === 'ignoresCase') return text.toLowerCase();
  return rule === 'ignoresEndSpaces' ? text.trimEnd() : text;
}

function afterRule(rule: Rule, { source }: ColumnMapping, parentValue: Stored): Stored {
  if (rule === 'Cascade') return parentValue;
  return rule === 'SetDefault' ? source.defaultValue : null;
}
