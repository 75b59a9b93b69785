import type { CommandInput } from '../../../shared/protocol/commands/command-list';
import type { ColumnInfo } from '../../../shared/protocol/messages/document-state';
import { typedText } from '../own-format';
import type { Failure } from '../../../shared/protocol/messages/failure';
import { ask, failureOf } from '../../ipc/connection';
import { dismissNotice } from '../../state/notices';
import { type Draft, draftKey, setDraft } from '../../state/unfinished';
import type { GridModel } from '../grid-model';
import type { ShownColumn } from '../shown-columns';
import { RESULT_IS_FIXED } from '../../../shared/protocol/messages/query-result';

export type Texts = ReadonlyMap<string, string | null>;

/** Failures caused by the text just typed. Any other failure leaves a new row as a draft, for the rest to be filled in. */
const TEXT_FAULTS = ['ConversionError', 'UnknownNameError', 'ReadOnlyError', 'Bug', 'Cancelled'];

/** Undefined if the cell can be typed into. */
export function whyNotEditable(grid: GridModel, position: number, column: ShownColumn): string | undefined {
  const { name, expression, readOnly, type, owner } = column;
  const isNew = position >= grid.total;
  if (grid.isResult) return RESULT_IS_FIXED;
  if (isNew && !grid.takesNewRows) return 'Rows cannot be added while this choice of rows is shown.';
  if (!isNew && grid.state.activeRow?.state === 'Deleted')
    return 'This row is deleted. Reject its change to bring it back.';
  if (owner) return `This is ${owner.column} of ${owner.table}. Change it there.`;
  if (expression) return `${name} is computed from ${expression}. Press F2 to change the formula.`;
  if (readOnly && !isNew) return `${name} is read-only.`;
  if (type === 'Byte[]') return `${name} holds bytes. Press F2 to see, load or save them.`;
  return undefined;
}

/** Writes texts into the row at a position, or into the draft. Gives the reason if they are refused. */
export async function writeTexts(
  grid: GridModel,
  position: number,
  texts: Texts,
  addsParents = false,
): Promise<Failure | undefined> {
  try {
    const row = await grid.rowAt(position);
    if (!row)
      return await offerDraft(grid, new Map([...(grid.draft?.texts ?? []), ...texts]), grid.draft?.before, addsParents);
    await writeRow(grid.setup.view.table, row.id, texts, addsParents);
    await grid.sync();
    return undefined;
  } catch (error) {
    return failureOf(error);
  }
}

export async function writeRow(table: string, id: number, texts: Texts, addsParents = false): Promise<void> {
  await ask('run', {
    name: 'setCells',
    input: {
      table,
      rows: [id, 1],
      columns: [...texts.keys()],
      texts: [[...texts.values()]],
      parentNames: addsParents ? 'add' : 'find',
    },
  });
  dismissNotice();
}

/** Adds a row if it is valid, and otherwise keeps it as the grid's draft. */
export async function offerDraft(
  grid: GridModel,
  texts: Texts,
  before?: number,
  adds = false,
): Promise<Failure | undefined> {
  const addsParents = adds || !!grid.draft?.addsParents;
  const { table, parent } = grid.setup.view;
  const key = draftKey({ table, parent });
  const known = [...texts].filter(([name]) => grid.setup.table.columns.some((column) => column.name === name));
  try {
    const input = {
      table,
      rows: [],
      columns: known.map(([name]) => name),
      texts: [known.map(([, text]) => text)],
      parent,
      before,
      parentNames: addsParents ? 'add' : 'find',
    } satisfies CommandInput<'setCells'>;
    const { added = [] } = await ask('run', { name: 'setCells', input });
    setDraft(key, undefined);
    await grid.selectRow(added[0]);
    return undefined;
  } catch (error) {
    const failure = failureOf(error);
    if (TEXT_FAULTS.includes(failure.kind)) return failure;
    // The row that it was to go before may have been deleted since.
    if (failure.kind === 'RowNotInTableError' && before !== undefined)
      return offerDraft(grid, texts, undefined, addsParents);
    const names = await parentNames(grid, texts);
    setDraft(key, { table, parent, texts, names, before, addsParents, reason: failure.message });
    grid.select({ row: grid.total, column: grid.state.selection?.active.column ?? 0 });
    return undefined;
  }
}

async function parentNames({ setup, draft }: GridModel, texts: Texts): Promise<Draft['names']> {
  const names = new Map<number, string | undefined>();
  for (const { id, name, reference, hasNames } of setup.columns) {
    const search = texts.get(name);
    if (!search || !hasNames || reference?.childColumns.length !== 1) continue;
    if (search === draft?.texts.get(name)) names.set(id, draft.names.get(id));
    else {
      const parents = await ask('parentChoices', { relation: reference.name, search, isByName: true });
      names.set(id, parents.find(({ keys }) => keys[0] === search)?.name ?? undefined);
    }
  }
  return names;
}

/** The whole text of a cell, which a grid has only the beginning of if it is long. */
export async function fullText(
  grid: GridModel,
  position: number,
  { name, ordinal }: { name: string; ordinal: number },
): Promise<string | null> {
  const row = await grid.rowAt(position);
  if (!row) return grid.draft?.texts.get(name) ?? null;
  return row.partial?.includes(ordinal)
    ? ask('cellText', { table: grid.setup.view.table, row: row.id, column: name })
    : row.cells[ordinal];
}

/** A cell's whole text as the user would type it. */
export async function editedText(
  grid: GridModel,
  position: number,
  column: ColumnInfo & { ordinal: number },
): Promise<string | null> {
  const text = await fullText(grid, position, column);
  return text && position < grid.total ? typedText(column, text) : text;
}

/** Writes one text into every selected cell. */
export async function writeSelection(grid: GridModel, text: string | null): Promise<void> {
  const { table } = grid.setup.view;
  const rows = await ask('rowIds', grid.span);
  const columns = grid.ownSelected;
  if (columns.length > 0)
    await ask('run', { name: 'setCells', input: { table, rows, columns, texts: [[text]], parentNames: 'find' } });
  dismissNotice();
}
