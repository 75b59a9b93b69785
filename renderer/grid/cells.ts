import type { ICellRendererComp, ICellRendererParams } from 'ag-grid-community';
import { ArrowUpRight, Check, Minus, Pencil, Plus, TriangleAlert } from 'lucide-react';
import type { RowData } from '../../shared/protocol/messages/view';
import { searchWords } from '../../shared/protocol/views/search-words';
import { formatCount } from '../ui/fields';
import type { GridModel } from './grid-model';
import { iconMaker } from './icons';
import { markedParts } from './marked-parts';
import { totalTexts } from './use-totals';
import { typedText } from './own-format';
import { type ShownColumn, shownText } from './shown-columns';

// Cell renderers only draw. The grid listens for the mouse in one place, and finds the parts by `data-part`.
// Cells are bare DOM, since a React component for each cell makes a scroll step twice as long.

export const BLANK_ROW: RowData = { id: -1, state: 'Detached', cells: [] };

export const STATE_MARKS = { Added: Plus, Modified: Pencil, Deleted: Minus, Unchanged: undefined, Detached: undefined };

/** A longer text may be cut off, so it gets a tooltip. */
const LONG_TEXT = 24;

const STATE_ICONS = new Map(
  Object.entries(STATE_MARKS).map(([state, icon]) => [state, icon && iconMaker(icon, 'state-mark')]),
);
const problemIcon = iconMaker(TriangleAlert, 'problem-mark');
const jumpIcon = iconMaker(ArrowUpRight, 'cell-jump');
const checkIcon = iconMaker(Check);

type Params = ICellRendererParams<RowData, RowData, GridModel> & { shown: ShownColumn };

/** What a cell shows. The cell is redrawn only when this changes. */
interface CellContent {
  readonly className: string;
  readonly text: string;
  readonly title?: string;
  /** The name of a row's state, the truth of a tick, or the table that a key leads to. */
  readonly mark?: string;
  readonly problems?: string;
  /** A parent's name, or the kind of a total. */
  readonly aside?: string;
  /** The search whose words are highlighted. */
  readonly search?: string;
}

abstract class Cell implements ICellRendererComp {
  protected readonly element = document.createElement('span');
  private content: CellContent | undefined;

  init(params: Params): void {
    this.refresh(params);
  }

  getGui(): HTMLElement {
    return this.element;
  }

  refresh(params: Params): boolean {
    const old = this.content;
    const content = params.data ? this.describe(params.data, params) : { className: '', text: '' };
    this.content = content;
    if (content.className !== old?.className) this.element.className = content.className;
    if (content.title !== old?.title) this.element.title = content.title ?? '';
    if (
      content.text !== old?.text ||
      content.mark !== old.mark ||
      content.problems !== old.problems ||
      content.aside !== old.aside ||
      content.search !== old.search ||
      content.className !== old.className
    )
      this.show(this.nodesOf(content));
    return true;
  }

  /** A lone text node is reused, which saves the browser most of its layout. */
  private show(nodes: (Element | string)[]): void {
    const { firstChild, lastChild } = this.element;
    const [text] = nodes;
    if (nodes.length === 1 && typeof text === 'string' && firstChild === lastChild && firstChild instanceof Text)
      firstChild.data = text;
    else this.element.replaceChildren(...nodes);
  }

  protected abstract describe(data: RowData, params: Params): CellContent;
  protected abstract nodesOf(content: CellContent): (Element | string)[];
}

export class RowNumber extends Cell {
  protected describe(data: RowData, { node, context: grid }: Params): CellContent {
    if (node.rowPinned) return { className: 'row-number', text: 'Total' };
    if (data === BLANK_ROW)
      return grid.draft
        ? { className: 'row-number row-draft', text: 'draft' }
        : { className: 'row-number', text: 'new' };
    const mark = STATE_MARKS[data.state] && data.state;
    const problems = data.problems && Object.values(data.problems).join('\n');
    return {
      className: 'row-number',
      text: formatCount((node.rowIndex ?? 0) + 1),
      title:
        problems ?? (mark && `${mark} since changes were last accepted. ${data.isUnsaved ? 'Not saved.' : 'Saved.'}`),
      mark,
      problems,
    };
  }

  protected nodesOf({ text, mark = '', problems }: CellContent): (Element | string)[] {
    return [problems ? problemIcon(problems) : [], STATE_ICONS.get(mark)?.(mark) ?? [], text].flat();
  }
}

export class DataCell extends Cell {
  /** The colour and shade that the cell has, as one text to compare. */
  private colourKey = '';

