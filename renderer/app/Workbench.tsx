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
import { type MouseEvent, type ReactNode, Suspense } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { DocumentStatus, SchemaInfo } from '../../shared/protocol/messages/document-state';
import { Inspector } from '../inspector/Inspector';
import { ask } from '../ipc/connection';
import { Navigator } from '../navigator/Navigator';
import { DataPage } from '../panes/DataPage';
import { runAction } from '../state/action-registry';
import { currentTable, useApp, isTableShown } from '../state/app-state';
import type { PageProps } from '../state/page-kind';
import { useAnswer } from '../state/use-answer';
import { ActionButton, Button, EmptyState } from '../ui/fields';
import { Banners } from './Banners';
import { StatusBar } from './StatusBar';
import { ACTION_LIST, type ActionId } from '../../shared/protocol/actions';
import { afterTyping } from '../state/unfinished';
import { showContextMenu } from '../ui/context-menu';
import { PAGE_KINDS } from './page-kinds';

/** Looking for problems goes through every row while constraints are off, so it waits for a pause in the typing. */
const PROBLEMS_DELAY_MS = 300;

interface DocumentProps {
  schema: SchemaInfo;
  status: DocumentStatus;
}

/** The window of an open document. */
export function Workbench({ schema, status }: DocumentProps): ReactNode {
  const showsTable = useApp(isTableShown);
  const showsInspector = useApp((state) => state.showsInspector);
  const { value: problems } = useAnswer(status.revision, () => ask('problems', {}), PROBLEMS_DELAY_MS);
  const pageProps = { schema, status, problems };
  return (
    <div className="workbench">
      <Toolbar status={status} schema={schema} />
      <Group orientation="horizontal" className="workbench-body">
        <Panel id="navigator" defaultSize={210} minSize={140} maxSize="40%" groupResizeBehavior="preserve-pixel-size">
          <Navigator kinds={PAGE_KINDS} {...pageProps} />
        </Panel>
        <Separator className="splitter" aria-label="Resize the list of tables" />
        <Panel id="page" minSize={360}>
          <main className="page">
            <Banners status={status} hasViolations={problems?.problems.some(({ kind }) => kind === 'violation')} />
            <PageContent {...pageProps} />
          </main>
        </Panel>
        {showsInspector && showsTable && (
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

function PageContent(props: PageProps): ReactNode {
  const page = useApp((state) => state.page);
  const table = useApp(currentTable);
  if (!page) return table ? <DataPage key={table.id} table={table} schema={props.schema} /> : <NoTables />;
  if (page.needsTable && !table) return <NoTables />;
  return (
    <Suspense key={PAGE_KINDS.indexOf(page)}>
      <page.Content {...props} />
    </Suspense>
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
  const hasGrid = useApp(isTableShown) && schema.tables.length > 0;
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
