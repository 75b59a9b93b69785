import { X } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { isNumber } from '../../shared/messages/document-state';
import { quoteName } from '../../shared/expression/quoting';
import type { Input, ToolName } from '../../shared/tools/parts/calls';
import type { ToolPreview } from '../../shared/tools/parts/preview';
import { Button, type Choice, IconButton, Select, SelectField } from '../ui/fields';
import { GroupChart, LookupPlot } from './charts';
import type { ControlProps } from './controls';

interface FigureProps {
  preview: ToolPreview;
  input: Input;
}

interface OwnParts {
  /** By field, in place of its kind's. */
  readonly controls?: Readonly<Record<string, ComponentType<ControlProps<string[]>>>>;
  readonly Figure?: ComponentType<FigureProps>;
}

/** What a tool's dialog has beyond what follows from its declaration. */
export const OWN_PARTS: Partial<Record<ToolName, OwnParts>> = {
  group: { controls: { aggregates: Aggregates }, Figure: GroupFigure },
  lookup: { Figure: ({ preview: { plot } }) => plot && <LookupPlot plot={plot} /> },
};

const KINDS: Choice<string>[] = [
  ['Rows', 'Row count'],
  'Sum',
  ['Avg', 'Average'],
  'Min',
  'Max',
  'Count',
  ['DistinctCount', 'Distinct count'],
  'StDev',
  'Var',
  'First',
  'Last',
  ['Join', 'Joined text'],
];
const CHARTS: Choice<'' | 'bar' | 'line'>[] = [
  ['', 'None'],
  ['bar', 'Bars'],
  ['line', 'Line'],
];

function GroupFigure({ preview: { result, grids }, input }: FigureProps): ReactNode {
  const [chart, setChart] = useState<'' | 'bar' | 'line'>('');
  if (!result) return null;
  return (
    <>
      <div className="field-row">
        <SelectField label="Chart" value={chart} choices={CHARTS} onChange={setChart} />
      </div>
      {chart && <GroupChart grid={grids[0]} keyCount={(input.by as string[]).length} kind={chart} />}
    </>
  );
}

function Aggregates({ label, columns: names, situation, onChange }: ControlProps<string[]>): ReactNode {
  const summed = situation.table.columns.findLast(isNumber)?.name ?? names[0];
  const [totals, setTotals] = useState([{ kind: 'Rows', column: summed }]);
  const change = (changed: typeof totals): void => {
    setTotals(changed);
    onChange(changed.map(({ kind, column }) => (kind === 'Rows' ? 'Count(*)' : `${kind}(${quoteName(column)})`)));
  };
  return (
    <fieldset>
      <legend>{label}</legend>
      {totals.map((total, at) => (
        <div key={at} className="field-row">
          <Select
            label={`Aggregate ${at + 1}`}
            value={total.kind}
            choices={KINDS}
            onChange={(kind) => change(totals.with(at, { ...total, kind }))}
          />
          {total.kind !== 'Rows' && (
            <Select
              label={`Column ${at + 1}`}
              value={total.column}
              choices={names}
              onChange={(column) => change(totals.with(at, { ...total, column }))}
            />
          )}
          {totals.length > 1 && (
            <IconButton icon={X} label={`Remove aggregate ${at + 1}`} onClick={() => change(totals.toSpliced(at, 1))} />
          )}
        </div>
      ))}
      <Button kind="inline" onClick={() => change([...totals, { kind: 'Sum', column: summed }])}>
        Add an aggregate
      </Button>
    </fieldset>
  );
}
