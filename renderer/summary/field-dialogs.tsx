import { type ReactNode, useState } from 'react';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { ExpressionInput } from '../expression/ExpressionInput';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog, Modal } from '../ui/Dialog';
import { TextField } from '../ui/fields';
import { PickList } from '../ui/PickList';
import { everydayTypeName } from '../ui/TypeSelect';
import type { FieldChoice } from './field-choices';

/** Beside the columns, it offers some words of the caller's. */
export function pickField<Word extends string>(
  choices: readonly FieldChoice[],
  words: readonly Word[],
  anchor: DOMRect,
): Promise<FieldChoice | Word | undefined> {
  return showOverlay((close) => <FieldPicker items={[...words, ...choices]} anchor={anchor} close={close} />);
}

function FieldPicker<Word extends string>({
  items,
  anchor,
  close,
}: {
  items: (FieldChoice | Word)[];
  anchor: DOMRect;
  close: Close<FieldChoice | Word>;
}): ReactNode {
  const [search, setSearch] = useState('');
  const words = search.toLowerCase().split(/\s+/);
  const textOf = (item: FieldChoice | Word): string => (typeof item === 'string' ? item : item.label);
  const isExact = (item: FieldChoice | Word): boolean => textOf(item).toLowerCase() === search.trim().toLowerCase();
  // Enter takes the first, which must not be Gross Sales when Sales was typed.
  const found = items
    .filter((item) => words.every((word) => textOf(item).toLowerCase().includes(word)))
    .sort((first, second) => Number(isExact(second)) - Number(isExact(first)));
  return (
    <Modal className="popup field-picker" label="Choose a column" anchor={anchor} onClose={close}>
      <PickList
        label="Find a column"
        search={search}
        onSearch={setSearch}
        items={found}
        render={(item) => (
          <>
            {textOf(item)} {typeof item !== 'string' && <kbd>{everydayTypeName(item.column.type)}</kbd>}
          </>
        )}
        onPick={close}
      />
    </Modal>
  );
}

export interface Wording {
  readonly expression: string;
  readonly label?: string;
}

export function askExpression(table: TableInfo, given: Wording): Promise<Wording | undefined> {
  return showOverlay((close) => <ExpressionDialog table={table} given={given} close={close} />);
}

function ExpressionDialog({
  table,
  given,
  close,
}: {
  table: TableInfo;
  given: Wording;
  close: Close<Wording>;
}): ReactNode {
  const [{ expression, label = '' }, setWording] = useState(given);
  return (
    <Dialog
      title={`A formula for each row of ${table.name}`}
      size="medium"
      onClose={close}
      onSubmit={() => close({ expression, label: label.trim() || undefined })}
      submitLabel="Apply"
    >
      <ExpressionInput
        label="Formula"
        table={table}
        takesFocus
        placeholder="Such as Price * Quantity"
        value={expression}
        onChange={(text) => setWording({ expression: text, label })}
      />
      <TextField
        label="Heading"
        placeholder="Made from the formula"
        value={label}
        onChange={(text) => setWording({ expression, label: text })}
      />
    </Dialog>
  );
}
