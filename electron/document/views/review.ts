import { type Command, runCommand } from '../../../shared/protocol/commands/command-list';
import type { Problem } from '../../../shared/protocol/messages/failure';
import { problemOf, rowData, rowSummary } from '../../../shared/protocol/messages/row-text';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import { errorsAt } from '../../../shared/model/rows/row-errors';
import { findViolations } from '../../../shared/model/violations';
import type { Change, Trial } from '../../../shared/protocol/requests';
import { CHANGED, HAS_CURRENT } from '../../../shared/storage/row-state';
import type { Typing } from '../../../shared/values/reading/typing';

const MOST_PROBLEMS = 1000;

export function changesOf(table: DataTable, most: number): Change[] {
  const rows = table.store.rowsIn(CHANGED).subarray(0, most);
  return Array.from(rows, (id) => ({
    row: rowData(table, id),
    position: table.store.positionOf(id) + 1,
    summary: rowSummary(table, id),
  }));
}

export function problemsOf(set: DataSet): { problems: Problem[]; count: number; isComplete: boolean } {
  const problems: Problem[] = [];
  for (const table of set.tables) {
    const room = (): number => MOST_PROBLEMS + 1 - problems.length;
    if (!set.enforceConstraints) {
      for (const { row, columns, message } of findViolations(table, undefined, room())) {
        problems.push(problemOf(table, row.id, columns[0], message, 'violation'));
      }
    }
    for (const { id } of table.getErrors().slice(0, Math.max(0, room()))) {
      for (const [column, message] of errorsAt(table, id))
        problems.push(problemOf(table, id, column, message, 'error'));
    }
  }
  return {
    problems: problems.slice(0, MOST_PROBLEMS),
    count: Math.min(problems.length, MOST_PROBLEMS),
    isComplete: problems.length <= MOST_PROBLEMS,
  };
}

/** Runs a command, looks at what it did, and takes it back. */
export function tryOut(set: DataSet, command: Command, typing: Typing): Trial {
  const before = set.tables.items.map((table) => ({
    table,
    rows: table.store.count(HAS_CURRENT),
    changed: new Set<number>(),
  }));
  const stops = before.map(({ table, changed }) => table.on('rowChanged', ({ row }) => changed.add(row.id)));
  const trial = (): Trial => {
    const { message } = set.transaction(() => runCommand(set, command, typing));
    const effects = before.map(({ table, rows, changed }) => ({
      table: table.name,
      deleted: rows - table.store.count(HAS_CURRENT),
      changed: changed.size,
    }));
    return {
      message,
      effects: effects.filter(({ deleted, changed }) => deleted > 0 || changed > 0),
    };
  };
  try {
    return set.workspace.tentatively(trial);
  } finally {
    for (const stop of stops) stop();
  }
}
