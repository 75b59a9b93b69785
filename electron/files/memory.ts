import os from 'node:os';
import v8 from 'node:v8';
import vm from 'node:vm';
import type { MemoryNeed } from '../../shared/formats/source';
import { Interruption } from '../../shared/storage/pace';

/** The share of the JavaScript heap at which garbage is collected, and the share that may still be in use after that. */
const HEAP_ALARM = 0.8;
const HEAP_LIMIT = 0.7;
/** The share of the machine's memory that a process may use. */
const MACHINE_LIMIT = 0.75;
const CHECK_INTERVAL_MS = 20;
/** A string's header, its padding and the pointer to it. Electron's V8 has shorter pointers than Node's. */
const STRING_BYTES = process.versions.electron ? 17 : 27;
/** A text's entry in its column's dictionary, which is at most three quarters full. */
const ENTRY_BYTES = 10;

let lastCheck = 0;

class OutOfMemoryError extends Interruption {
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
  if (shortageNow(HEAP_ALARM)) {
    collectGarbage();
    const limit = shortageNow(HEAP_LIMIT);
    if (limit) throw new OutOfMemoryError(limit);
  }
  lastCheck = Date.now();
}

/** The refusal for a table that would be stopped even if nothing else were in memory. */
export function refusalOf({ texts, textBytes, bufferBytes }: MemoryNeed): OutOfMemoryError | undefined {
  const limit = shortage(texts * STRING_BYTES + textBytes, texts * ENTRY_BYTES + bufferBytes, HEAP_LIMIT);
  return limit === undefined ? undefined : new OutOfMemoryError(limit);
}

/** The refusal for an error that means memory ran out, whether our own check found that or the system did. */
export function asOutOfMemory(error: unknown): OutOfMemoryError | undefined {
  if (error instanceof OutOfMemoryError) return error;
  return error instanceof RangeError && /allocation failed/i.test(error.message) ? new OutOfMemoryError() : undefined;
}

function shortageNow(heapShare: number): string | undefined {
  const { used_heap_size: used, external_memory: buffers } = v8.getHeapStatistics();
  return shortage(used, buffers, heapShare);
}

/** The limit that so many bytes of heap and of buffers would pass, in words. */
function shortage(used: number, buffers: number, heapShare: number): string | undefined {
  const heap = v8.getHeapStatistics().heap_size_limit;
  const machine = Math.min(os.totalmem(), process.constrainedMemory() || Infinity) * MACHINE_LIMIT;
  const size = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;
  if (used > heap * heapShare) return `the ${size(heap * HEAP_LIMIT)} that a document has for its texts and changes`;
  return used + buffers > machine ? `the ${size(machine)} that a document may take on this computer` : undefined;
}

function collectGarbage(): void {
  v8.setFlagsFromString('--expose-gc');
  (vm.runInNewContext('globalThis.gc') as (() => void) | undefined)?.();
}
