import { bundle } from '../../build/bundle';
import { requirePackages, TEST_TOOLS } from '../../build/runtime/system-packages';

/** The tests of the command line run the built program, and check its work with other programs. */
export async function setup() {
  requirePackages(TEST_TOOLS);
  await bundle();
}
