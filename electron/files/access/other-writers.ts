import fs from 'node:fs';
import { loadKoffi, type SystemCall } from './system-calls';

const F_SETSIG = 10;
const F_SETLEASE = 1024;
const F_RDLCK = 0;
const EAGAIN = 11;
/** Linux signals the holder of a lease when someone opens the file. This signal, unlike the usual one, ends no process. */
const SIGURG = 23;

let fcntl: SystemCall | undefined;

/**
 * Whether a program has a file open for writing, as `>> file` has. What it wrote after a save would go to the replaced file.
 * Linux tells by refusing a read lease, to the file's owner and on local drives. Windows refuses the rename itself.
 */
export function isOpenForWriting(file: string): boolean {
  const koffi = process.platform === 'linux' && fs.existsSync(file) ? loadKoffi() : null;
  if (!koffi) return false;
  fcntl ??= koffi.load(null).func('int fcntl(int fd, int command, int argument)') as SystemCall;
  let descriptor: number;
  try {
    descriptor = fs.openSync(file, 'r');
  } catch {
    // A file that may be replaced but not read gives no answer.
    return false;
  }
  try {
    fcntl(descriptor, F_SETSIG, SIGURG);
    return fcntl(descriptor, F_SETLEASE, F_RDLCK) !== 0 && koffi.errno() === EAGAIN;
  } finally {
    // Closing gives up the lease.
    fs.closeSync(descriptor);
  }
}
