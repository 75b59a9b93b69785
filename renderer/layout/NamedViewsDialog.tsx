import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { userLocale } from '../state/locale';
import { formatsIn, type NamedView, withLooks, withoutFormats } from '../state/stored-layout';
import type { GridModel } from '../grid/grid-model';
import { fullLayout } from '../grid/shown-columns';
import { changeTableLayout, changeViewSettings, tableLayout, useLayout } from '../state/layout';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog } from '../ui/Dialog';
import { Button, IconButton, TextField } from '../ui/fields';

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
    const looks = withLooks(tableLayout(table.name)?.looks ?? [], formatsIn(columns, userLocale()));
    changeTableLayout(table.name, { columns: withoutFormats(columns), looks });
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
