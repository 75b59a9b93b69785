import type { ICellRendererComp, ICellRendererParams } from 'ag-grid-community';
import { ArrowUpRight, Check, Minus, Pencil, Plus, TriangleAlert } from 'lucide-react';
import type { RowData } from '../../shared/messages/view';
import { formatCount } from '../ui/fields';
import type { GridModel } from './grid-model';
import { iconMaker } from './icons';
import { typedText } from './own-format';
import { type ShownColumn, shownText } from './shown-columns';

// These only draw. The grid listens for the mouse in one place, and finds the parts by `data-part`.
// They are plain DOM, since a React component for each cell makes a scroll step twice as long.

export const BLANK_ROW: RowData = { id: -1, state: 'Detached', cells: [] };

export const STATE_MARKS = { Added: Plus, Modified: Pencil, Deleted: Minus, Unchanged: undefined, Detached: undefined };

const STATE_ICONS = new Map(
  Object.entries(STATE_MARKS).map(([state, icon]) => [state, icon && iconMaker(icon, 'state-mark')]),
);
const problemIcon = iconMaker(TriangleAlert, 'problem-mark');
const jumpIcon = iconMaker(ArrowUpRight, 'cell-jump');
const checkIcon = iconMaker(Check);

type Params = ICellRendererParams<RowData, RowData, GridModel> & { shown: ShownColumn };

/** What a cell shows. It is drawn again only when this changes. */
interface Look {
  readonly className: string;
  readonly text: string;
  readonly title?: string;
  /** The name of a row's state, the truth of a tick, or the table that a key leads to. */
  readonly mark?: string;
  readonly problems?: string;
}

abstract class Cell implements ICellRendererComp {
  protected readonly element = document.createElement('span');
  private look: Look | undefined;

  init(params: Params): void {
    this.refresh(params);
  }

  getGui(): HTMLElement {
    return this.element;
  }

  refresh(params: Params): boolean {
    const [old, look] = [this.look, params.data ? this.lookOf(params.data, params) : { className: '', text: '' }];
    this.look = look;
    if (look.className !== old?.className) this.element.className = look.className;
    if (look.title !== old?.title) this.element.title = look.title ?? '';
    if (
      look.text !== old?.text ||
      look.mark !== old.mark ||
      look.problems !== old.problems ||
      look.className !== old.className
    )
      this.element.replaceChildren(...this.contentOf(look));
    return true;
  }

  protected abstract lookOf(data: RowData, params: Params): Look;
  protected abstract contentOf(look: Look): (Element | string)[];
}

export class RowNumber extends Cell {
  protected lookOf(data: RowData, { node, context: grid }: Params): Look {
    if (data === BLANK_ROW)
      return grid.draft
        ? { className: 'row-number row-draft', text: 'draft' }
        : { className: 'row-number', text: 'new' };
    const mark = STATE_MARKS[data.state] && data.state;
    const problems = data.problems && Object.values(data.problems).join('\n');
    return {
      className: 'row-number',
      text: formatCount((node.rowIndex ?? 0) + 1),
      title: problems ?? mark,
      mark,
      problems,
    };
  }

  protected contentOf({ text, mark = '', problems }: Look): (Element | string)[] {
    return [problems ? problemIcon(problems) : [], STATE_ICONS.get(mark)?.(mark) ?? [], text].flat();
  }
}

export class DataCell extends Cell {
  protected lookOf(data: RowData, { shown, context: grid }: Params): Look {
    if (data === BLANK_ROW) return blankLook(grid, shown);
    const text = data.cells[shown.ordinal] ?? null;
    const [original, problem] = [data.originals?.[shown.ordinal], data.problems?.[shown.ordinal]];
    const notes = [
      problem,
      original !== undefined && `Was: ${original ?? 'null'}`,
      !!text && (text.length > 24 || shown.format.label !== 'As stored') && typedText(shown, text),
    ];
    const title = notes.filter(Boolean).join('\n') || undefined;
    if (text === null) return { className: 'cell null', text: 'null', title };
    if (shown.type === 'Byte[]') return { className: 'cell quiet', text, title };
    if (shown.type === 'Boolean') return { className: 'cell cell-truth', text: '', mark: text, title };
    const mark = shown.reference?.parentTable;
    return { className: mark === undefined ? 'cell' : 'cell cell-key', text: shownText(shown, text), mark, title };
  }

  protected contentOf({ className, text, mark }: Look): (Element | string)[] {
    if (mark === undefined) return [text];
    if (className.endsWith('cell-truth')) return [tick(mark)];
    const jump = jumpIcon(`Go to ${mark}`);
    jump.setAttribute('data-part', 'jump');
    return [text, jump];
  }
}

function tick(truth: string): Element {
  const box = Object.assign(document.createElement('span'), { className: 'cell-check', role: 'img', ariaLabel: truth });
  Object.assign(box.dataset, { part: 'check', checked: truth });
  if (truth === 'true') box.append(checkIcon());
  return box;
}

/** What has been typed into the draft, or else what the column would get by itself. */
function blankLook({ setup: { view }, draft }: GridModel, column: ShownColumn): Look {
  const typed = draft?.texts.get(column.name);
  if (typed !== undefined) return { className: 'cell', text: typed ?? '' };
  const isInherited = view.parent && column.reference?.name === view.parent.relation;
  return {
    className: 'cell cell-hint',
    text: isInherited ? 'parent' : column.autoIncrement ? 'auto' : (column.defaultValue ?? ''),
  };
}
