import { CircleAlert, Hourglass, Import, X } from 'lucide-react';
import { Component, type DragEvent, Fragment, type ReactNode, useEffect, useState } from 'react';
import { ImportDialog } from '../import/ImportDialog';
import { StartScreen } from '../start/StartScreen';
import { useApp } from '../state/app-state';
import { failureOf } from '../ipc/connection';
import { dismissNotice, inBackground, notifyFailure } from '../state/notices';
import { Button, EmptyState, IconButton } from '../ui/fields';
import { Progress } from '../ui/Progress';
import type { Workbench as WorkbenchType } from './Workbench';
import { PreviewLines } from '../tools/Preview';
import { useShallow } from 'zustand/react/shallow';

export function App(): ReactNode {
  const { shell, schema, status, connection, offer, overlays, notice } = useApp(
    useShallow(({ progress: _progress, ...rest }) => rest),
  );
  const [isDropping, setDropping] = useState(false);
  const Workbench = useWorkbench(!!shell);
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setDropping(event.type === 'dragover');
    if (event.type === 'drop') window.rowhouse.openDropped([...event.dataTransfer.files]);
  };
  return (
    <div className="app" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <FaultBarrier key={`connection ${connection}`}>
        {shell && !shell.hasDocument && <StartScreen state={shell} />}
        {shell?.hasDocument &&
          (schema && status && Workbench ? (
            <Workbench schema={schema} status={status} />
          ) : (
            <Opening title={shell.title} />
          ))}
        {offer && <ImportDialog offer={offer} />}
        {overlays.map(({ id, content }) => (
          <Fragment key={id}>{content}</Fragment>
        ))}
      </FaultBarrier>
      {notice && (
        <div
          key={`notice ${notice.id}`}
          className={`toast ${notice.isError ? 'error' : ''}`}
          role={notice.isError ? 'alert' : 'status'}
        >
          {notice.isError && <CircleAlert />}
          <p>{notice.message}</p>
          {notice.isError && <IconButton icon={X} label="Dismiss the message" onClick={dismissNotice} />}
        </div>
      )}
      {isDropping && (
        <div className="drop-target">
          <Import /> Drop to open
        </div>
      )}
    </div>
  );
}

/** The grid is half of the page's code, so it is loaded once the first screen is there. */
function useWorkbench(isDue: boolean): typeof WorkbenchType | undefined {
  const [loaded, setLoaded] = useState<{ Workbench: typeof WorkbenchType }>();
  useEffect(() => {
    if (isDue) inBackground(import('./Workbench').then(setLoaded));
  }, [isDue]);
  return loaded?.Workbench;
}

function Opening({ title }: { title: string }): ReactNode {
  const firstRows = useApp((state) => state.firstRows);
  if (firstRows) {
    return (
      <main className="pane">
        <div className="pane-bar">
          <h1>Opening {title}</h1>
          <span className="quiet">These first rows can be edited once all of it is in.</span>
          <span className="spacer" />
          <Progress />
        </div>
        <PreviewLines
          grid={{ title: '', columns: firstRows.columns, lines: firstRows.rows, lineCount: firstRows.rows.length }}
        />
      </main>
    );
  }
  return (
    <main className="opening">
      <EmptyState icon={Hourglass} title={`Opening ${title}`}>
        <Progress />
      </EmptyState>
    </main>
  );
}

/** A fault in drawing must not leave a blank window over a document that is perfectly well. */
class FaultBarrier extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    notifyFailure(failureOf(error));
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    const retry = (): void => {
      useApp.setState({ overlays: [], page: null });
      this.setState({ hasFailed: false });
    };
    return (
      <EmptyState icon={CircleAlert} title="The window could not be drawn">
        <p>Your work is still open, and can be saved from the File menu.</p>
        <Button kind="primary" onClick={retry}>
          Try again
        </Button>
      </EmptyState>
    );
  }
}
