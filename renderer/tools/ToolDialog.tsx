import { Info } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import type { ColumnInfo, SchemaInfo, TableInfo } from '../../shared/messages/document-state';
import type { ToolPreview } from '../../shared/tools/tool';
import type { ToolCall } from '../../shared/tools/tool-list';
import { useActiveGrid } from '../grid/grid-model';
import { ask, shell } from '../ipc/connection';
import { save } from '../saving/save';
import { useApp } from '../state/app-state';
import { showTable } from '../state/navigation';
import { notify } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button } from '../ui/fields';
import { type LineChoice, PreviewLines } from './PreviewLines';

const PREVIEW_DELAY_MS = 200;

export interface ToolProps {
  table: TableInfo;
  schema: SchemaInfo;
  /** The one that was selected when the tool was opened. */
  column: ColumnInfo | undefined;
  close: Close<void>;
}

export function toolOpener(Tool: ComponentType<ToolProps>): (table: TableInfo) => unknown {
  return (table) => {
    if (table.columns.length === 0) return notify(`${table.name} has no columns to work on.`);
    const column = useActiveGrid.getState().grid?.activeColumn;
    return showOverlay((close) => (
      <Tool table={table} schema={useApp.getState().schema as SchemaInfo} column={column} close={close} />
    ));
  };
}

interface ToolDialogProps {
  title: string;
  /** What to preview, or what the user must still choose. */
  call: ToolCall | string;
  /** Makes the preview be asked for again when it changes. */
  version?: unknown;
  /** For a tool that changes the document. Without it, the main button keeps the result as a table. */
  change?: { label: string; call?: ToolCall; isDestructive?: boolean; isPossible?: boolean };
  choice?: LineChoice;
  chart?: (preview: ToolPreview) => ReactNode;
  close: Close<void>;
  children: ReactNode;
}

/** A tool's form beside a live preview of what it gives. */
export function ToolDialog({
  title,
  call: given,
  version,
  change,
  choice,
  chart,
  close,
  children,
}: ToolDialogProps): ReactNode {
  const call = typeof given === 'string' ? undefined : given;
  const answer = useAnswer([call, version], () => call && ask('previewTool', call), PREVIEW_DELAY_MS);
  const { failure, submit } = useSubmit();
  const [copied, setCopied] = useState<ToolPreview>();
  const preview = call && answer.value;
  const isReady = !!preview && answer.isCurrent;
  const hasResult = isReady && preview.hasResult;

  const apply = (chosen: ToolCall | undefined): void =>
    submit(async () => {
      const { table, message } = await ask('applyTool', chosen as ToolCall);
      close();
      if (table) showTable(table);
      if (message) notify(message);
    });
  const copy = async (): Promise<void> => {
    await shell('writeClipboard', await ask('copyTool', call as ToolCall));
    setCopied(preview);
  };
  const extra = (preview?.hasResult || !change) && (
    <>
      <Button disabled={!hasResult} onClick={() => submit(copy)}>
        {copied && copied === preview ? 'Copied' : 'Copy'}
      </Button>
      <Button disabled={!hasResult} onClick={() => submit(() => save('export', { tool: call }, 'csv'))}>
        Export…
      </Button>
      {change && (
        <Button disabled={!hasResult} onClick={() => apply(call)}>
          Keep as a table
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      title={title}
      size="large"
      onClose={close}
      onSubmit={() => apply(change?.call ?? call)}
      submitLabel={change?.label ?? 'Keep as a table'}
      canSubmit={change ? isReady && preview.lineCount > 0 && change.isPossible !== false : hasResult}
      isDestructive={change?.isDestructive}
      submitsOnEnter={false}
      extra={extra}
    >
      <div className="import">
        <div className="tool-fields">{children}</div>
        <div className="source-panel tool-preview" aria-busy={!!call && !answer.isCurrent}>
          <p className="tool-message" role="status">
            {typeof given === 'string'
              ? given
              : preview && (preview.hasResult || !change ? preview.message : `Preview: ${preview.message}`)}
          </p>
          <FailureNote failure={failure ?? (call && answer.isCurrent ? answer.failure : undefined)} />
          {preview && preview.notes.length > 0 && (
            <div className="note import-notes" tabIndex={0}>
              <Info />
              <div>
                {preview.notes.map((note) => (
                  <p key={note}>{note}</p>
                ))}
              </div>
            </div>
          )}
          {preview && chart?.(preview)}
          {preview && <PreviewLines grid={preview} choice={choice} />}
        </div>
      </div>
    </Dialog>
  );
}
