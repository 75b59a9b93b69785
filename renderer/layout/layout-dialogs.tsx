import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatsFor } from '../grid/display-formats';
import type { GridModel } from '../grid/grid-model';
import { changeColumns, fullLayout, type ShownColumn } from '../grid/shown-columns';
import { changeTableLayout, changeViewSettings, type NamedView, tableLayout, useLayout } from '../state/layout';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog } from '../ui/Dialog';
import { Button, IconButton, TextField } from '../ui/fields';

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
  const [chosen, setChosen] = useState(column.format.id);
  const example =
    grid.state.activeRow?.cells[column.ordinal] ?? (column.family === 'time' ? '2024-01-31 14:30' : '1234.5');
  const apply = (): void => {
    changeColumns(grid.setup.table, ({ name }) => (name === column.name ? { format: chosen || undefined } : undefined));
    close();
  };
  return (
    <Dialog title={`Display format of ${column.name}`} onClose={close} onSubmit={apply} submitLabel="Apply">
      <div className="radio-list" role="radiogroup" aria-label="Format">
        {formatsFor(column).map(({ id, label, show }) => (
          <label key={id} className="check">
            <input
              type="radio"
              name="format"
              data-first={id === chosen || undefined}
              checked={id === chosen}
              onChange={() => setChosen(id)}
            />
            <span className="spacer">{label}</span> <span className="quiet">{show(example)}</span>
          </label>
        ))}
      </div>
      <p className="quiet">A format changes only how values look here. Editing, copying and saving use them in full.</p>
    </Dialog>
  );
}

export function showNamedViews(grid: GridModel): Promise<void> {
  return showOverlay((close) => <NamedViewsDialog grid={grid} close={close} />);
}

function NamedViewsDialog({ grid, close }: { grid: GridModel; close: Close<void> }): ReactNode {
  const { table, view, settingsKey } = grid.setup;
  const views = useLayout((state) => tableLayout(table.name, state)?.views) ?? [];
  const [name, setName] = useState('');
  const without = (unwanted: string): NamedView[] => views.filter((one) => one.name !== unwanted);
  const keep = (): void => {
    const { filter, search, columnFilters, sort, shows } = view;
    changeTableLayout(table.name, {
      views: [
        ...without(name.trim()),
        { name: name.trim(), settings: { filter, search, columnFilters, sort, shows }, columns: fullLayout(table) },
      ],
    });
    close();
  };
  const show = ({ settings, columns }: NamedView): void => {
    changeTableLayout(table.name, { columns });
    changeViewSettings(settingsKey, settings);
    close();
  };
  return (
    <Dialog
      title={`Named views of ${table.name}`}
      onClose={close}
      onSubmit={keep}
      submitLabel="Keep this view"
      canSubmit={name.trim() !== ''}
    >
      <ul className="item-list">
        {views.length === 0 && (
          <li className="quiet">A named view remembers the filters, the sort and the columns shown.</li>
        )}
        {views.map((one) => (
          <li key={one.name}>
            <span>
              <Button kind="inline" onClick={() => show(one)}>
                {one.name}
              </Button>
            </span>
            <IconButton
              icon={Trash2}
              label={`Remove ${one.name}`}
              onClick={() => changeTableLayout(table.name, { views: without(one.name) })}
            />
          </li>
        ))}
      </ul>
      <TextField label="Name for the present view" value={name} onChange={setName} />
    </Dialog>
  );
}
