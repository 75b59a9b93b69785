import { countRuns } from '../../../shared/protocol/commands/row-runs';
import type { Command } from '../../../shared/protocol/commands/command-list';
import type { Failure } from '../../../shared/protocol/messages/failure';
import { Refusal } from '../../../shared/protocol/messages/rpc';
import { counted } from '../../../shared/values/wording';
import { ask, failureOf, shell } from '../../ipc/connection';
import { shortcutOf } from '../../state/action-registry';
import { useApp } from '../../state/app-state';
import { todayText } from '../../state/locale';
import { notify, notifyFailure } from '../../state/notices';
import { draftKey, setDraft } from '../../state/unfinished';
import { confirm, runCommand, showingOutcome, showFailure } from '../../ui/commands';
import { typedText } from '../own-format';
import { editedText, offerDraft, writeSelection, writeTexts } from '../editing/cell-writing';
import type { GridModel } from '../grid-model';
import type { Range } from './selection';

// What the actions do to a grid's selection. Each is one command, and so one step of undo.

function selectedNames(grid: GridModel): string[] {
  return grid.selectedColumns.map(({ name }) => name);
}

export async function copy(grid: GridModel, withHeaders: boolean): Promise<void> {
  await shell('writeClipboard', await ask('copy', { ...grid.span, columns: selectedNames(grid), withHeaders }));
}

export async function setAll(grid: GridModel, text: '' | null): Promise<void> {
  const { draft, range, setup } = grid;
  const columns = selectedNames(grid);
  if (draft && range && range.bottom >= grid.total) {
    const texts = new Map([...draft.texts].filter(([name]) => !columns.includes(name)));
    setDraft(draftKey(setup.view), texts.size > 0 ? { ...draft, texts } : undefined);
  }
  if (grid.hasSelectedRows) await writeSelection(grid, text).catch((error: unknown) => showFailure(failureOf(error)));
}

export async function enterToday(grid: GridModel): Promise<void> {
  if (grid.hasSelectedRows) return writeSelection(grid, todayText());
  const failure = await writeTexts(grid, grid.total, new Map(grid.ownSelected.map((name) => [name, todayText()])));
  if (failure) notifyFailure(failure);
}

/** A block repeats to fill a selection that is a multiple of it, and adds rows where it runs past the end. */
export async function paste(grid: GridModel): Promise<void> {
  const { range, setup, span } = grid;
  const content = await shell('readClipboard', {});
  const { height: lineCount, width, head } = await ask('measureText', content);
  if (!range || lineCount === 0) return notify('The clipboard has no text.');
  const pastedSize = (selected: number, given: number): number => (selected % given === 0 ? selected : given);
  const columns = setup.columns.slice(range.left, range.left + pastedSize(range.right - range.left + 1, width));
  if (columns.length < width)
    return notify(
      `The clipboard has ${counted(width, 'column')}, and the table only ${columns.length} from here on. Nothing was pasted.`,
      true,
    );

  const hasHeaders = lineCount > 1 && head[0].every(({ text }, at) => text === columns[at].name);
  const skipped = hasHeaders ? 1 : 0;
  const height = pastedSize(Math.max(1, span.end - span.start), lineCount - skipped);
  const { table, parent } = setup.view;
  if (range.top >= grid.total && lineCount - skipped === 1) {
    const cells = columns.flatMap((column, at) => {
      const { text = null, exact } = head[skipped].at(at % width) ?? {};
      return column.expression || column.owner
        ? []
        : [[column.name, exact && column.family !== 'text' ? typedText(column, exact) : text] as const];
    });
    const texts = new Map([...(grid.draft?.texts ?? []), ...cells]);
    let failure = await offerDraft(grid, texts);
    if (failure?.kind === 'UnknownNameError')
      failure = (await mayAddParents(failure)) ? await offerDraft(grid, texts, undefined, true) : undefined;
    return failure && notifyFailure(failure);
  }
  const rows = await ask('rowIds', grid.spanOf(range.top, range.top + height));
  const input = {
    table,
    rows,
    columns: columns.map(({ name }) => name),
    parent,
    isPaste: true,
    ...content,
    hasHeaders,
  };
  const pasting = ask('paste', { ...input, parentNames: 'find' }).catch(async (error: unknown) => {
    if (failureOf(error).kind !== 'UnknownNameError') throw error;
    if (await mayAddParents(failureOf(error))) return ask('paste', { ...input, parentNames: 'add' });
    throw new Refusal({ kind: 'Cancelled', message: 'Nothing was pasted.' });
  });
  if (!(await showingOutcome(pasting))) return;
  await grid.sync();
  grid.select(
    { row: range.top, column: range.left },
    { row: range.top + height - 1, column: range.left + columns.length - 1 },
    null,
  );
}

function mayAddParents({ message }: Failure): Promise<boolean> {
  return confirm(
    'Add the missing rows?',
    <p>{message} Each can be added there as a new row.</p>,
    'Add and paste',
    false,
  );
}

