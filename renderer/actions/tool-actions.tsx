import type { ToolActionId } from '../../shared/protocol/actions';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { type ToolName, toolNamed, TOOLS } from '../../shared/tools/parts/calls';
import type { Tool } from '../../shared/tools/parts/tool';
import { useActiveGrid } from '../grid/grid-model';
import { ask } from '../ipc/connection';
import type { ActionHandler } from '../state/action-registry';
import { currentTable, useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { showOverlay } from '../state/overlays';
import { scopesFor } from '../tools/scopes';
import type { ToolState } from '../tools/tool-state';
import { ToolDialog } from '../tools/ToolDialog';
import { onColumn, onDocument, onTable } from './handler-kinds';

async function openTool(tool: Tool<ToolName>, table: TableInfo, given: ToolState['files'] = {}): Promise<void> {
  if (table.columns.length === 0) return notify(`${table.name} has no columns to work on.`);
  const { grid } = useActiveGrid.getState();
  await grid?.settled();
  const { schema, status } = useApp.getState();
  const [field] = Object.entries(tool.fields).find(([, { offersOwnFile }]) => offersOwnFile) ?? [];
  // Reading a large file again takes a while, so it is done unasked only where it can differ.
  const mayDiffer = status?.hasFile && !status.database && (status.isDirty || useApp.getState().shell?.changeOnDisk);
  const files =
    field && mayDiffer
      ? { [field]: await ask('holdOwnFile', { field, version: 'onDisk' }).catch(() => undefined) }
      : given;
  const { start = 0, end = 0 } = grid?.span ?? {};
  const selected = grid?.selectedColumns ?? [];
  const situation = { schema: schema as SchemaInfo, table, selected, isRange: selected.length > 1 || end - start > 1 };
  const scopes = scopesFor(tool, table, grid);
  await showOverlay((close) => <ToolDialog {...{ tool, situation, scopes, files, close }} />);
  await ask('releaseFiles', {});
}

async function mergeFromDisk(): Promise<void> {
  const base = await ask('holdOwnFile', { field: 'base', version: 'lastRead' });
  const other = await ask('holdOwnFile', { field: 'other', version: 'onDisk' });
  await openTool(toolNamed('merge'), currentTable(useApp.getState()) as TableInfo, { other, base });
}

const handlers = TOOLS.map((tool) => [`${tool.name}Tool`, onTable((table) => openTool(tool, table))] as const);

export const TOOL_ACTIONS = {
  ...(Object.fromEntries(handlers) as Record<ToolActionId, ActionHandler>),
  profileColumn: onColumn(() => useApp.setState({ showsInspector: true, inspects: 'column' })),
  mergeFromDisk: onDocument(
    mergeFromDisk,
    () => !!useApp.getState().shell?.changeOnDisk && !!currentTable(useApp.getState()),
  ),
};
