// The tests of the command line run the built program.
export { bundle as setup } from '../../build/bundle';
