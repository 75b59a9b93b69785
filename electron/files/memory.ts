import os from 'node:os';
import v8 from 'node:v8';
import vm from 'node:vm';
import { Interruption } from '../../shared/storage/pace';

/** Of the JavaScript heap: the share at which garbage is collected, and the one that may still be in use after that. */
const [HEAP_ALARM, HEAP_LIMIT] = [0.8, 0.7];
/** Of the machine's memory. */
const MACHINE_LIMIT = 0.75;
const CHECK_INTERVAL_MS = 20;

let lastCheck = 0;

export class OutOfMemoryError extends Interruption {
  override readonly name: string = 'OutOfMemoryError';

  constructor(limit = 'the system would give') {
    super(
      `This needs more memory than ${limit}, so it was stopped and nothing was changed. Try it with fewer rows or columns.`,
    );
  }
}

/** Stops the work at hand while there is still room to take it back, and to save. */
export function requireMemory(): void {
  if (Date.now() - lastCheck < CHECK_INTERVAL_MS) return;
  if (shortage(HEAP_ALARM)) {
    collectGarbage();
    const limit = shortage(HEAP_LIMIT);
    if (limit) throw new OutOfMemoryError(limit);
  }
  lastCheck = Date.now();
}

/** The refusal for an error that means memory ran out, whether our own check found that or the system did. */
export function asOutOfMemory(error: unknown): OutOfMemoryError | undefined {
  if (error instanceof OutOfMemoryError) return error;
  return error instanceof RangeError && /allocation failed/i.test(error.message) ? new OutOfMemoryError() : undefined;
}

/** The limit that has been passed, in words. */
function shortage(heapShare: number): string | undefined {
  const { used_heap_size: used, heap_size_limit: heap, external_memory: buffers } = v8.getHeapStatistics();
  const machine = Math.min(os.totalmem(), process.constrainedMemory() || Infinity) * MACHINE_LIMIT;
  const size = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;
  if (used > heap * heapShare) return `the ${size(heap * HEAP_LIMIT)} that a document has for its texts and changes`;
  return used + buffers > machine ? `the ${size(machine)} that a document may take on this computer` : undefined;
}

function collectGarbage(): void {
  v8.setFlagsFromString('--expose-gc');
  (vm.runInNewContext('globalThis.gc') as (() => void) | undefined)?.();
}
