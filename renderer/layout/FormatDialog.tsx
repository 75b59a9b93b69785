import { isValidFormat } from 'numfmt';
import { type ReactNode, useState } from 'react';
import { isNumber } from '../../shared/protocol/messages/document-state';
import type { GridModel } from '../grid/grid-model';
import { cellFormatter, typedText } from '../grid/own-format';
import type { ShownColumn } from '../grid/shown-columns';
import { detailsOf, type Details, formatChoices, isDate, takesFormat } from '../state/format-choices';
import { userLocale } from '../state/locale';
import { ask } from '../ipc/connection';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { TextField } from '../ui/fields';

const MOST_PLACES = 12;

/** For all the selected columns that are of the active one's kind. */
export function showFormatDialog(grid: GridModel, column: ShownColumn): Promise<void> {
  return showOverlay((close) => <FormatDialog grid={grid} column={column} close={close} />);
}

function FormatDialog({
  grid,
  column,
  close,
}: {
  grid: GridModel;
  column: ShownColumn;
  close: Close<void>;
}): ReactNode {
  const [code, setCode] = useState(column.numberFormat ?? '');
  const [details, setDetails] = useState(() => detailsOf(column.numberFormat, userLocale()));
  const { failure, submit } = useSubmit();
  const choices = formatChoices(column, details, userLocale());
  const chosen = choices.find((choice) => choice.code === code);
  const changeDetails = (changes: Partial<Details>, otherwise: string): void => {
    const next = { ...details, ...changes };
    const codes = new Map(formatChoices(column, next, userLocale()).map((one) => [one.label, one.code]));
    const own = codes.get(chosen?.label ?? '');
    setDetails(next);
    setCode(own && own !== code ? own : (codes.get(otherwise) as string));
  };
  const usual = isNumber(column) ? '1234.5' : isDate(column) ? '2024-01-31 14:30' : '14:30:00';
  const example = grid.state.activeRow?.cells[column.ordinal] ?? usual;
  const shownWith = (numberFormat: string): string =>
    cellFormatter({ ...column, notation: '', numberFormat })?.(example) ??
    typedText({ ...column, numberFormat }, example);
  const isValid = code === '' || isValidFormat(code);
  const targets = grid.selectedColumns.filter(
    (one) =>
      isNumber(one) === isNumber(column) && (isNumber(one) || isDate(one) === isDate(column)) && takesFormat(one),
  );
  const apply = async (): Promise<void> => {
    const formats = targets.map(({ owner, name }) => ({
      table: owner?.table ?? grid.setup.table.name,
      column: owner?.column ?? name,
      format: code,
    }));
    await ask('run', { name: 'setFormats', input: { formats } });
    close();
  };
  return (
    <Dialog
      title={`Format of ${targets.map(({ caption, name }) => caption || name).join(', ')}`}
      onClose={close}
      onSubmit={() => submit(apply)}
      submitLabel="Apply"
      canSubmit={isValid}
    >
      <div className="radio-list" role="radiogroup" aria-label="Format">
        {choices.map((choice) => (
          <label key={choice.label} className="check">
            <input
              type="radio"
              name="format"
              data-first={choice === chosen || undefined}
              checked={choice === chosen}
              onChange={() => setCode(choice.code)}
            />
            <span className="spacer">{choice.label}</span> <span className="quiet">{shownWith(choice.code)}</span>
          </label>
        ))}
      </div>
      {isNumber(column) && (
        <div className="field-row">
          <TextField
            label="Decimal places"
            type="number"
            min={0}
            max={MOST_PLACES}
            value={String(details.places)}
            onChange={(text) =>
              changeDetails({ places: Math.min(MOST_PLACES, Math.trunc(Math.abs(Number(text)))) }, 'Number')
            }
          />
          <TextField
            label="Currency sign"
            value={details.currency}
            onChange={(currency) => changeDetails({ currency }, 'Currency')}
          />
        </div>
      )}
      <TextField
        label="Custom, as in Excel"
        placeholder={isNumber(column) ? '0.0 "kg"' : 'ddd d mmm'}
        aria-invalid={!isValid}
        value={code}
        onChange={setCode}
      />
      <p role="status" className={isValid ? undefined : 'field-error'}>
        {isValid ? (
          <>
            Shows as <strong>{shownWith(code)}</strong>
          </>
        ) : (
          'That is not a format.'
        )}
      </p>
      <p className="quiet">The values stay as they are. The format goes into an export to Excel.</p>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
