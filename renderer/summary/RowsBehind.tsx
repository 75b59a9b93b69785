import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { counted } from '../../shared/values/wording';
import { DataGrid } from '../grid/DataGrid';
import { GridNotes } from '../panes/GridNotes';
import { useGrid } from '../panes/use-grid';
import { afterTyping } from '../state/unfinished';
import { IconButton } from '../ui/fields';
import type { Picked } from './PivotTable';

interface RowsBehindProps {
  table: TableInfo;
  schema: SchemaInfo;
  filter: string;
  picked: Picked;
  onClose: () => void;
}

/** The rows that a cell or a bar is made of, to be read and edited. */
export function RowsBehind({ table, schema, filter, picked: { label, slices }, onClose }: RowsBehindProps): ReactNode {
  const { grid, setup } = useGrid(table, schema, undefined, { filter, slices });
  const total = useStore(grid.store, (state) => state.total);
  return (
    <section className="pane" aria-label={`${table.name} behind ${label || 'the total'}`} data-pane="detail">
      <div className="pane-bar rows-behind">
        <strong>{table.name}</strong>
        <span className="pane-parent">
          {total !== null && counted(total, 'row')} {label && `for ${label}`}
        </span>
        <IconButton icon={X} label="Hide these rows" onClick={() => afterTyping(onClose)} />
      </div>
      <DataGrid grid={grid} setup={setup} />
      <GridNotes grid={grid} setup={setup} />
    </section>
  );
}
