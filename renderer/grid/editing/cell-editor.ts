import { flushSync } from 'react-dom';
import { createStore } from 'zustand';
import { failureOf } from '../../ipc/connection';
import { runAction } from '../../state/action-registry';
import { inBackground, notify, notifyFailure } from '../../state/notices';
import { draftKey, finishTyping, setDraft, setTyping, type Typing } from '../../state/unfinished';
import { editedText, fullText, writeTexts } from './cell-writing';
import { enterTyped, formulaInWriting, takesFormula } from './formula-entry';
import { NameSuggester, type Suggestion } from './name-suggester';
import { todayText } from '../../state/locale';
import type { GridModel } from '../grid-model';
import { type Cell, moved, tabbed } from '../selecting/selection';
import type { ShownColumn } from '../shown-columns';
import { RESULT_IS_FIXED } from '../../../shared/protocol/messages/query-result';

export interface Edit {
  readonly cell: Cell;
  readonly column: ShownColumn;
  /** Begun by typing over the cell. The arrow keys then finish it, where after F2 they move the caret. */
  readonly isQuick: boolean;
  /** What the field started with, if that is the cell's own text. */
  readonly initial?: string;
  readonly usesCrLf?: boolean;
  readonly refusal?: string;
  /** It was refused as a name that no parent has. */
  readonly isUnknownName?: boolean;
}

/** A formula being written for a column, or for a new one. */
export interface FormulaEdit {
  readonly column?: ShownColumn;
  readonly text: string;
  readonly anchor: Pick<DOMRect, 'left' | 'top'>;
}

export type Keystroke = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey'>;

/**
 * The keyboard side of a grid. One text field always has the focus and lies over the active cell, so typing,
 * input methods and dead keys all just work. Keys pressed while the document is answering wait their turn.
 */
export class CellEditor implements Typing {
  readonly store = createStore<{ edit: Edit | null; formula?: FormulaEdit }>(() => ({ edit: null }));
  readonly suggester = new NameSuggester();
  private input: HTMLTextAreaElement | null = null;
  private working: Promise<unknown> | null = null;
  private isCommitting = false;
  private waiting: Keystroke[] = [];
  /** Keys, and clicks between them. */
  private held: (Keystroke | (() => void))[] | undefined;
  private waitingClick: Promise<void> | undefined;
  /** The keys behind a waiting click are typing too, which a save must not overtake. */
  private readonly heldTyping: Typing = {
    finish: async () => {
      while (this.waitingClick) await this.waitingClick;
      return this.finish();
    },
  };
  /** The column in which a run of Tabs began. Enter returns to it, as in Excel. */
  private tabStart: number | undefined;

  constructor(private readonly grid: GridModel) {}

  get edit(): Edit | null {
    return this.store.getState().edit;
  }

  /** Whether the keys that edit text belong to the field. They do not once its text is on its way. */
  get isTyping(): boolean {
    return this.waiting.length > 0
      ? this.waiting[this.waiting.length - 1].key.length === 1
      : this.edit !== null && !this.isCommitting;
  }