/** With one row selected, it is filled from the row above. */
export async function fillDown(grid: GridModel): Promise<void> {
  const { range } = grid;
  const source = range ? range.top - (range.bottom > range.top ? 0 : 1) : -1;
  if (range && source >= 0) await fill(grid, { ...range, top: source, bottom: source }, range.bottom, 'copies');
}

/** Carries a range on down, or up, to a row. */
export async function fill(
  grid: GridModel,
  { top, bottom, left, right }: Range,
  toRow: number,
  how: 'copies' | 'series' | 'seriesToEnd',
): Promise<void> {
  const isUp = toRow < top;
  const asSeries = how !== 'copies';
  const stopsAtValue = how === 'seriesToEnd';
  const idsOf = async (start: number, end: number): Promise<number[]> => {
    const runs = await ask('rowIds', grid.spanOf(start, end));
    return isUp ? reversed(runs) : runs;
  };
  const from = await idsOf(top, bottom + 1);
  const to = await (isUp ? idsOf(toRow, top) : idsOf(bottom + 1, toRow + 1));
  const columns = grid.setup.columns.slice(left, right + 1).flatMap(({ name, owner }) => (owner ? [] : name));
  if (from.length === 0 || to.length === 0) return;
  const isDone = await runCommand({
    name: 'fillCells',
    input: { table: grid.setup.view.table, from, to, columns, asSeries, stopsAtValue, direction: isUp ? -1 : 1 },
  });
  if (isDone && how === 'series')
    grid.select({ row: Math.min(top, toRow), column: left }, { row: Math.max(bottom, toRow), column: right }, null);
}

function reversed(runs: number[]): number[] {
  const single: number[] = [];
  for (let at = runs.length - 2; at >= 0; at -= 2)
    for (let offset = runs[at + 1] - 1; offset >= 0; offset--) single.push(runs[at] + offset, 1);
  return single;
}

export function goToBlankRow(grid: GridModel): void {
  const { columns, view } = grid.setup;
  const column = columns.findIndex(
    ({ isLocked, autoIncrement, reference }) =>
      !isLocked && !autoIncrement && (!view.parent || reference?.name !== view.parent.relation),
  );
  grid.select({ row: grid.total, column: Math.max(0, column) });
  grid.surface?.focus();
}

export async function insertRow(grid: GridModel): Promise<void> {
  const failure = await offerDraft(grid, grid.draft?.texts ?? new Map(), grid.state.activeRow?.id);
  if (failure) notifyFailure(failure);
}

/** A copy of one row that would repeat its key becomes a draft, for the key to be changed. */
export async function duplicateRows(grid: GridModel): Promise<void> {
  const { span, setup } = grid;
  const rows = await ask('rowIds', span);
  try {
    const { added = [] } = await ask('run', { name: 'duplicateRows', input: { table: setup.view.table, rows } });
    await grid.selectRow(added[0]);
  } catch (error) {
    const failure = failureOf(error);
    if (countRuns(rows) > 1 || failure.kind !== 'ConstraintError' || grid.draft) return showFailure(failure);
    const copied = setup.table.columns
      .map((column, ordinal) => ({ ...column, ordinal }))
      .filter(({ expression, autoIncrement }) => !expression && !autoIncrement);
    await offerDraft(
      grid,
      new Map(
        await Promise.all(
          copied.map(async (column) => [column.name, await editedText(grid, span.start, column)] as const),
        ),
      ),
    );
  }
}

/** Where other rows would go or change with them, the user is told how many, and asked first. */
export async function deleteRows(grid: GridModel): Promise<void> {
  const { span, setup } = grid;
  const { table } = setup.view;
  if (!grid.hasSelectedRows) return setDraft(draftKey(setup.view), undefined);
  const rows = await ask('rowIds', span);
  const count = countRuns(rows);
  const command: Command = { name: 'deleteRows', input: { table, rows } };
  const { relations = [], tables = [] } = useApp.getState().schema ?? {};
  const isParent = [...relations, ...tables.flatMap(({ keys }) => keys)].some(
    ({ parentTable }) => parentTable === table,
  );
  const { effects } = isParent ? await ask('tryOut', { command }) : { effects: [] };
  const lines = effects.flatMap(({ table: name, deleted, changed }) => {
    const further = deleted - (name === table ? count : 0);
    const ofTable = (rowCount: number): string =>
      `${counted(rowCount, name === table ? 'more row' : 'row')} of ${name}`;
    return [
      ...(further > 0 ? [`deletes ${ofTable(further)}`] : []),
      ...(changed > 0 ? [`resets the key in ${ofTable(changed)}`] : []),
    ];
  });
  const them = count > 1 ? 'them' : 'it';
  const body = (
    <>
      <p>Other rows refer to {them}, so this also</p>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </>
  );
  if (lines.length > 0 && !(await confirm(`Delete ${counted(count, 'row')} of ${table}?`, body, 'Delete'))) return;
  if (!(await runCommand(command))) return;
  notify(`Deleted ${counted(count, 'row')} of ${table}. ${shortcutOf('undo')} brings ${them} back.`);
  grid.select({ row: span.start, column: grid.state.selection?.active.column ?? 0 });
}
