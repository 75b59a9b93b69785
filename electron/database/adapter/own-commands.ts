import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRow } from '../../../shared/model/data-row';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import type { Value } from '../../../shared/values/value-type';
import type { DataCommand } from './data-command';
import { aboutRow, ConcurrencyError } from './errors';
import type { TableMapping } from './mapping';
import type { CommandResult, Provider } from './provider';
import { takeGenerated } from './writing/take-generated';

export type OwnCommands = Readonly<Record<'insertCommand' | 'updateCommand' | 'deleteCommand', DataCommand | null>>;

/**
 * Writes rows of one table, all or none, each by the command for its state. A row that a command returns gives its
 * values to the columns of those names at once, so that a generated key reaches the children before they are written.
 */
export async function sendByCommands(
  provider: Provider,
  commands: OwnCommands,
  rows: readonly DataRow[],
  mapping: TableMapping | undefined,
): Promise<void> {
  const due = rows.map((row) => [row, commandFor(row, commands)] as const);
  const [{ table }] = rows;
  const { journal } = table.workspace;
  const savepoint = journal.begin();
  try {
    await provider.transaction('write', async () => {
      for (const [row, command] of due) {
        let count = 0;
        const statements = command.statementsFor(provider, row, mapping);
        await aboutRow(row, async () => {
          for (const [at, { sql, parameters }] of statements.entries()) {
            const result = await provider.execute(sql, parameters);
            if (at === 0) count = result.count;
            if (result.rows.length > 0 && row.rowState !== 'Deleted')
              takeGenerated(row, returned(provider, row, result));
          }
          const [violation] = table.workspace.enforcing ? row.getViolations() : [];
          if (violation) throw new DataError(violation.message);
        });
        if (count === 0 && row.rowState !== 'Added') throw new ConcurrencyError([{ row, theirs: null }]);
      }
    });
  } catch (error) {
    journal.rollBack(savepoint);
    throw error;
  }
  journal.commit();
}

function commandFor({ rowState, table }: DataRow, commands: OwnCommands): DataCommand {
  const name = rowState === 'Added' ? 'insertCommand' : rowState === 'Deleted' ? 'deleteCommand' : 'updateCommand';
  const command = commands[name];
  if (!command)
    throw new ArgumentError(`${table.name || 'The table'} has ${rowState} rows, and the adapter has no ${name}.`);
  return command;
}

function returned(provider: Provider, { table }: DataRow, { columns, rows }: CommandResult): Map<DataColumn, Value> {
  const cells = new Map<DataColumn, Value>();
  columns.forEach((source, at) => {
    const column = table.columns.tryGet(source.name);
    if (!column || column.isComputed) return;
    const value = provider.decode(rows[0][at], column.dataType, source);
    if (value === undefined)
      throw new DataError(`The command returned a ${source.name} that is not ${column.dataType}.`);
    cells.set(column, value);
  });
  return cells;
}
