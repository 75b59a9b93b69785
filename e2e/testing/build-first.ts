import { bundle } from '../../build/bundle';
import { installTestTools, TEST_TOOLS } from '../../build/runtime/system-packages';

/** The tests of the command line run the built program, and check its work with other programs. */
export async function setup() {
  installTestTools(TEST_TOOLS);
  await bundle();
}