  override refresh(params: Params): boolean {
    const { data, shown, eGridCell } = params;
    const colour = data?.colours?.[shown.ordinal] ?? data?.colours?.[-1] ?? '';
    const shade = data?.shades?.[shown.ordinal];
    const shading = shade ? shown.colouring.shading : '';
    const colourKey = colour + shading + (shade?.join() ?? '');
    if (colourKey !== this.colourKey) {
      this.colourKey = colourKey;
      Object.assign(eGridCell.dataset, { colour, shading });
      eGridCell.style.setProperty('--zero', `${(shade?.[0] ?? 0) * 100}%`);
      eGridCell.style.setProperty('--share', `${(shade?.[1] ?? 0) * 100}%`);
    }
    return super.refresh(params);
  }

  protected describe(data: RowData, { shown, node, context: grid }: Params): CellContent {
    if (data === BLANK_ROW) return blankContent(grid, shown);
    const text = data.cells[shown.ordinal] ?? null;
    if (node.rowPinned) return totalContent(shown, text);
    const original = data.originals?.[shown.ordinal];
    const problem = data.problems?.[shown.ordinal];
    const name = data.names?.[shown.ordinal];
    const date = data.dates?.[shown.ordinal];
    const notes = [
      problem,
      original !== undefined && `Was: ${original ?? 'null'}`,
      !!text && (text.length > LONG_TEXT || shown.show || date) && typedText(shown, text),
      !!name && name.length > LONG_TEXT && name,
    ];
    const title = notes.filter(Boolean).join('\n') || undefined;
    if (text === null) return { className: 'cell null', text: 'null', title };
    if (shown.type === 'Byte[]') return { className: 'cell quiet', text, title };
    if (shown.type === 'Boolean') return { className: 'cell cell-truth', text: '', mark: text, title };
    const mark = shown.reference?.parentTable;
    return {
      className: mark === undefined ? 'cell' : 'cell cell-key',
      text: date ?? shownText(shown, text),
      aside: mark === undefined ? undefined : (name ?? undefined),
      search: grid.setup.view.search,
      mark,
      title,
    };
  }

  protected nodesOf({ className, text, mark, aside, search = '' }: CellContent): (Element | string)[] {
    if (className.endsWith('cell-truth')) return [tick(mark ?? '')];
    if (className.endsWith('cell-total'))
      return [element('span', 'cell-aside', aside ?? ''), element('span', '', text)];
    const value = textNodes(text, search);
    const content =
      aside === undefined
        ? value
        : [element('span', 'cell-id', ...value), ' ', element('span', 'cell-name', ...textNodes(aside, search))];
    if (mark === undefined) return content;
    const jump = jumpIcon(`Go to ${mark}`);
    jump.setAttribute('data-part', 'jump');
    return [...content, jump];
  }
}

/** A line break is an element, since only taller rows have room for it. */
function textNodes(text: string, search: string): (Element | string)[] {
  if (search === '' && !/[\r\n]/.test(text)) return [text];
  return text
    .split(/\r\n|[\r\n]/)
    .flatMap((line, number) => [
      ...(number > 0 ? [element('span', 'line-break', ' ↵ ')] : []),
      ...markedParts(line, searchWords(search)).map((part, at) => (at % 2 === 1 ? element('mark', '', part) : part)),
    ]);
}

function element(tag: string, className: string, ...children: (Element | string)[]): Element {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function totalContent(column: ShownColumn, total: string | null): CellContent {
  const { text, aside } = totalTexts(column, total);
  const title = `${text && `${aside || 'Sum'}: ${text}\n`}Click to choose the total`;
  return { className: 'cell cell-total', text, title, aside };
}

function tick(truth: string): Element {
  const box = Object.assign(document.createElement('span'), { className: 'cell-check', role: 'img', ariaLabel: truth });
  Object.assign(box.dataset, { part: 'check', checked: truth });
  if (truth === 'true') box.append(checkIcon());
  return box;
}

/** What has been typed into the draft, or else what the column would get by itself. */
function blankContent({ setup: { view }, draft }: GridModel, column: ShownColumn): CellContent {
  const typed = draft?.texts.get(column.name);
  if (typed !== undefined) return { className: 'cell', text: typed ?? '', aside: draft?.names.get(column.id) };
  const isInherited = view.parent && column.reference?.name === view.parent.relation;
  const automatic = column.autoIncrement ? 'auto' : (column.defaultValue ?? '');
  return { className: 'cell cell-hint', text: isInherited ? 'parent' : automatic };
}
