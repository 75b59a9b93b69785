import {
  ArrowLeft,
  Columns3,
  Command,
  FileInput,
  PanelBottom,
  PanelRight,
  Redo2,
  Save,
  SquareFunction,
  Table2,
  Trash2,
  Undo2,
  Wrench,
  Database,
  RefreshCw,
  Upload,
} from 'lucide-react';
import { lazy, type MouseEvent, type ReactNode, Suspense } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { DocumentStatus, SchemaInfo } from '../../shared/protocol/messages/document-state';
import { Inspector } from '../inspector/Inspector';
import { ask } from '../ipc/connection';
import { Navigator } from '../navigator/Navigator';
import { DataPage } from '../panes/DataPage';
import { ChangesPage } from '../review/ChangesPage';
import { ProblemsPage } from '../review/ProblemsPage';
import { runAction } from '../state/action-registry';
import { currentSummary, currentTable, useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import { ActionButton, Button, EmptyState, formatCount } from '../ui/fields';
import { Banners } from './Banners';
import { StatusBar } from './StatusBar';
import { ACTION_LIST, type ActionId } from '../../shared/protocol/actions';
import { afterTyping } from '../state/unfinished';
import { showContextMenu } from '../ui/context-menu';

const DiagramPage = lazy(() => import('../diagram/DiagramPage'));
const SqlPage = lazy(() => import('../sql/SqlPage'));
const SummaryPage = lazy(() => import('../summary/SummaryPage'));
/** Looking for problems goes through every row while constraints are off, so it waits for a pause in the typing. */
const PROBLEMS_DELAY_MS = 300;

interface DocumentProps {
  schema: SchemaInfo;
  status: DocumentStatus;
}

/** The window of an open document. */
export function Workbench({ schema, status }: DocumentProps): ReactNode {
  const page = useApp((state) => state.page);
  const table = useApp(currentTable);
  const summary = useApp(currentSummary);
  const summaryAt = useApp((state) => state.summaryAt);
  const showsInspector = useApp((state) => state.showsInspector);
  const { value: found } = useAnswer(status.revision, () => ask('problems', {}), PROBLEMS_DELAY_MS);
  return (
    <div className="workbench">
      <Toolbar status={status} schema={schema} />
      <Group orientation="horizontal" className="workbench-body">
        <Panel id="navigator" defaultSize={210} minSize={140} maxSize="40%" groupResizeBehavior="preserve-pixel-size">
          <Navigator
            schema={schema}
            status={status}
            problemCount={found ? formatCount(found.count) + (found.isComplete ? '' : '+') : ''}
          />
        </Panel>
        <Separator className="splitter" aria-label="Resize the list of tables" />
        <Panel id="page" minSize={360}>
          <main className="page">
            <Banners status={status} hasViolations={found?.problems.some(({ kind }) => kind === 'violation')} />
            {page === 'data' && (table ? <DataPage key={table.id} table={table} schema={schema} /> : <NoTables />)}
            {summary && (
              <Suspense>
                <SummaryPage key={summaryAt} summary={summary} schema={schema} />
              </Suspense>
            )}
            <Suspense>{page === 'sql' && <SqlPage schema={schema} />}</Suspense>
            {page === 'diagram' && <Suspense>{table ? <DiagramPage schema={schema} /> : <NoTables />}</Suspense>}
            {page === 'changes' && <ChangesPage schema={schema} status={status} />}
            {page === 'problems' && <ProblemsPage found={found} />}
          </main>
        </Panel>
        {showsInspector && page === 'data' && (
          <>
            <Separator className="splitter" aria-label="Resize the inspector" />
            <Panel
              id="inspector"
              defaultSize={270}
              minSize={200}
              maxSize="50%"
              groupResizeBehavior="preserve-pixel-size"
            >
              <Inspector />
            </Panel>
          </>
        )}
      </Group>
      <StatusBar status={status} />
    </div>
  );
}

function showTools({ currentTarget }: MouseEvent): void {
  const { left, bottom } = currentTarget.getBoundingClientRect();
  const groups: ActionId[][] = [[]];
  for (const [id, { startsGroup }] of ACTION_LIST.filter(([, { menu }]) => menu === 'Tools')) {
    if (startsGroup) groups.push([]);
    groups[groups.length - 1].push(id);
  }
  afterTyping(() => showContextMenu(left, bottom, groups));
}

function Toolbar({ status, schema }: DocumentProps): ReactNode {
  const title = useApp(({ shell }) => shell?.title);
  const hasTrail = useApp(({ trail }) => trail.length > 0);
  const hasGrid = useApp(({ page }) => page === 'data') && schema.tables.length > 0;
  const showsDetails = useApp((state) => state.showsDetails);
  const showsInspector = useApp((state) => state.showsInspector);
  return (
    <header className="toolbar">
      <span className="document-title">
        <strong>{title}</strong> {status.isDirty && <span className="dirty">Not saved</span>}
      </span>
      <ActionButton action="save" icon={Save} />
      <ActionButton action="undo" icon={Undo2} disabled={!status.undoLabel} detail={status.undoLabel} />
      <ActionButton action="redo" icon={Redo2} disabled={!status.redoLabel} detail={status.redoLabel} />
      <hr />
      <ActionButton action="importFiles" icon={FileInput} />
      <ActionButton action="addColumn" icon={Columns3} disabled={!hasGrid} />
      <ActionButton action="addComputedColumn" icon={SquareFunction} disabled={!hasGrid} />
      <ActionButton action="deleteRows" icon={Trash2} disabled={!hasGrid} />
      <hr />
      <button
        type="button"
        className="text-button"
        disabled={schema.tables.length === 0}
        onMouseDown={(event) => event.preventDefault()}
        onClick={showTools}
      >
        <Wrench /> Tools
      </button>
      {status.database && (
        <>
          <hr />
          <ActionButton action="fillFromDatabase" icon={Database} />
          <ActionButton action="refreshFromDatabase" icon={RefreshCw} />
          <ActionButton action="writeToDatabase" icon={Upload} />
        </>
      )}
      {hasTrail && <ActionButton action="goBack" icon={ArrowLeft} />}
      <span className="spacer" />
      <ActionButton action="palette" icon={Command} />
      <ActionButton action="toggleDetails" icon={PanelBottom} isOn={showsDetails} disabled={!hasGrid} />
      <ActionButton action="toggleInspector" icon={PanelRight} isOn={showsInspector} disabled={!hasGrid} />
    </header>
  );
}

function NoTables(): ReactNode {
  return (
    <EmptyState icon={Table2} title="No tables yet">
      <p>Make one, bring one in from a file, or paste cells from a spreadsheet.</p>
      <div className="button-row">
        <Button kind="primary" onClick={() => runAction('addTable')}>
          Add a table
        </Button>
        <Button onClick={() => runAction('importFiles')}>Import files…</Button>
        <Button onClick={() => runAction('pasteAsTable')}>Paste</Button>
      </div>
    </EmptyState>
  );
}
