import { type ReactNode, useState } from 'react';
import type { RelationSettings } from '../../shared/protocol/commands/design/keys';
import { byteKind } from '../../shared/protocol/messages/bytes';
import { Refusal } from '../../shared/protocol/messages/rpc';
import { BYTES } from '../../shared/values/types/bytes';
import { editedText, type Texts, writeTexts } from '../grid/editing/cell-writing';
import { isDate } from '../state/format-choices';
import { todayText } from '../state/locale';
import type { GridModel } from '../grid/grid-model';
import type { ShownColumn } from '../grid/shown-columns';
import { ask, shell } from '../ipc/connection';
import { type Close, showOverlay } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog, instead, Modal } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, TextField, ValueText } from '../ui/fields';
import { PickList } from '../ui/PickList';
import { BytesView } from './BytesView';

interface EditorProps {
  column: ShownColumn;
  text: string | null;
  anchor: DOMRect;
  isLocked: boolean;
  /** Rejects if the text is refused. */
  write: (text: string | null) => Promise<void>;
  close: Close<Texts>;
}

/** Opens the editor that suits the active cell's type. */
export async function openEditor(grid: GridModel): Promise<void> {
  const { activeColumn: column, state, surface } = grid;
  const cell = state.selection?.active;
  if (!column || !cell) return;
  surface?.reveal(cell);
  const text = await editedText(grid, cell.row, column);
  const anchor = surface?.rectOf(cell) ?? new DOMRect(window.innerWidth / 2, window.innerHeight / 3);
  const isLocked =
    column.expression !== '' ||
    !!column.owner ||
    (cell.row < grid.total && (column.readOnly || state.activeRow?.state === 'Deleted'));
  const writeAll = async (texts: Texts): Promise<void> => {
    const failure = await writeTexts(grid, cell.row, texts);
    if (failure) throw new Refusal(failure);
  };
  const write = (typed: string | null): Promise<void> => writeAll(new Map([[column.name, typed]]));
  const Editor = editorFor(column, isLocked);
  const chosen = await showOverlay<Texts>((close) => <Editor {...{ column, text, anchor, isLocked, write, close }} />);
  if (chosen) await writeAll(chosen);
}

function editorFor(column: ShownColumn, isLocked: boolean): (props: EditorProps) => ReactNode {
  if (column.type === 'Byte[]') return BytesEditor;
  if (isLocked) return LongTextEditor;
  if (column.reference || column.allowedValues.length > 0) return ChoiceEditor;
  return isDate(column) ? DateEditor : LongTextEditor;
}

interface Choice {
  readonly label: string;
  readonly texts: Texts;
}

async function parentChoices({ name, childColumns }: RelationSettings, search: string): Promise<Choice[]> {
  const parents = await ask('parentChoices', { relation: name, search });
  return parents.map(({ keys, summary }) => ({
    label: summary,
    texts: new Map(childColumns.map((column, at) => [column, keys[at]])),
  }));
}

function ChoiceEditor({ column: { name, reference, allowedValues }, anchor, close }: EditorProps): ReactNode {
  const [search, setSearch] = useState('');
  const allowed = async (): Promise<Choice[]> =>
    allowedValues
      .filter((value) => value.toLowerCase().includes(search.toLowerCase()))
      .map((value) => ({ label: value, texts: new Map([[name, value]]) }));
  const { value: items = [], isCurrent } = useAnswer(search, () =>
    reference ? parentChoices(reference, search) : allowed(),
  );
  const label = `Search ${reference?.parentTable ?? 'the allowed values'}`;
  return (
    <Modal className="popup" label={`Choose ${name}`} anchor={anchor} onClose={close}>
      <PickList
        label={label}
        search={search}
        onSearch={setSearch}
        items={items}
        isCurrent={isCurrent}
        render={(item) => <ValueText text={item.label} />}
        onPick={({ texts }) => close(texts)}
      />
    </Modal>
  );
}

function DateEditor({ column, text, anchor, write, close }: EditorProps): ReactNode {
  const [date, setDate] = useState(text?.slice(0, 10) ?? '');
  const [time, setTime] = useState(text?.slice(11) ?? '');
  const { failure, submit } = useSubmit();
  return (
    <Modal className="popup" label={`Choose ${column.name}`} anchor={anchor} onClose={close}>
      <form
        className="popup-fields"
        onSubmit={instead(() => submit(() => write(date && `${date} ${time}`.trim()).then(() => close())))}
      >
        <div className="field-row">
          <TextField label="Date" type="date" max="9999-12-31" value={date} onChange={setDate} />
          <TextField label="Time" placeholder="14:30" value={time} onChange={setTime} />
        </div>
        <FailureNote failure={failure} />
        <div className="button-row">
          <Button onClick={() => setDate(todayText())}>Today</Button>
          <button type="submit" className="button primary">
            Set
          </button>
        </div>
      </form>
    </Modal>
  );
}

function LongTextEditor({ column, text, isLocked, write, close }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const { failure, submit } = useSubmit();
  const save = async (): Promise<void> => {
    // A text area has only line feeds, so the cell's own kind of line end is put back.
    if (typed !== undefined) await write(text?.includes('\r\n') ? typed.replaceAll('\n', '\r\n') : typed);
    close();
  };
  return (
    <Dialog
      title={column.name}
      size="medium"
      onClose={close}
      onSubmit={isLocked ? undefined : () => submit(save)}
      submitLabel="Set"
    >
      <textarea
        className="long-text"
        aria-label={column.name}
        readOnly={isLocked}
        value={typed ?? text ?? ''}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && submit(save)}
      />
      <FailureNote failure={failure} />
    </Dialog>
  );
}

function BytesEditor({ column, text, isLocked, write, close }: EditorProps): ReactNode {
  const [base64, setBase64] = useState(text);
  const { failure, submit } = useSubmit();
  const load = async (): Promise<void> => {
    const loaded = await shell('loadBytes', {});
    if (loaded !== null) await write(loaded).then(() => setBase64(loaded));
  };
  const save = async (bytes: string): Promise<void> => {
    const extension = byteKind(BYTES.parse(bytes))?.extension ?? 'bin';
    await shell('saveBytes', { base64: bytes, name: 'cell', extension });
  };
  const buttons = (
    <>
      <Button disabled={isLocked} onClick={() => submit(load)}>
        Load from a file…
      </Button>
      <Button disabled={base64 === null} onClick={() => submit(() => save(base64 ?? ''))}>
        Save to a file…
      </Button>
    </>
  );
  return (
    <Dialog title={column.name} size="medium" onClose={close} extra={buttons}>
      <BytesView base64={base64} name={column.name} />
      <FailureNote failure={failure} />
    </Dialog>
  );
}
