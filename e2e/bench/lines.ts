import { spawnSync } from 'node:child_process';

export interface Line {
  readonly job: string;
  readonly ms?: number;
  readonly mb?: number;
  readonly check?: string;
}

/** Runs a program in a process of its own. Empty if it fails. */
export function linesOf(name: string, command: string, args: string[]): Line[] {
  console.error(`Running ${name}`);
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  if (status !== 0) console.error(`${name} could not be run, and is left out.`);
  return status === 0
    ? stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line) as Line)
    : [];
}

export function amount({ ms, mb }: Line): number {
  return Math.max(1, ms ?? mb ?? 0);
}

export function shown(line: Line): string {
  return `${amount(line).toLocaleString('en-US')} ${line.ms === undefined ? 'MB' : 'ms'}`;
}

/** Each job's least amount over several runs. Other work on the machine can only add to a time. */
export function leastLines(runs: readonly Line[][]): Line[] {
  if (runs.some((lines) => lines.length === 0)) return [];
  return runs[0].map((_, at) => runs.map((lines) => lines[at]).sort((a, b) => amount(a) - amount(b))[0]);
}
