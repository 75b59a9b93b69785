import { SHAPE_JOBS } from './growth-shapes';
import { TOOL_JOBS } from './growth-tools';

// Times each job whose name matches the argument, at one size and at ten times that. Run with `node --expose-gc`.

const ROUNDS = 3;

/** Prepares work of a size. Only what it returns is timed. */
export type Job = (size: number) => () => unknown;

const JOBS: [name: string, size: number, job: Job][] = [
  ...SHAPE_JOBS,
  ...Object.entries(TOOL_JOBS).map(([name, job]): [string, number, Job] => [`${name}, N rows`, 50_000, job]),
];

async function timed(job: Job, size: number): Promise<number> {
  const work = job(size);
  globalThis.gc?.();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const shown = (number: number): string => Math.round(number).toLocaleString('en-US');
const pattern = new RegExp(process.argv.at(2) ?? '');

console.log('| Job | N | At N, ms | At 10 N, ms | Growth |\n| --- | --: | --: | --: | --: |');
for (const [name, size, job] of JOBS.filter(([one]) => pattern.test(one))) {
  let small = Infinity;
  let large = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    small = Math.min(small, await timed(job, size));
    large = Math.min(large, await timed(job, size * 10));
  }
  console.log(`| ${name} | ${shown(size)} | ${shown(small)} | ${shown(large)} | ${(large / small).toFixed(1)} |`);
}
