import { ArrowUp, X } from 'lucide-react';
import { type MouseEvent, type ReactNode, useState } from 'react';
import { isNumber, type SchemaInfo, type TableInfo } from '../../shared/protocol/messages/document-state';
import {
  MOST_FIELDS,
  PERIODS,
  type Summary,
  type SummaryField,
  type SummaryTotal,
  type SummaryValue,
  TOTAL_NAMES,
} from '../../shared/pages/summaries/definition';
import { isDate } from '../state/format-choices';
import { inBackground } from '../state/notices';
import { Checkbox, type Choice, IconButton, Select, SelectField } from '../ui/fields';
import { type FieldChoice, fieldChoices, proposedField, proposedValue } from './field-choices';
import { askExpression, pickField, type Wording } from './field-dialogs';

const FORMULA = 'A formula…';
const ROW_COUNT = 'The number of rows';
const SORTS: Choice<Summary['sort']>[] = [
  ['ascending', 'A to Z, oldest first'],
  ['descending', 'Z to A, newest first'],
  ['largest', 'Largest first'],
  ['smallest', 'Smallest first'],
];
const CHARTS: Choice<Summary['chart']>[] = [
  ['auto', 'As suits the fields'],
  ['bar', 'Bars'],
  ['stacked', 'Stacked bars'],
  ['line', 'Line'],
  ['area', 'Area'],
  ['pie', 'Pie'],
  ['scatter', 'Scatter'],
  ['none', 'None'],
];

interface FieldsPanelProps {
  summary: Summary;
  table: TableInfo;
  schema: SchemaInfo;
  change: (changes: Partial<Summary>) => void;
}

export function FieldsPanel({ summary, table, schema, change }: FieldsPanelProps): ReactNode {
  const choices = fieldChoices(table, schema);
  const { values, top } = summary;
  const fieldList = (side: 'rows' | 'columns', title: string): ReactNode => (
    <PartList<SummaryField>
      {...{ title, table, choices }}
      addLabel={`Add to the ${side}`}
      parts={summary[side]}
      words={[FORMULA]}
      make={(choice, wording) => (choice ? proposedField(choice, side) : wording)}
      onChange={(fields) => change({ [side]: fields })}
      controls={(field, name, choice, onChange) => <Grouping {...{ field, name, choice, onChange }} />}
    />
  );
  const tops = [...new Set([0, 3, 5, 10, 20, 50, 100, top])].sort((a, b) => a - b);
  return (
    <aside className="summary-fields" aria-label="Fields of the summary" data-pane="fields">
      {fieldList('rows', 'Rows')}
      {fieldList('columns', 'Columns')}
      <PartList<SummaryValue>
        {...{ table, choices }}
        title="Values"
        addLabel="Add a value"
        parts={values}
        words={[FORMULA, ROW_COUNT]}
        make={(choice, wording) =>
          choice ? proposedValue(choice) : { ...wording, total: wording.expression ? 'Sum' : 'Count' }
        }
        onChange={(changed) => change({ values: changed.length > 0 ? changed : [{ expression: '', total: 'Count' }] })}
        controls={(value, name, _choice, onChange) => (
          <>
            {value.expression !== '' && (
              <Select
                label={`Total of ${name}`}
                value={value.total}
                choices={Object.entries(TOTAL_NAMES) as [SummaryTotal, string][]}
                onChange={(total) => onChange({ ...value, total, label: undefined })}
              />
            )}
            <Checkbox
              label={`${name} as a share of the total`}
              value={!!value.isShare}
              onChange={(isShare) => onChange({ ...value, isShare })}
            >
              % of total
            </Checkbox>
          </>
        )}
      />
      <SelectField
        label="Show"
        value={String(top)}
        choices={tops.map((count) => [String(count), count ? `Top ${count}` : 'All'] as const)}
        onChange={(count) => change({ top: Number(count), ...(top === 0 && { sort: 'largest' }) })}
      />
      <SelectField label="Order" value={summary.sort} choices={SORTS} onChange={(sort) => change({ sort })} />
      <SelectField label="Chart" value={summary.chart} choices={CHARTS} onChange={(chart) => change({ chart })} />
      <Checkbox label="Subtotals" value={summary.subtotals} onChange={(subtotals) => change({ subtotals })} />
      <Checkbox label="Grand totals" value={summary.totals} onChange={(totals) => change({ totals })} />
    </aside>
  );
}

