import { Bookmark, ChartColumn, FileOutput, Play, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { QueryResult } from '../../shared/protocol/messages/query-result';
import { counted } from '../../shared/values/wording';
import { Notes } from '../database/Notes';
import { CodeEditor } from '../expression/CodeEditor';
import { spanAt } from '../expression/faults';
import { DataGrid } from '../grid/DataGrid';
import { useActiveGrid } from '../grid/grid-model';
import { GridNotes } from '../panes/GridNotes';
import { useGrid } from '../panes/use-grid';
import { runAction } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { storedQuery, queryText, typeQuery, useQuery } from '../state/queries';
import { FailureNote } from '../ui/FailureNote';
import { Button, formatCount } from '../ui/fields';
import { quotedIfNeeded, sqlLanguage } from './sql-language';
import type { ActionId } from '../../shared/protocol/actions';

export default function SqlPage({ schema }: { schema: SchemaInfo }): ReactNode {
  const name = useApp(({ pageName }) => pageName);
  const { outcome, isRunning } = useQuery();
  const sql = queryText();
  const kept = storedQuery();
  const position = outcome?.sql === sql ? outcome.failure?.position : undefined;
  return (
    <div className="pane sql-page" aria-busy={isRunning}>
      <div className="pane-bar">
        <h1>{kept?.name ?? 'SQL'}</h1>
        <Button kind="primary" disabled={isRunning} onClick={() => runAction('runQuery')}>
          <Play /> Run
        </Button>
        <span className="quiet">Ctrl+Enter</span>
        <span className="spacer" />
        <Button disabled={!sql.trim() || sql === kept?.sql} onClick={() => runAction('keepQuery')}>
          <Bookmark /> {kept ? 'Keep the changes' : 'Keep the query…'}
        </Button>
      </div>
      <Group orientation="vertical">
        <Panel id="query" defaultSize="32%" minSize={70} className="expression sql-editor">
          <CodeEditor
            key={name}
            label="SQL"
            value={sql}
            onChange={typeQuery}
            language={() => sqlLanguage(() => runAction('runQuery'))}
            underlined={position === undefined ? [] : [spanAt(sql, position)]}
            placeholder={`SELECT * FROM ${quotedIfNeeded(schema.tables.at(0)?.name ?? 'Orders')}`}
            takesFocus
            isMultiline
          />
        </Panel>
        <Separator className="splitter" aria-label="Resize the query" />
        <Panel id="result" minSize={110} style={{ overflow: 'visible' }}>
          <FailureNote failure={outcome?.failure} />
          {outcome?.result && (
            <Result key={outcome.result.table.id} result={outcome.result} changes={outcome.changes} schema={schema} />
          )}
          {!outcome && (
            <p className="pane-hint">A query sees the open tables as they are now, and never changes them.</p>
          )}
        </Panel>
      </Group>
    </div>
  );
}

function Result({ result, changes, schema }: { result: QueryResult; changes?: number; schema: SchemaInfo }): ReactNode {
  const { grid, setup } = useGrid(result.table, schema, undefined);
  const isOld = useApp(({ status }) => status?.contentRevision !== changes);
  const onRows = (action: ActionId) => (): void => {
    useActiveGrid.setState({ grid });
    runAction(action);
  };
  return (
    <section className="pane" aria-label="Result" data-pane="master">
      <div className="pane-bar">
        <span className="row-count" role="status">
          {counted(result.rowCount, 'row')} in {formatCount(Math.round(result.milliseconds))} ms
          {isOld && '. The document has changed since.'}
        </span>
        <span className="spacer" />
        <Button onClick={onRows('keepResult')}>
          <Table2 /> Keep as a table…
        </Button>
        <Button onClick={onRows('summariseResult')}>
          <ChartColumn /> Summarise…
        </Button>
        <Button onClick={onRows('exportView')}>
          <FileOutput /> Export…
        </Button>
      </div>
      <Notes notes={result.notes} />
      <DataGrid grid={grid} setup={setup} />
      <GridNotes grid={grid} setup={setup} />
    </section>
  );
}
