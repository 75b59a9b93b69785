import { SHAPE_JOBS } from './growth-shapes';
import { TOOL_JOBS } from './growth-tools';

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

/** Times each job whose name matches at one size and at ten times that, and prints a table. */
export async function compareGrowth(pattern = ''): Promise<void> {
  const shown = (number: number): string => Math.round(number).toLocaleString('en-US');
  console.log('| Job | N | At N, ms | At 10 N, ms | Growth |\n| --- | --: | --: | --: | --: |');
  for (const [name, size, job] of JOBS.filter(([one]) => new RegExp(pattern).test(one))) {
    await timed(job, size / 10);
    const [small, large] = [await timed(job, size), await timed(job, size * 10)];
    console.log(`| ${name} | ${shown(size)} | ${shown(small)} | ${shown(large)} | ${(large / small).toFixed(1)} |`);
  }
}
