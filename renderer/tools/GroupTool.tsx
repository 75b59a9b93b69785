import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { quoteName } from '../../shared/expression/quoting';
import { isNumber } from '../grid/display-formats';
import { Button, Checkbox, type Choice, IconButton, Select, SelectField } from '../ui/fields';
import { GroupChart } from './charts';
import { namesOf, Picks, useFields } from './tool-fields';
import { ToolDialog, type ToolProps } from './ToolDialog';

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

export function GroupTool({ table, column: active, close }: ToolProps): ReactNode {
  const names = namesOf(table.columns);
  const summed = table.columns.findLast(isNumber)?.name ?? names[0];
  const [{ by, totals, pivot, writesBack, chart }, set] = useFields({
    by: active && !active.unique ? [active.name] : [],
    totals: [{ kind: 'Rows', column: summed }],
    pivot: '',
    writesBack: false,
    chart: '' as '' | 'bar' | 'line',
  });
  const aggregates = totals.map(({ kind, column }) => (kind === 'Rows' ? 'Count(*)' : `${kind}(${quoteName(column)})`));
  return (
    <ToolDialog
      title={`Group ${table.name}`}
      call={{
        name: 'group',
        table: table.name,
        input: { by, aggregates, pivot: (!writesBack && pivot) || undefined, writesBack },
      }}
      change={writesBack ? { label: 'Add the columns' } : undefined}
      chart={(preview) => chart && preview.hasResult && <GroupChart grid={preview} keyCount={by.length} kind={chart} />}
      close={close}
    >
      <Picks label="Group by" names={names} value={by} onChange={(chosen) => set({ by: chosen })} />
      <fieldset>
        <legend>For each group</legend>
        {totals.map((total, at) => (
          <div key={at} className="field-row">
            <Select
              label={`Aggregate ${at + 1}`}
              value={total.kind}
              choices={KINDS}
              onChange={(kind) => set({ totals: totals.with(at, { ...total, kind }) })}
            />
            {total.kind !== 'Rows' && (
              <Select
                label={`Column ${at + 1}`}
                value={total.column}
                choices={names}
                onChange={(column) => set({ totals: totals.with(at, { ...total, column }) })}
              />
            )}
            {totals.length > 1 && (
              <IconButton
                icon={X}
                label={`Remove aggregate ${at + 1}`}
                onClick={() => set({ totals: totals.toSpliced(at, 1) })}
              />
            )}
          </div>
        ))}
        <Button kind="inline" onClick={() => set({ totals: [...totals, { kind: 'Sum', column: summed }] })}>
          Add an aggregate
        </Button>
      </fieldset>
      <Checkbox
        label="Write the totals onto each row"
        value={writesBack}
        onChange={(isOn) => set({ writesBack: isOn })}
      />
      <div className="field-row">
        <SelectField
          label="Pivot on"
          disabled={writesBack}
          value={pivot}
          choices={[['', 'Nothing'], ...names]}
          onChange={(name) => set({ pivot: name })}
        />
        <SelectField
          label="Chart"
          disabled={writesBack}
          value={chart}
          choices={CHARTS}
          onChange={(kind) => set({ chart: kind })}
        />
      </div>
    </ToolDialog>
  );
}
