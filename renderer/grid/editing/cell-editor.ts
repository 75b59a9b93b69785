import { flushSync } from 'react-dom';
import { createStore } from 'zustand';
import type { Failure } from '../../../shared/protocol/messages/failure';
import { runAction } from '../../state/action-registry';
import { inBackground, notify, notifyFailure } from '../../state/notices';
import { draftKey, setDraft, setTyping, type Typing } from '../../state/unfinished';
import { editedText, fullText, whyNotEditable, writeTexts } from './cell-writing';
import { InputQueue, type Keystroke } from './input-queue';
import { enterTyped, formulaInWriting, takesFormula } from './formula-entry';
import { NameSuggester, type Suggestion } from './name-suggester';
import { todayText } from '../../state/locale';
import type { GridModel } from '../grid-model';
import { KeyNavigation } from '../selecting/key-navigation';
import type { Cell } from '../selecting/selection';
import type { ShownColumn } from '../shown-columns';

export interface Edit {
  readonly cell: Cell;
  readonly column: ShownColumn;
  /** Begun by typing over the cell. The arrow keys then finish it, where after F2 they move the caret. */
  readonly isQuick: boolean;
  /** What the field started with, if that is the cell's own text. */
  readonly initial?: string;
  readonly usesCrLf?: boolean;
  readonly refusal?: string;
  /** The text was refused as a name that no parent has. */
  readonly isUnknownName?: boolean;
}

/** A formula being written for a column, or for a new one. */
export interface FormulaEdit {
  readonly column?: ShownColumn;
  readonly text: string;
  /** The top left corner of the formula's box. */
  readonly corner: { x: number; y: number };
}

interface CommitOptions {
  readonly fillsSelection?: boolean;
  readonly chosen?: Suggestion;
  /** Called once the text is written. */
  readonly moveOn?: () => void;
}

