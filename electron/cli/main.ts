import '../files/hide-passwords';
import { Command as Verb, CommanderError } from 'commander';
import { version } from '../../package.json';
import { doubtfulDates } from '../../shared/expression/syntax/doubtful-dates';
import { isServerUrl, withoutPasswords } from '../../shared/protocol/messages/server-url';
import { DataError } from '../../shared/values/errors';
import { causeOf, errorCode } from '../files/file-errors';
import { VERBS } from './verb-list';
import { EXIT, tell, warn } from './terminal';
import { asksForWindow, openWindow } from './open-window';
import { Interruption, watchAll } from '../../shared/storage/pace';
import { requireMemory } from '../files/memory';

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error) => {
  if (errorCode(error) === 'EPIPE') process.exit();
  tell(`error: Cannot write the result. ${causeOf(error)}`);
  process.exit(EXIT.failure);
});

watchAll(requireMemory);

const program = new Verb('rowhouse')
  .description(
    "Reads and writes the files of ADO.NET's DataSet, and JSON, CSV, xlsx, Parquet, SQLite and PostgreSQL.\nWith files in place of a command, it opens them in the window.",
  )
  .version(version)
  .exitOverride();
for (const verb of VERBS) program.addCommand(verb.exitOverride());
// A mistake in the arguments is quoted, and one of them may hold a password.
for (const verb of [program, ...VERBS]) verb.configureOutput({ outputError: (text) => tell(text.trimEnd()) });
program.hook('preAction', (_program, verb) => {
  const { where, readWhere, add, to, dateOrder } = verb.opts();
  // `--to` reads a whole text as typing does, which refuses a date that is in doubt.
  const formulas = [where, readWhere, add, /^'[^']*'$/.test(String(to)) ? '' : to].flat();
  if (dateOrder !== 'mdy') for (const { advice } of doubtfulDates(formulas.join(' '))) warn(`${advice}.`);
});

// Inside the installed app, Electron's own switches stand before a `--`.
const args = process.argv.slice(process.versions.electron ? process.argv.indexOf('--') + 1 : 2);
void main();

async function main(): Promise<void> {
  const verbs = VERBS.map((verb) => verb.name());
  try {
    if (asksForWindow(args, verbs))
      await openWindow(args.map((one) => (isServerUrl(one) ? withoutPasswords(one) : one)));
    else await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    reportFailure(error);
  }
  // Electron, unlike Node, does not end when there is nothing left to do.
  if (process.versions.electron) process.stdout.write('', () => process.exit(process.exitCode ?? 0));
}

function reportFailure(error: unknown): void {
  // Commander has printed its own message. It also throws after printing the help or the version.
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.failure;
    return;
  }
  const isExpected = error instanceof DataError || error instanceof Interruption;
  tell(`error: ${isExpected ? error.message : `Rowhouse met a fault of its own: ${String(error)}`}`);
  if (process.env.ROWHOUSE_DEBUG) console.error(error);
  process.exitCode = EXIT.failure;
}
