import fs from 'node:fs';
import path from 'node:path';
import { VERBS } from '../../electron/cli/verb-list';
import { COMMAND } from '../../shared/protocol/commands/command-list';
import { IMPORT_CHOICE } from '../../shared/protocol/messages/importing';
import { TOOL_CALL } from '../../shared/tools/parts/schema';
import { commandLineBreaks, commandLineReport } from './command-line-report';
import { callReport, inputBreaks, schemaOf } from './input-report';
import { typeBreaks } from './type-breaks';
import { exportReport, typeReport } from './type-report';

interface Report {
  readonly file: string;
  current(): string;
  breaks(released: string, current: string): string[];
}

const REPORTS: readonly Report[] = [
  jsonReport('exports.json', exportReport, (released, current) =>
    Object.entries(released).flatMap(([entry, names]) =>
      names.filter((name) => !current[entry]?.includes(name)).map((name) => `${entry} no longer exports ${name}.`),
    ),
  ),
  { file: 'types.api.md', current: typeReport, breaks: typeBreaks },
  jsonReport('command-line.json', () => commandLineReport(VERBS), commandLineBreaks),
  jsonReport(
    'logged-inputs.json',
    () => ({ ...callReport('command', COMMAND), ...callReport('tool', TOOL_CALL), import: schemaOf(IMPORT_CHOICE) }),
    inputBreaks,
  ),
];

/**
 * Returns what is wrong: whatever has been removed or narrowed, and any report that lacks what has been added.
 * @param renews Writes the additions into the reports. One that shows a break is never rewritten.
 */
export function checkReports(renews: boolean): string[] {
  return REPORTS.flatMap(({ file, current, breaks }) => {
    const location = path.join(import.meta.dirname, 'reports', file);
    const released = fs.readFileSync(location, 'utf8');
    const now = current();
    const broken = breaks(released, now).map((fault) => `This breaks a release. ${fault}`);
    if (broken.length > 0 || released === now) return broken;
    if (!renews)
      return `${file} lacks an addition. If that is meant to be kept for good, run: npm run guard -- --renew`;
    fs.writeFileSync(location, now);
    return [];
  });
}

/** Two levels are indented, so that a change shows as one line. */
function jsonReport<T extends object>(
  file: string,
  make: () => T,
  breaks: (released: T, current: T) => string[],
): Report {
  const text = (value: unknown, indent: string): string => {
    if (typeof value !== 'object' || value === null || indent.length > 2) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const lines = Object.entries(value).map(
      ([name, member]) => `${indent}  ${isList ? '' : `${JSON.stringify(name)}: `}${text(member, `${indent}  `)}`,
    );
    return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
  };
  return {
    file,
    current: () => `${text(make(), '')}\n`,
    breaks: (released, current) => breaks(JSON.parse(released) as T, JSON.parse(current) as T),
  };
}
