/** Hears from long work now and then, and stops it by throwing. `share` is how far the stage at hand has got. */
export type Watcher = (share: number | undefined) => void;

/** What a watcher throws. It is no DataError, so that code which recovers from bad data lets it pass. */
export class Interruption extends Error {}

/** Rows, or steps of about that cost, between two calls of the watcher. */
const STRIDE = 1024;

let watcher: Watcher | undefined;
let credit = STRIDE;
let share: number | undefined;

/** Lets `watch` follow and stop work that does not return to the event loop. */
export function watched<T>(watch: Watcher | undefined, work: () => T): T {
  const outer = watcher;
  watchAll(watch);
  try {
    return work();
  } finally {
    watchAll(outer);
  }
}

/** Sets the watcher of all work outside `watched`. */
export function watchAll(watch: Watcher | undefined): void {
  watcher = watch;
  share = undefined;
}

/** Counts work done. It may throw, so it belongs only where an error leaves nothing half changed. */
export function pulse(steps = 1): void {
  credit -= steps;
  if (credit > 0) return;
  credit = STRIDE;
  watcher?.(share);
}

/** A pulse from a loop that knows its length. */
export function reach(done: number, total: number, steps = 1): void {
  share = done / total;
  pulse(steps);
}
