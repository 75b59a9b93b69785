import path from 'node:path';

/** Switches whose value may be the next argument, which is then not a file. */
const TAKES_VALUE = ['-r', '--user-data-dir'];

/** The files named on a command line, which in development also names the app's own folder. */
export function filesInArguments(argv: readonly string[], workingDirectory: string, namesApp: boolean): string[] {
  const positional = argv.filter(
    (argument, at) => at > 0 && !argument.startsWith('-') && !TAKES_VALUE.includes(argv[at - 1]),
  );
  return positional.slice(namesApp ? 1 : 0).map((file) => path.resolve(workingDirectory, file));
}
