import { Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { SaveChoice, SavePreview, SaveProposal } from '../../shared/protocol/messages/saving';
import { shell } from '../ipc/connection';
import { currentTable, useApp } from '../state/app-state';
import type { Close } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, SelectField } from '../ui/fields';

const SEPARATORS: Choice<string>[] = [
  ['', 'The usual one for this file'],
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Bar'],
];

/** The choice of form for a save, and what that form would leave out. */
export function SaveDialog({
  proposal,
  close,
}: {
  proposal: SaveProposal;
  close: Close<SaveChoice | 'elsewhere'>;
}): ReactNode {
  const { purpose, fileName, variants } = proposal;
  const tables = useApp(({ schema }) => schema?.tables) ?? [];
  const shown = useApp(currentTable);
  const [chosen, setChosen] = useState<SaveChoice>({ variant: variants.at(0)?.id, ...proposal.choice });
  const variant = variants.find(({ id }) => id === chosen.variant);
  const needsTable = !!variant?.isOneTable && !proposal.choice.table && !proposal.choice.view && !proposal.choice.tool;
  const choice = { ...chosen, table: needsTable ? (chosen.table ?? shown?.name) : proposal.choice.table };
  const preview = useAnswer(choice, () => shell('previewSave', choice));
  const foreseen = preview.value ?? proposal;
  const set = (changes: SaveChoice): void => setChosen({ ...chosen, ...changes });
  const exported = proposal.choice.view?.table ?? choice.table;
  const hasNames = tables.some(
    ({ name, columns }) => name === (exported ?? name) && columns.some((one) => one.hasNames),
  );
  // Saving a CSV file would leave a second table behind, so the main button is then the one that keeps it.
  const needsOtherFile = purpose === 'save' && proposal.losses.some(({ kind }) => kind === 'tables');
  // Where the file would lose some of its content, Enter must not be the key that does it.
  const losesContent = purpose === 'save' && proposal.losses.some(({ kind }) => kind === 'unread' || kind === 'data');
  const isHarmful = foreseen.cautions.length > 0 || foreseen.losses.some(({ kind }) => kind !== 'changes');
  const verb = purpose === 'export' ? 'Export' : 'Save';
  const saveLabel = purpose === 'save' && isHarmful ? 'Save anyway' : verb;
  const prefersOtherFile = needsOtherFile || losesContent;
  const elsewhere = <Button onClick={() => close('elsewhere')}>Save As…</Button>;

  return (
    <Dialog
      title={`${verb} ${fileName}`}
      onClose={close}
      onSubmit={() => close(prefersOtherFile ? 'elsewhere' : choice)}
      submitLabel={needsOtherFile ? 'Save all tables as…' : losesContent ? 'Save As…' : saveLabel}
      canSubmit={!preview.failure}
      extra={
        prefersOtherFile ? (
          <Button onClick={() => close(choice)}>{needsOtherFile ? 'Save only the first table' : saveLabel}</Button>
        ) : (
          purpose === 'save' && elsewhere
        )
      }
    >
      {variants.length > 1 && (
        <div className="radio-list" role="radiogroup" aria-label="Form">
          {variants.map(({ id, label, description }) => (
            <label key={id} className="check">
              <input
                type="radio"
                name="variant"
                checked={id === chosen.variant}
                onChange={() => set({ variant: id })}
              />
              <span>
                <strong>{label}</strong> <span className="quiet">{description}</span>
              </span>
            </label>
          ))}
        </div>
      )}
      {needsTable && tables.length > 1 && (
        <SelectField
          label="Table"
          value={choice.table ?? ''}
          choices={tables.map(({ name }) => name)}
          onChange={(table) => set({ table })}
        />
      )}
      {variant?.id === 'csv' && (
        <>
          <SelectField
            label="Separator"
            value={chosen.separator ?? ''}
            choices={SEPARATORS}
            onChange={(separator) => set({ separator: separator || undefined })}
          />
          <Checkbox
            label="Start with a byte-order mark, which Excel needs for UTF-8"
            value={chosen.byteOrderMark ?? false}
            onChange={(byteOrderMark) => set({ byteOrderMark })}
          />
          <Checkbox
            label="Put an apostrophe before text that would run as a formula"
            value={chosen.guardFormulas ?? true}
            onChange={(guardFormulas) => set({ guardFormulas })}
          />
        </>
      )}
      {purpose === 'export' &&
        !proposal.choice.tool &&
        hasNames &&
        (variant?.id === 'csv' || variant?.id === 'xlsx') && (
          <Checkbox
            label="Add a column of names after each key that shows them"
            value={chosen.withNames ?? variant.id === 'xlsx'}
            onChange={(withNames) => set({ withNames })}
          />
        )}
      {foreseen.doubtfulTotals && (
        <Checkbox
          label={`Put the sum into the total row for ${foreseen.doubtfulTotals.join(', ')}, where the file had another number`}
          value={!!chosen.replacesDoubtfulTotals}
          onChange={(replacesDoubtfulTotals) => set({ replacesDoubtfulTotals })}
        />
      )}
      <Consequences {...foreseen} purpose={purpose} />
      <FailureNote failure={preview.failure} />
    </Dialog>
  );
}

function Consequences({
  losses,
  notes,
  cautions,
  isCopy,
  purpose,
}: SavePreview & Pick<SaveProposal, 'purpose'>): ReactNode {
  const isDirty = useApp(({ status }) => status?.isDirty);
  const asCopy = `This writes a copy. The document stays as it is${isDirty ? ', and still needs saving' : ''}.`;
  const remarks = [...notes, ...(isCopy && purpose === 'saveAs' ? [asCopy] : [])];
  return (
    <>
      {losses.length > 0 && (
        <div className="note warning" role="status">
          <TriangleAlert />
          <div>
            <p>The file will not have:</p>
            <ul>
              {losses.map(({ what }) => (
                <li key={what}>{what}</li>
              ))}
            </ul>
          </div>
        </div>
      )}
      {cautions.map((caution) => (
        <div key={caution} className="note warning" role="status">
          <TriangleAlert /> <p>{caution}</p>
        </div>
      ))}
      {remarks.map((remark) => (
        <div key={remark} className="note" role="status">
          <Info /> <p>{remark}</p>
        </div>
      ))}
    </>
  );
}
