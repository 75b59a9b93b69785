import { X } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { isNumber } from '../../shared/protocol/messages/document-state';
import { quoteName } from '../../shared/expression/syntax/quoting';
import type { ToolName } from '../../shared/tools/parts/calls';
import type { ToolPreview } from '../../shared/tools/parts/preview';
import { Button, type Choice, IconButton, Select } from '../ui/fields';
import { Chart } from '../charts/Chart';
import { plotDrawing } from '../charts/plot-drawing';
import type { ControlProps } from './controls';

interface FigureProps {
  preview: ToolPreview;
}

interface CustomParts {
  /** Controls by field name, which replace the usual control for the field's kind. */
  readonly controls?: Readonly<Record<string, ComponentType<ControlProps<string[]>>>>;
  readonly Figure?: ComponentType<FigureProps>;
}

/** What a tool's dialog has beyond what follows from its declaration. */
export const CUSTOM_PARTS: Partial<Record<ToolName, CustomParts>> = {
  group: { controls: { aggregates: Aggregates } },
  lookup: { Figure: ({ preview: { plot } }) => plot && <Chart label={plot.title} drawing={plotDrawing(plot)} /> },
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
