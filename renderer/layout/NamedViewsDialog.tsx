import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { NamedView } from '../../shared/pages/grids/named-views';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { ask } from '../ipc/connection';
import { tableNamed, useApp } from '../state/app-state';
import { changeTotals } from '../state/totals';
import { useSubmit } from '../ui/commands';
import { FailureNote } from '../ui/FailureNote';
import type { GridModel } from '../grid/grid-model';
import { fullLayout } from '../grid/shown-columns';
import { changeTableLayout, changeViewSettings, columnsById, columnsByName } from '../state/layout';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog } from '../ui/Dialog';
import { Button, IconButton, TextField } from '../ui/fields';

export function showNamedViews(grid: GridModel): Promise<void> {
  return showOverlay((close) => <NamedViewsDialog grid={grid} close={close} />);
}

function NamedViewsDialog({ grid, close }: { grid: GridModel; close: Close<void> }): ReactNode {
  const { view, settingsKey } = grid.setup;
  const schema = useApp((state) => state.schema) as SchemaInfo;
  const table = tableNamed(view.table, schema) as TableInfo;
  const { views } = table;
  const [name, setName] = useState('');
  const { failure, submit } = useSubmit();
  const keep = async (): Promise<void> => {
    const { filter, search, columnFilters, sort, shows } = view;
    const totals = new Map(table.totals.columns.map(({ column, total }) => [column, total]));
    const columns = columnsByName(table, schema, fullLayout(table)).map((layout) => ({
      ...layout,
      total: totals.get(layout.column),
    }));
    const named = { name: name.trim(), settings: { filter, search, columnFilters, sort, shows }, columns };
    await ask('run', { name: 'saveView', input: { table: table.name, name: named.name, view: named } });
    close();
  };
  const remove = async (unwanted: NamedView): Promise<void> => {
    await ask('run', { name: 'saveView', input: { table: table.name, name: unwanted.name } });
  };
  const show = async ({ settings, columns }: NamedView): Promise<void> => {
    const own = new Set(table.columns.map((column) => column.name));
    const formats = columns.flatMap(({ column, format }) =>
      format !== undefined && own.has(column) ? { table: table.name, column, format } : [],
    );
    if (formats.length > 0) await ask('run', { name: 'setFormats', input: { formats } });
    const totals = columns.flatMap(({ column, total }) => (total ? { column, total } : []));
    await changeTotals(table, { ...table.totals, columns: totals });
    changeTableLayout(table, { columns: columnsById(table, schema, columns) });
    changeViewSettings(settingsKey, settings);
    close();
  };
  return (
    <Dialog
      title={`Named views of ${table.name}`}
      onClose={close}
      onSubmit={() => submit(keep)}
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
              <Button kind="inline" onClick={() => submit(() => show(one))}>
                {one.name}
              </Button>
            </span>
            <IconButton icon={Trash2} label={`Remove ${one.name}`} onClick={() => submit(() => remove(one))} />
          </li>
        ))}
      </ul>
      <TextField label="Name for the present view" value={name} onChange={setName} />
      <FailureNote failure={failure} />
    </Dialog>
  );
}
