import type { DataTable } from '../data-table';

/** A row operation. It yields the operations that it cascades to, each of which finishes before it goes on. */
export type Steps = Generator<Steps, void, void>;

/** Runs an operation atomically. The stack is its own, so a cascade may be any number of rows deep. */
export function runSteps(table: DataTable, root: Steps): void {
  table.workspace.atomically(() => {
    const stack = [root];
    try {
      while (stack.length > 0) {
        const step = stack[stack.length - 1].next();
        if (step.done) stack.pop();
        else stack.push(step.value);
      }
    } finally {
      for (const unfinished of stack.reverse()) unfinished.return();
    }
    table.workspace.derivations.runChecks();
  });
}