/** Text that starts with `=` and stops where an operand is due. */
const AWAITS_OPERAND = /^=(.*[-+*/(,&<>=])?\s*$/;

/**
 * Edits a grid's cells. One text field always has the focus and lies over the active cell, so typing,
 * input methods and dead keys all just work.
 */
export class CellEditor implements Typing {
  readonly store = createStore<{ edit: Edit | null; formula?: FormulaEdit }>(() => ({ edit: null }));
  readonly suggester = new NameSuggester();
  readonly queue: InputQueue = new InputQueue(this);
  readonly navigation: KeyNavigation;
  private input: HTMLTextAreaElement | null = null;
  private isCommitting = false;

  constructor(private readonly grid: GridModel) {
    this.navigation = new KeyNavigation(grid);
  }

  get edit(): Edit | null {
    return this.store.getState().edit;
  }

  /** Whether the keys that edit text belong to the field. They do not once its text is on its way. */
  get isTyping(): boolean {
    const lastKey = this.queue.lastKeyAfterTask;
    return lastKey ? lastKey.key.length === 1 : this.edit !== null && !this.isCommitting;
  }

  /** Where a click on a column puts its name: a column's formula, or a sum in this cell that awaits a value. */
  get awaitingName(): typeof formulaInWriting.current {
    const before = this.input?.value.slice(0, this.input.selectionStart) ?? '';
    const isOpen = this.edit && !this.edit.initial?.startsWith('=') && AWAITS_OPERAND.test(before);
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

  /** Returns true if the key is dealt with, and the field should not get it. */
  press(stroke: Keystroke): boolean {
    if (this.queue.defer(stroke)) return true;
    return this.edit ? this.pressWhileEditing(stroke, this.edit) : this.pressWhileBrowsing(stroke);
  }

  replay(stroke: Keystroke): void {
    if (this.press(stroke)) return;
    if (stroke.key.length === 1) this.insert(stroke.key);
    else if (stroke.key === 'Backspace') this.setText(this.text.slice(0, -1));
  }

  busyChanged(): void {
    setTyping(this, this.queue.isBusy || this.edit !== null);
  }

  /** The field's text has changed, which starts an edit if there is none. */
  textChanged(): void {
    const { edit, grid, text } = this;
    if (edit) {
      if (edit.refusal) this.setEdit({ ...edit, refusal: undefined });
      inBackground(this.suggester.suggest(edit.column, text));
      return;
    }
    const cell = grid.state.selection?.active;
    const column = grid.activeColumn;
    const isFormula = text.startsWith('=');
    const replacesFormula = isFormula && !!column?.expression;
    if (!cell || !column || !(replacesFormula || this.mayEdit(cell, column))) {
      this.setText('');
      return;
    }
    this.setEdit({ cell, column, isQuick: true });
    inBackground(isFormula ? this.offerFormula(cell, column) : this.suggester.suggest(column, text));
  }

  /** @param at Where the formula's box opens, if not over the active cell. */
  openFormula(column: ShownColumn | undefined, text: string, at?: FormulaEdit['corner']): void {
    const corner = at ?? this.input?.getBoundingClientRect() ?? { x: 0, y: 0 };
    // Drawn at once, so that the next key finds the formula's field.
    flushSync(() => this.store.setState({ formula: { column, text, corner } }));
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
    this.navigation.advance('Enter', false);
  }

  /** Typing goes on in the cell until the document has answered, and what was typed by then is handed over. */
  private async offerFormula(cell: Cell, column: ShownColumn): Promise<void> {
    if (!(await takesFormula(this.grid, column))) return;
    const { text } = this;
    if (this.edit?.cell !== cell || this.queue.isBusy || !text.startsWith('=')) return;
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
    this.queue.run(async () => {
      const text = (await editedText(this.grid, cell.row, column)) ?? '';
      this.setText(text);
      this.setEdit({ cell, column, isQuick: false, initial: this.text, usesCrLf: text.includes('\r\n') });
    });
  }

  toggle(): void {
    const { activeColumn: column, state } = this.grid;
    const cell = state.selection?.active;
    if (!cell || !column || !this.mayEdit(cell, column)) return;
    this.queue.run(async () => {
      const next = String((await fullText(this.grid, cell.row, column)) !== 'true');
      const failure = await writeTexts(this.grid, cell.row, new Map([[column.name, next]]));
      if (failure) notifyFailure(failure);
    });
  }

  /** Writes a suggested parent into the cell, or adds a parent. */
  choose(chosen: Suggestion): void {
    this.commit({ chosen });
  }

  /** Losing the focus finishes the edit, unless a question about its text has taken the focus. */
  blurred(): void {
    if (this.edit && !this.edit.refusal && !this.isCommitting) inBackground(this.finish());
  }

  async finish(): Promise<boolean> {
    const wasCommitting = this.isCommitting;
    await this.queue.idle();
    // What has just been refused is not tried again, or its question would be asked twice.
    if (this.edit && !(wasCommitting && this.edit.refusal)) this.commit();
    await this.queue.idle();
    if (this.edit) this.focus();
    return !this.edit;
  }

  private get text(): string {
    return this.input?.value ?? '';
  }

  private pressWhileEditing({ key, shiftKey, ctrlKey, metaKey, altKey }: Keystroke, edit: Edit): boolean {
    const { navigation } = this;
    const isCommand = ctrlKey || metaKey;
    const isBareArrow = key.startsWith('Arrow') && !altKey && !shiftKey;
    if (key === 'Escape') this.setEdit(null);
    else if (key === 'F2') this.setEdit({ ...edit, isQuick: !edit.isQuick });
    else if (key === 'Enter' && altKey) this.insert('\n');
    else if (key === 'Enter' && isCommand) this.commit({ fillsSelection: true });
    else if (key === ';' && isCommand) this.insert(todayText());
    else if (key === 'Enter' || key === 'Tab') this.commit({ moveOn: () => navigation.advance(key, shiftKey) });
    else if (isBareArrow && edit.isQuick) this.commit({ moveOn: () => navigation.move(key) });
    else return false;
    return true;
  }

  private pressWhileBrowsing({ key, shiftKey, ctrlKey, metaKey, altKey }: Keystroke): boolean {
    const { grid } = this;
    const isCommand = ctrlKey || metaKey;
    const { active, corner } = grid.state.selection ?? {};
    if (altKey || !active || !corner) return false;
    if (key === 'Enter' || key === 'Tab') this.navigation.advance(key, shiftKey);
    else if (key === 'F2') this.open();
    else if (key === 'Backspace' && !isCommand) this.textChanged();
    else if (key === 'Escape' && grid.draft && active.row >= grid.total) setDraft(draftKey(grid.setup.view), undefined);
    else if (key === 'Escape') grid.select(active);
    else if (key === ' ' && isCommand) grid.select({ ...active, row: 0 }, { ...corner, row: grid.total - 1 }, null);
    else if (key === ' ' && shiftKey) grid.select({ ...active, column: 0 }, { ...corner, column: Infinity }, null);
    else if (key === ' ' && grid.activeColumn?.type === 'Boolean') this.toggle();
    else return this.navigation.move(key, { toEdge: isCommand, extend: shiftKey });
    return true;
  }

  /** Writes the field's text. A refused text stays in the field, with the reason. */
  private commit(options: CommitOptions = {}): void {
    const { edit, text } = this;
    if (!edit) return;
    const chosen = options.chosen ?? this.suggester.chosenFor(text);
    this.suggester.close();
    this.isCommitting = true;
    this.queue.run(async () => {
      const failure = await this.write(edit, text, { ...options, chosen });
      this.isCommitting = false;
      if (failure) {
        const isUnknownName = failure.kind === 'UnknownNameError';
        this.setEdit({ ...edit, isQuick: false, refusal: failure.message, isUnknownName });
        this.queue.dropKeysAfterTask();
      } else {
        this.setEdit(null);
        options.moveOn?.();
      }
    });
  }

  private async write(edit: Edit, typed: string, options: CommitOptions): Promise<Failure | undefined> {
    const { grid } = this;
    const { cell, column, initial } = edit;
    const { chosen } = options;
    const selectedCells = (grid.span.end - grid.span.start) * grid.ownSelected.length;
    const fillsSelection = options.fillsSelection && selectedCells > 1;
    const isBlankNewRow = typed === '' && cell.row >= grid.total && !grid.draft;
    if (!fillsSelection && (typed === initial || isBlankNewRow)) return undefined;

    const text = edit.usesCrLf ? typed.replaceAll('\n', '\r\n') : typed;
    if (!chosen || fillsSelection)
      return enterTyped(grid, cell.row, column, chosen?.parent?.keys.at(-1) ?? text, { initial, fillsSelection });
    if (!chosen.parent) return writeTexts(grid, cell.row, new Map([[column.name, text]]), true);
    const keys = chosen.parent.keys.map((key, at) => [column.reference?.childColumns[at] ?? column.name, key] as const);
    return writeTexts(grid, cell.row, new Map(keys));
  }

  /** Tells the user why, if not. */
  private mayEdit({ row }: Cell, column: ShownColumn): boolean {
    const reason = whyNotEditable(this.grid, row, column);
    if (reason) notify(reason);
    return !reason;
  }

  private insert(text: string): void {
    this.input?.setRangeText(text, this.input.selectionStart, this.input.selectionEnd, 'end');
    this.textChanged();
  }

  private setText(text: string): void {
    if (this.input) this.input.value = text;
  }

  private setEdit(edit: Edit | null): void {
    if (!edit) {
      this.suggester.close();
      this.setText('');
    } else if (!this.edit) this.grid.surface?.reveal(edit.cell);
    this.store.setState({ edit });
    this.busyChanged();
  }
}

/** The editor behind each grid's text field, for the shortcuts to ask whether it is in use. */
export const editorsByField = new WeakMap<Element, CellEditor>();
