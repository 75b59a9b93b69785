import type { ReactNode } from 'react';
import type { Conventions } from '../../shared/values/reading/column-evidence';
import { type Choice, SelectField } from '../ui/fields';

const DECIMAL_MARKS: Choice<'' | '.' | ','>[] = [
  ['', 'Detect'],
  ['.', '1,234.5'],
  [',', '1.234,5'],
];
const DATE_ORDERS: Choice<'' | 'dmy' | 'mdy'>[] = [
  ['', 'Detect'],
  ['dmy', 'Day first'],
  ['mdy', 'Month first'],
];

interface Props {
  choice: Conventions;
  onChange: (changes: Conventions) => void;
}

export function DecimalMarkField({ choice, onChange }: Props): ReactNode {
  return (
    <SelectField
      label="Numbers"
      value={choice.decimalMark ?? ''}
      choices={DECIMAL_MARKS}
      onChange={(mark) => onChange({ decimalMark: mark || undefined })}
    />
  );
}

export function DateOrderField({ choice, onChange }: Props): ReactNode {
  return (
    <SelectField
      label="Dates"
      value={choice.dateOrder ?? ''}
      choices={DATE_ORDERS}
      onChange={(order) => onChange({ dateOrder: order || undefined })}
    />
  );
}
