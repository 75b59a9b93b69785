import type { CommandResult } from '../../../shared/protocol/commands/command';
import { COMMAND, labelOf, type Command, runCommand } from '../../../shared/protocol/commands/command-list';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { readableColumn } from '../../../shared/model/showing/parent-columns';
import type { DocumentApi } from '../../../shared/protocol/requests';
import type { OpenDocument } from '../open-document';
import { tryOut } from '../views/review';
import { cellsFor, pastedCells } from '../clipboard/pasting';
import { RESULT_IS_FIXED, RESULT_TABLE } from '../../../shared/protocol/messages/query-result';
import { DataError } from '../../../shared/values/errors';

const ACCEPTED_BY_WRITING =
  'Accepted changes would never reach the database. Choose File > Write Changes to Database, which accepts them too.';

export type EditRequest = 'run' | 'paste' | 'tryOut' | 'undo' | 'redo';

/** Does `work` in its turn, with progress under a label. */
export type Turn = <T>(label: string, work: (document: OpenDocument) => T) => Promise<T>;

/** The requests that change the document, and those that `preview` what a change would do. */
export function editRequests({
  change,
  preview,
}: {
  change: Turn;
  preview: Turn;
}): Handlers<Pick<DocumentApi, EditRequest>> {
  return {
    run: (command) =>
      change(labelOf(command), (document) => {
        refuseResult(command.input);
        if (command.name === 'acceptChanges' && document.file.database) throw new DataError(ACCEPTED_BY_WRITING);
        return runInDocument(document, command);
      }),
    paste: ({ text, html, hasHeaders, ...place }) =>
      change('Paste', (document) => {
        refuseResult(place);
        const table = document.set.tables.get(place.table);
        const cells = cellsFor(
          pastedCells({ text, html }).slice(hasHeaders ? 1 : 0),
          place.columns.map((name) => readableColumn(table, name)),
        );
        return runInDocument(document, COMMAND.parse({ name: 'setCells', input: { ...place, ...cells } }));
      }),
    tryOut: ({ command }) =>
      preview('Checking', ({ set, typing }) => {
        refuseResult(command.input);
        return tryOut(set, command, typing);
      }),
    async undo() {
      await change('Undo', (document) => document.travel('undo'));
    },
    async redo() {
      await change('Redo', (document) => document.travel('redo'));
    },
  };
}

/** Runs a command as one step. */
export function runInDocument(document: OpenDocument, command: Command): CommandResult {
  const result = document.step(labelOf(command), () => runCommand(document.set, command, document.typing));
  if (command.name === 'setCells' && command.input.before !== undefined)
    document.views.noteInsertion(command.input.table, result.added ?? [], command.input.before);
  return result;
}

function refuseResult(input: object): void {
  if ('table' in input && input.table === RESULT_TABLE) throw new DataError(RESULT_IS_FIXED);
}
