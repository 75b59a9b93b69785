// Apart from the schemas, so that the window can use these without loading zod.

export function toRuns(ids: Iterable<number>): number[] {
  const runs: number[] = [];
  for (const id of ids) {
    if (runs.length > 0 && runs[runs.length - 2] + runs[runs.length - 1] === id) runs[runs.length - 1]++;
    else runs.push(id, 1);
  }
  return runs;
}

export function countRuns(runs: readonly number[]): number {
  return runs.reduce((sum, number, at) => sum + (at % 2) * number, 0);
}