  /** Where a click on a column puts its name: a column's formula, or a sum in this cell that awaits a value. */
  get awaitingName(): typeof formulaInWriting.current {
    const before = this.input?.value.slice(0, this.input.selectionStart) ?? '';
    const isOpen = this.edit && !this.edit.initial?.startsWith('=') && /^=(.*[-+*/(,&<>=])?\s*$/.test(before);
    return isOpen
      ? { table: this.grid.setup.table.name, insert: (text) => this.insert(text) }
      : formulaInWriting.current;
  }

  attach(input: HTMLTextAreaElement | null): void {
    this.input = input;
    if (input) editorsByField.set(input, this);
    else setTyping(this, false);
  }

  focus(): void {
    this.input?.focus({ preventScroll: true });
  }

  /** Keys pressed from now on wait until `work` has ended. They are dropped if it fails or gives false. */
  async holdKeys(work: Promise<unknown>): Promise<void> {
    if (this.held) return;
    this.held = [];
    const { held } = this;
    const outcome = await work.catch(() => false);
    this.held = undefined;
    if (outcome === false) return;
    for (const entry of held) {
      if (typeof entry === 'function') entry();
      else this.replay(entry);
    }
  }

  /** A click waits for the last entry to go in. What is typed meanwhile is meant for the clicked cell, and waits too. */
  clickInTurn(click: () => void, finishEarlier = finishTyping): void {
    if (this.held) {
      this.held.push(() => this.clickInTurn(click, () => this.finish()));
      return;
    }
    const clicked = finishEarlier().then((isFinished) => isFinished && click());
    inBackground(clicked);
    this.focus();
    setTyping(this.heldTyping, true);
    const turn = this.holdKeys(clicked).then(() => {
      if (this.waitingClick !== turn) return;
      this.waitingClick = undefined;
      setTyping(this.heldTyping, false);
    });
    this.waitingClick = turn;
  }

  /** A click starts a new run of Tabs. */
  forgetTabs(): void {
    this.tabStart = undefined;
  }

  /** Returns true if the key is dealt with, and the field should not get it. */
  press(stroke: Keystroke): boolean {
    const isShortcut = (stroke.ctrlKey || stroke.metaKey || stroke.altKey) && stroke.key.length === 1;
    const queue = this.held ?? (this.working && this.waiting);
    if (queue && !isShortcut && !['Shift', 'Control', 'Alt', 'Meta'].includes(stroke.key))
      return queue.push(stroke) > 0;
    return this.edit ? this.pressWhileEditing(stroke, this.edit) : this.pressWhileBrowsing(stroke);
  }

  /** The field's text has changed, which starts an edit if there is none. */
  typed(): void {
    const { edit, grid } = this;
    const cell = grid.state.selection?.active;
    if (edit?.refusal) this.setEdit({ ...edit, refusal: undefined });
    if (edit) return inBackground(this.suggester.follow(edit.column, this.input?.value ?? ''));
    const column = grid.activeColumn;
    const isFormula = !!this.input?.value.startsWith('=');
    if (!cell || !column || !((isFormula && column.expression) || this.mayEdit(cell, column))) return this.setText('');
    this.setEdit({ cell, column, isQuick: true });
    inBackground(isFormula ? this.offerFormula(cell, column) : this.suggester.follow(column, this.input?.value ?? ''));
  }

  /** @param anchor Where to write it, if not at the active cell. */
  openFormula(column: ShownColumn | undefined, text: string, anchor?: FormulaEdit['anchor']): void {
    const place = anchor ?? this.input?.getBoundingClientRect() ?? { left: 0, top: 0 };
    // At once, so that the next key finds the formula's field.
    flushSync(() => this.store.setState({ formula: { column, text, anchor: place } }));
  }

  /** @param saved The column that has got the formula. */
  closeFormula(saved?: string): void {
    const { grid } = this;
    flushSync(() => this.store.setState({ formula: undefined }));
    this.focus();
    const column = grid.setup.columns.findIndex(({ name }) => name === saved);
    if (column >= 0) grid.select({ row: grid.state.selection?.active.row ?? 0, column });
  }

  /** After a formula has given just one cell its value, as after any other entry. */
  closeFormulaAndAdvance(): void {
    this.closeFormula();
    this.advance('Enter', false);
  }

  /** Typing goes on in the cell until the document has answered, and what was typed by then is handed over. */
  private async offerFormula(cell: Cell, column: ShownColumn): Promise<void> {
    if (!(await takesFormula(this.grid, column))) return;
    const text = this.input?.value ?? '';
    if (this.edit?.cell !== cell || this.working || !text.startsWith('=')) return;
    this.setEdit(null);
    this.openFormula(column, text.slice(1));
  }

  /** Opens the active cell with its own text. */
  open(): void {
    const { activeColumn: column, state } = this.grid;
    const cell = state.selection?.active;
    if (!cell || !column || this.edit) return;
    if (column.type === 'Byte[]') return runAction('openEditor');
    if (column.expression) return this.openFormula(column, column.expression);
    if (!this.mayEdit(cell, column)) return;
    this.work(async () => {
      const text = (await editedText(this.grid, cell.row, column)) ?? '';
      this.setText(text);
      this.setEdit({ cell, column, isQuick: false, initial: this.input?.value, usesCrLf: text.includes('\r\n') });
    });
  }

  toggle(): void {
    const { activeColumn: column, state } = this.grid;
    const cell = state.selection?.active;
    if (!cell || !column || !this.mayEdit(cell, column)) return;
    this.work(async () => {
      const next = String((await fullText(this.grid, cell.row, column)) !== 'true');
      const failure = await writeTexts(this.grid, cell.row, new Map([[column.name, next]]));
      if (failure) notifyFailure(failure);
    });
  }

  /** Takes a parent from the list, or adds one. */
  choose(chosen: Suggestion): void {
    this.commit(() => undefined, { chosen });
  }

  /** The field has lost the focus. A question about its text takes it too, and that finishes nothing. */
  blurred(): void {
    if (this.edit && !this.edit.refusal && !this.isCommitting) inBackground(this.finish());
  }

  async finish(): Promise<boolean> {
    const wasCommitting = this.isCommitting;
    while (this.working) await this.working;
    // What has just been refused is not tried again, or its question would be asked twice.
    if (this.edit && !(wasCommitting && this.edit.refusal)) this.commit(() => undefined);
    while (this.working) await this.working;
    if (this.edit) this.focus();
    return !this.edit;
  }

  private pressWhileEditing({ key, shiftKey, ctrlKey, metaKey, altKey }: Keystroke, edit: Edit): boolean {
    if ((key === 'ArrowDown' || key === 'ArrowUp') && this.suggester.move(key === 'ArrowUp' ? -1 : 1)) return true;
    if (key === 'Escape') this.setEdit(null);
    else if (key === 'F2') this.setEdit({ ...edit, isQuick: !edit.isQuick });
    else if (key === 'Enter' && altKey) this.insert('\n');
    else if (key === 'Enter' && (ctrlKey || metaKey)) this.commit(() => undefined, { fillsSelection: true });
    else if (key === ';' && (ctrlKey || metaKey)) this.insert(todayText());
    else if (key === 'Enter' || key === 'Tab') this.commit(() => this.advance(key, shiftKey));
    else if (edit.isQuick && key.startsWith('Arrow') && !altKey && !shiftKey)
      this.commit(() => this.navigate(key, false, false));
    else return false;
    return true;
  }

  private pressWhileBrowsing({ key, shiftKey, ctrlKey, metaKey, altKey }: Keystroke): boolean {
    const { grid } = this;
    const isCommand = ctrlKey || metaKey;
    const { active, corner } = grid.state.selection ?? {};
    if (altKey || !active || !corner) return false;
    if (key === 'Enter' || key === 'Tab') this.advance(key, shiftKey);
    else if (key === 'F2') this.open();
    else if (key === 'Backspace' && !isCommand) this.typed();
    else if (key === 'Escape' && grid.draft && active.row >= grid.total) setDraft(draftKey(grid.setup.view), undefined);
    else if (key === 'Escape') grid.select(active);
    else if (key === ' ' && isCommand) grid.select({ ...active, row: 0 }, { ...corner, row: grid.total - 1 }, null);
    else if (key === ' ' && shiftKey) grid.select({ ...active, column: 0 }, { ...corner, column: Infinity }, null);
    else if (key === ' ' && grid.activeColumn?.type === 'Boolean') this.toggle();
    else return this.navigate(key, isCommand, shiftKey);
    return true;
  }

  private navigate(key: string, toEdge: boolean, extend: boolean): boolean {
    const { grid } = this;
    const { active, corner } = grid.state.selection ?? {};
    const extent = { rows: grid.total, columns: grid.setup.columns.length, pageRows: grid.surface?.pageRows() ?? 1 };
    const target = active && corner && moved(extend ? corner : active, key, toEdge, extent);
    if (!active || !target) return false;
    this.tabStart = undefined;
    grid.select(extend ? active : target, target);
    return true;
  }

  private advance(key: 'Enter' | 'Tab', backwards: boolean): void {
    const { grid } = this;
    const active = grid.state.selection?.active ?? { row: 0, column: 0 };
    const step = backwards ? -1 : 1;
    const next =
      key === 'Tab'
        ? tabbed(active, step, grid.setup.columns.length)
        : { row: active.row + step, column: this.tabStart ?? active.column };
    this.tabStart = key === 'Tab' && next.row === active.row ? (this.tabStart ?? active.column) : undefined;
    grid.select(next);
  }

  /** A refused text stays in the field, with the reason. */
  private commit(then: () => void, how: { fillsSelection?: boolean; chosen?: Suggestion } = {}): void {
    const { edit, grid } = this;
    if (!edit) return;
    const typed = this.input?.value ?? '';
    const { chosen = this.suggester.chosenFor(typed) } = how;
    const fillsSelection = how.fillsSelection && (grid.span.end - grid.span.start) * grid.ownSelected.length > 1;
    this.suggester.close();
    this.isCommitting = true;
    this.work(async () => {
      const text = edit.usesCrLf ? typed.replaceAll('\n', '\r\n') : typed;
      const isUntouched =
        !fillsSelection && (typed === edit.initial || (typed === '' && edit.cell.row >= grid.total && !grid.draft));
      const { name, reference } = edit.column;
      const keys = chosen?.parent?.keys.map((key, at) => [reference?.childColumns[at] ?? name, key] as const);
      const failure = isUntouched
        ? undefined
        : chosen && !fillsSelection
          ? await writeTexts(grid, edit.cell.row, new Map(keys ?? [[name, text]]), !keys)
          : await enterTyped(grid, edit.cell.row, edit.column, keys?.at(-1)?.[1] ?? text, {
              initial: edit.initial,
              fillsSelection,
            });
      this.isCommitting = false;
      this.setEdit(
        failure
          ? { ...edit, isQuick: false, refusal: failure.message, isUnknownName: failure.kind === 'UnknownNameError' }
          : null,
      );
      if (failure) this.waiting = this.waiting.filter(({ key }) => key === 'Escape');
      else then();
    });
  }

  private mayEdit({ row }: Cell, { name, expression, readOnly, type, owner }: ShownColumn): boolean {
    const isNew = row >= this.grid.total;
    const isDeleted = !isNew && this.grid.state.activeRow?.state === 'Deleted';
    const reason =
      (this.grid.isResult && RESULT_IS_FIXED) ||
      (isNew && !this.grid.takesNewRows && 'Rows cannot be added while this choice of rows is shown.') ||
      (isDeleted && 'This row is deleted. Reject its change to bring it back.') ||
      (owner && `This is ${owner.column} of ${owner.table}. Change it there.`) ||
      (expression && `${name} is computed from ${expression}. Press F2 to change the formula.`) ||
      (readOnly && !isNew && `${name} is read-only.`) ||
      (type === 'Byte[]' && `${name} holds bytes. Press F2 to see, load or save them.`);
    if (reason) notify(reason);
    return !reason;
  }

  private work(task: () => Promise<void>): void {
    setTyping(this, true);
    this.working = task()
      .catch((error: unknown) => notifyFailure(failureOf(error)))
      .then(() => {
        this.working = null;
        const { held } = this;
        this.held = undefined;
        while (!this.working && this.waiting.length > 0) this.replay(this.waiting.shift() as Keystroke);
        this.held = held;
        setTyping(this, !!(this.working ?? this.edit));
      });
  }

  private replay(stroke: Keystroke): void {
    if (this.press(stroke)) return;
    if (stroke.key.length === 1) this.insert(stroke.key);
    else if (stroke.key === 'Backspace') this.setText(this.input?.value.slice(0, -1) ?? '');
  }

  private insert(text: string): void {
    this.input?.setRangeText(text, this.input.selectionStart, this.input.selectionEnd, 'end');
    this.typed();
  }

  private setText(text: string): void {
    if (this.input) this.input.value = text;
  }

  private setEdit(edit: Edit | null): void {
    if (!edit) this.suggester.close();
    if (!edit) this.setText('');
    else if (!this.edit) this.grid.surface?.reveal(edit.cell);
    this.store.setState({ edit });
    setTyping(this, !!(this.working ?? edit));
  }
}

/** The editor behind each grid's text field, for the shortcuts to ask whether it is in use. */
export const editorsByField = new WeakMap<Element, CellEditor>();