interface PartListProps<Part> {
  title: string;
  addLabel: string;
  table: TableInfo;
  choices: readonly FieldChoice[];
  words: readonly (typeof FORMULA | typeof ROW_COUNT)[];
  parts: readonly Part[];
  make: (choice: FieldChoice | undefined, wording: Wording) => Part;
  controls: (part: Part, name: string, choice: FieldChoice | undefined, onChange: (part: Part) => void) => ReactNode;
  onChange: (parts: readonly Part[]) => void;
}

function PartList<Part extends Wording>({
  title,
  addLabel,
  table,
  choices,
  words,
  parts,
  make,
  controls,
  onChange,
}: PartListProps<Part>): ReactNode {
  const add = async ({ currentTarget }: MouseEvent): Promise<void> => {
    const picked = await pickField(choices, words, currentTarget.getBoundingClientRect());
    const wording =
      picked === FORMULA
        ? await askExpression(table, { expression: '' })
        : picked === ROW_COUNT
          ? { expression: '' }
          : picked;
    if (wording && (wording.expression.trim() || picked === ROW_COUNT))
      onChange([...parts, make(typeof picked === 'object' ? picked : undefined, wording)]);
  };
  const reword = async (at: number): Promise<void> => {
    const wording = await askExpression(table, parts[at]);
    if (wording) onChange(parts.with(at, { ...parts[at], ...wording }));
  };
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {parts.map((part, at) => {
        const choice = choices.find(({ expression }) => expression === part.expression);
        const name = part.label || choice?.label || part.expression || ROW_COUNT;
        return (
          <div key={at} className="summary-part">
            <div>
              <button
                type="button"
                className="summary-part-name"
                title="Change its heading or formula"
                onClick={() => inBackground(reword(at))}
              >
                {name}
              </button>
              {at > 0 && (
                <IconButton
                  icon={ArrowUp}
                  label={`Move ${name} up`}
                  onClick={() => onChange(parts.toSpliced(at - 1, 2, part, parts[at - 1]))}
                />
              )}
              <IconButton icon={X} label={`Remove ${name}`} onClick={() => onChange(parts.toSpliced(at, 1))} />
            </div>
            <div>{controls(part, name, choice, (changed) => onChange(parts.with(at, changed)))}</div>
          </div>
        );
      })}
      {parts.length < MOST_FIELDS && (
        <button type="button" className="inline" onClick={(event) => inBackground(add(event))}>
          {addLabel}
        </button>
      )}
    </section>
  );
}

/** The type of a formula is not known here, so it is offered both ways of grouping. */
function Grouping({
  field,
  name,
  choice,
  onChange,
}: {
  field: SummaryField;
  name: string;
  choice: FieldChoice | undefined;
  onChange: (field: SummaryField) => void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  const keep = (): void => {
    if (typed !== undefined) onChange({ ...field, step: typed || undefined });
    setTyped(undefined);
  };
  return (
    <>
      {(field.period || !choice || isDate(choice.column)) && (
        <Select
          label={`Period of ${name}`}
          value={field.period ?? ''}
          choices={[['', 'Each value'], ...PERIODS.map((period) => [period, `By ${period}`] as const)]}
          onChange={(period) => onChange({ ...field, period: period || undefined })}
        />
      )}
      {(field.step || !choice || (isNumber(choice.column) && !choice.column.hasNames)) && (
        <input
          type="number"
          min={0}
          step="any"
          aria-label={`Ranges of ${name}`}
          placeholder="In ranges of…"
          value={typed ?? field.step ?? ''}
          onChange={({ target }) => setTyped(target.value)}
          onBlur={keep}
          onKeyDown={({ key }) => key === 'Enter' && keep()}
        />
      )}
    </>
  );
}
