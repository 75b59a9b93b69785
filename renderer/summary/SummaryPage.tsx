import { Copy, Printer } from 'lucide-react';
import { type MouseEvent, type ReactNode, useCallback, useDeferredValue, useMemo, useState } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { Summary } from '../../shared/pages/summaries/definition';
import { counted } from '../../shared/values/wording';
import { Chart } from '../charts/Chart';
import { FilterField } from '../filters/FilterBar';
import { ask } from '../ipc/connection';
import { runAction } from '../state/action-registry';
import { tableNamed, useApp } from '../state/app-state';
import { inBackground } from '../state/notices';
import { saveSummary } from '../state/summaries';
import { afterTyping } from '../state/unfinished';
import { useAnswer } from '../state/use-answer';
import { FailureNote } from '../ui/FailureNote';
import { ActionButton, Button, formatCount, Select } from '../ui/fields';
import { changedSummary, proposedSummary } from './field-choices';
import { FieldsPanel } from './FieldsPanel';
import { type Picked, PivotTable } from './PivotTable';
import { RowsBehind } from './RowsBehind';
import { drawingOf } from './sheet-text';
import { takeOut } from './export-summary';

/** So many are drawn at first, and so many more on request. */
const CELLS = 1000;
/** While rows are being edited, they are shown first and the summary after them. */
const EDIT_DELAY_MS = 250;

export default function SummaryPage({ summary, schema }: { summary: Summary; schema: SchemaInfo }): ReactNode {
  const table = tableNamed(summary.table, schema);
  const revision = useApp(({ status }) => status?.revision);
  const [mostCells, setMostCells] = useState(CELLS);
  const shape = JSON.stringify([summary.table, summary.rows, summary.columns, summary.filter]);
  const [choice, setChoice] = useState<Picked & { shape: string }>();
  const picked = choice?.shape === shape ? choice : undefined;
  const pick = useCallback((part: Picked): void => afterTyping(() => setChoice({ ...part, shape })), [shape]);
  const answer = useAnswer(
    [summary, revision, mostCells],
    async () => ({ sheet: await ask('summary', { summary, mostCells }), summary }),
    picked ? EDIT_DELAY_MS : 0,
    true,
  );
  const { failure, isCurrent } = answer;
  // Drawing it gives way to typing.
  const value = useDeferredValue(answer.value);
  const drawing = useMemo(() => value && drawingOf(value.sheet, value.summary), [value]);
  const chart = value?.sheet.chart;
  const change = (changes: Partial<Summary>): void =>
    afterTyping(() => saveSummary(summary.name, changedSummary(summary, changes, schema)));
  const applyFilter = async (filter: string): Promise<void> => {
    await ask('checkCondition', { table: summary.table, expression: filter });
    if (filter !== summary.filter) await saveSummary(summary.name, { ...summary, filter });
  };
  const moveTo = (name: string): void => {
    const fresh = proposedSummary(tableNamed(name, schema) as TableInfo, schema);
    // One whose table has gone keeps its fields, which may fit another.
    change(table ? fresh : { table: name });
  };
  const offer = (event: MouseEvent): void => {
    event.preventDefault();
    const { left, bottom } = event.currentTarget.getBoundingClientRect();
    const [x, y] = event.type === 'click' ? [left, bottom] : [event.clientX, event.clientY];
    inBackground(takeOut(summary, drawing, x, y));
  };
  const pickInChart = (series: number, point: number): void => {
    const parts = chart ? [chart.points[point], chart.series[series]].filter(({ slices }) => slices.length > 0) : [];
    pick({ label: parts.map(({ label }) => label).join(', '), slices: parts.flatMap(({ slices }) => slices) });
  };

  return (
    <div className="summary-page">
      <div className="pane" data-pane="summary" aria-busy={!isCurrent}>
        <div className="pane-bar">
          <h1 title="Double-click to rename" onDoubleClick={() => runAction('renameSummary')}>
            {summary.name}
          </h1>
          <span className="row-count" role="status">
            {value && `${counted(value.sheet.rowCount, 'row')} of`}
          </span>
          <Select
            label="Table of the summary"
            value={summary.table}
            choices={[...new Set([summary.table, ...schema.tables.map(({ name }) => name)])]}
            onChange={moveTo}
          />
          {table && <FilterField table={table} filter={summary.filter} apply={applyFilter} />}
          <button
            type="button"
            className="icon-button"
            aria-label="Copy or save"
            title="Copy or save the table or the chart"
            onClick={offer}
          >
            <Copy />
          </button>
          <ActionButton action="print" icon={Printer} />
        </div>
        <Group key={String(!picked)} orientation="vertical" className="summary-body">
          {drawing && (
            <>
              <Panel id="chart" defaultSize={picked ? '32%' : '45%'} minSize={120}>
                <figure className="summary-chart" onContextMenu={offer}>
                  <Chart label={`Chart of ${summary.name}`} drawing={drawing} onPick={pickInChart} />
                  {chart?.note && <figcaption className="quiet">{chart.note}</figcaption>}
                </figure>
              </Panel>
              <Separator className="splitter" aria-label="Resize the chart" />
            </>
          )}
          <Panel id="pivot" minSize={70}>
            <div className="list-table-scroll summary-table" onContextMenu={offer}>
              <FailureNote failure={failure?.kind === 'Cancelled' ? undefined : failure} />
              {value && <PivotTable {...value} picked={picked} onPick={pick} />}
              {value && value.sheet.lines.length < value.sheet.lineCount && (
                <p className="pane-hint">
                  These are {formatCount(value.sheet.lines.length)} of {counted(value.sheet.lineCount, 'line')}.{' '}
                  <Button kind="inline" onClick={() => setMostCells(mostCells * 3)}>
                    Show more
                  </Button>
                </p>
              )}
              {table && summary.rows.length + summary.columns.length === 0 && (
                <p className="pane-hint">
                  Add a column to the rows, on the right, to split this total and draw a chart.
                </p>
              )}
            </div>
          </Panel>
          {picked && table && (
            <>
              <Separator className="splitter" aria-label="Resize the rows" />
              <Panel id="rows" defaultSize="34%" minSize={100} style={{ overflow: 'visible' }}>
                <RowsBehind
                  {...{ table, schema, picked }}
                  filter={summary.filter}
                  onClose={() => setChoice(undefined)}
                />
              </Panel>
            </>
          )}
        </Group>
      </div>
      {table && <FieldsPanel {...{ summary, table, schema, change }} />}
    </div>
  );
}
