import {
  ConstraintError,
  DataError,
  type DataSet,
  DeletedRowInaccessibleError,
  InvalidConstraintError,
  NoNullAllowedError,
  ReadOnlyError,
  type Violation,
} from '../../shared';
import { expectSame, expectSameRows, Mismatch } from './compare';
import type { Case, CaseFile, Step } from './notation';
import { buildFixture, snapshotOf } from './snapshot';
import { play } from './steps';

/** The errors whose kind must be .NET's. For the rest, any engine error will do. */
const ERROR_KINDS: Record<string, typeof DataError | undefined> = {
  ConstraintException: ConstraintError,
  InvalidConstraintException: InvalidConstraintError,
  NoNullAllowedException: NoNullAllowedError,
  ReadOnlyException: ReadOnlyError,
  DeletedRowInaccessibleException: DeletedRowInaccessibleError,
};

const DEFAULT_ORPHAN = "System.Data's SetDefault leaves an orphan row here, which Rowhouse refuses";

/** A case in which System.Data itself is at fault. `docs/compatibility.md` lists them. */
export class Skip extends Error {}

/** Throws if Rowhouse does not give the recorded answers. */
export function runCase({ fixture, steps, after }: Case, fixtures: CaseFile['fixtures']): void {
  const set = buildFixture(fixtures[fixture]);
  const start = snapshotOf(set);
  steps.forEach((step, at) => {
    try {
      if (step.throws) expectFailure(set, step, ERROR_KINDS[step.throws] ?? DataError);
      else play(set, step)?.();
    } catch (error) {
      if (error instanceof InvalidConstraintError && leavesDefaultOrphan(set, step)) throw new Skip(DEFAULT_ORPHAN);
      throw new Mismatch(`step ${at + 1} (${step.op}): ${error instanceof Mismatch ? error.message : String(error)}`);
    }
  });
  const end = snapshotOf(set);
  if (!after) return expectSame('the untouched set', end, start);
  expectSame('tables', end.tables.map(({ name }) => name).sort(), Object.keys(after).sort());
  for (const table of end.tables) {
    expectSame(
      `${table.name} columns`,
      table.columns.map(({ name }) => name),
      after[table.name].columns,
    );
    expectSameRows(table, after[table.name].columns, after[table.name].rows);
  }
}

function expectFailure(set: DataSet, step: Step, kind: typeof DataError): void {
  const before = snapshotOf(set);
  try {
    play(set, step);
  } catch (error) {
    if (!(error instanceof kind)) throw new Mismatch(`expected ${step.throws}, got ${String(error)}`);
    return expectSame('the set after a failure', snapshotOf(set), before);
  }
  throw new Mismatch(`expected ${step.throws}, but the step succeeded`);
}

/** Whether the step, played without checks, leaves rows whose default refers to no parent. */
function leavesDefaultOrphan(set: DataSet, step: Step): boolean {
  set.enforceConstraints = false;
  play(set, step);
  const violations = set.getViolations();
  const isDefaultOrphan = ({ row, columns }: Violation): boolean =>
    columns.every((column) => String(row.get(column)) === String(column.defaultValue)) &&
    row.table.constraints.foreignKeys.some(
      (key) => key.columns === columns && [key.deleteRule, key.updateRule].includes('SetDefault'),
    );
  return step.op !== 'add' && violations.length > 0 && violations.every(isDefaultOrphan);
}
