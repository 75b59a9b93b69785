import { bundle } from '../../build/bundle';
import { requirePackages } from '../../build/runtime/system-packages';

/** The tests of the command line run the built program, and check its work with sqlite3. */
export async function setup() {
  requirePackages(['sqlite3']);
  await bundle();
}
