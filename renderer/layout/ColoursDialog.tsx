import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { quoteName } from '../../shared/expression/syntax/quoting';
import { isNumber, type TableInfo } from '../../shared/protocol/messages/document-state';
import { type ColourRule, COLOURS, type Shading } from '../../shared/model/settings/column-display';
import { ExpressionInput } from '../expression/ExpressionInput';
import type { GridModel } from '../grid/grid-model';
import type { ShownColumn } from '../grid/shown-columns';
import { ask } from '../ipc/connection';
import { isDate } from '../state/format-choices';
import { type Close, showOverlay } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, IconButton, Select, SelectField } from '../ui/fields';

const CHECK_DELAY_MS = 400;
const SHADINGS: Choice<Shading>[] = [
  ['none', 'None'],
  ['bars', 'Data bars'],
  ['scale', 'Colour scale, darker for more'],
  ['redToGreen', 'Colour scale, red to green'],
];

export function showColoursDialog({ setup }: GridModel, column: ShownColumn): Promise<void> {
  return showOverlay((close) => <ColoursDialog table={setup.table} column={column} close={close} />);
}

function ColoursDialog({
  table,
  column,
  close,
}: {
  table: TableInfo;
  column: ShownColumn;
  close: Close<void>;
}): ReactNode {
  const blank = (at: number): ColourRule => ({
    when: '',
    colour: COLOURS[(at * 3) % COLOURS.length],
    isWholeRow: false,
  });
  const [rules, setRules] = useState(column.colouring.rules.length > 0 ? column.colouring.rules : [blank(0)]);
  const [shading, setShading] = useState(column.colouring.shading);
  const { failure, submit } = useSubmit();
  const apply = async (): Promise<void> => {
    const given = rules.filter(({ when }) => when.trim() !== '');
    for (const { when } of given) await ask('checkCondition', { table: table.name, expression: when });
    await ask('run', { name: 'setColours', input: { table: table.name, column: column.name, rules: given, shading } });
    close();
  };
  const test = isNumber(column)
    ? '> 100'
    : isDate(column)
      ? '< Today()'
      : column.type === 'Boolean'
        ? '= false'
        : "= 'Open'";
  return (
    <Dialog
      title={`Colours of ${column.name}`}
      size="medium"
      onClose={close}
      onSubmit={() => submit(apply)}
      submitLabel="Apply"
    >
      <p>Colour a cell where a condition holds. The first that holds wins.</p>
      {rules.map((rule, at) => (
        <RuleLine
          key={at}
          number={at + 1}
          table={table}
          rule={rule}
          example={`${quoteName(column.name)} ${test}`}
          onChange={(changed) => setRules(changed ? rules.with(at, changed) : rules.toSpliced(at, 1))}
        />
      ))}
      <div>
        <Button kind="inline" onClick={() => setRules([...rules, blank(rules.length)])}>
          Add a rule
        </Button>
      </div>
      {isNumber(column) && <SelectField label="By size" value={shading} choices={SHADINGS} onChange={setShading} />}
      <p className="quiet">Colours go into an export to Excel.</p>
      <FailureNote failure={failure} />
    </Dialog>
  );
}

function RuleLine({
  number,
  table,
  rule,
  example,
  onChange,
}: {
  number: number;
  table: TableInfo;
  rule: ColourRule;
  example: string;
  onChange: (rule: ColourRule | undefined) => void;
}): ReactNode {
  const { failure, isCurrent } = useAnswer(
    rule.when,
    () => ask('checkCondition', { table: table.name, expression: rule.when }),
    CHECK_DELAY_MS,
  );
  return (
    <div className="colour-rule">
      <ExpressionInput
        label={`Condition ${number}`}
        table={table}
        placeholder={`Such as ${example}`}
        value={rule.when}
        failure={isCurrent ? failure : undefined}
        onChange={(when) => onChange({ ...rule, when })}
      />
      <span data-colour={rule.colour}>
        <Select
          label={`Colour ${number}`}
          value={rule.colour}
          choices={COLOURS}
          onChange={(colour) => onChange({ ...rule, colour })}
        />
      </span>
      <Checkbox
        label="Whole row"
        value={rule.isWholeRow}
        onChange={(isWholeRow) => onChange({ ...rule, isWholeRow })}
      />
      <IconButton icon={X} label={`Remove rule ${number}`} onClick={() => onChange(undefined)} />
    </div>
  );
}
