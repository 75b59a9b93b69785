import { Skip } from './cases';
import { Mismatch } from './compare';
import { type Trial, trialsAt } from './suites';

function collect(locations: string[]): Trial[] {
  try {
    return locations.flatMap(trialsAt);
  } catch (error) {
    console.error(`Cannot read the cases: ${(error as Error).message}`);
    process.exit(2);
  }
}

const given = process.argv.slice(2);
const trials = collect(given.length > 0 ? given : [import.meta.dirname]);
let failed = 0;
let skipped = 0;
for (const trial of trials) {
  try {
    await trial.run();
  } catch (error) {
    if (error instanceof Skip) skipped++;
    else failed++;
    const reason = error instanceof Mismatch || error instanceof Skip ? error.message : String(error);
    console.log(`${error instanceof Skip ? 'SKIP' : 'FAIL'} ${trial.name}\n  ${reason}`);
  }
}
if (trials.length === 0) console.error('No cases were found.');
console.log(`${trials.length - failed - skipped} passed, ${failed} failed, ${skipped} skipped`);
process.exitCode = failed > 0 || trials.length === 0 ? 1 : 0;
