import type { ReactNode } from 'react';
import type { TypeName } from '../../shared/values/value-type';

const USUAL = {
  String: 'Text',
  Int32: 'Whole number',
  Decimal: 'Number or money',
  DateTime: 'Date',
  TimeSpan: 'Time',
  Boolean: 'Yes or no',
} as const;

const RARE: Record<Exclude<TypeName, keyof typeof USUAL>, string> = {
  Int64: 'Large whole number',
  Double: 'Approximate number',
  DateTimeOffset: 'Date with time zone',
  Guid: 'Unique id',
  'Byte[]': 'Picture or file',
  Single: 'Short approximate number',
  Int16: 'Small whole number',
  Byte: '0 to 255',
  SByte: '-128 to 127',
  UInt16: 'Small count',
  UInt32: 'Count',
  UInt64: 'Large count',
  Char: 'One character',
  Object: 'Anything',
};

export function everydayTypeName(type: TypeName): string {
  return { ...USUAL, ...RARE }[type];
}

/** A type's everyday name, followed by its name in .NET. */
export function typeLabel(type: TypeName): string {
  return `${everydayTypeName(type)} (${type})`;
}

export function TypeSelect({
  label,
  value,
  onChange,
  disabled,
}: {
  label: string;
  value: TypeName;
  onChange: (type: TypeName) => void;
  disabled?: boolean;
}): ReactNode {
  const optionsOf = (types: object): ReactNode =>
    (Object.keys(types) as TypeName[])
      .filter((type) => type !== 'Object' || type === value)
      .map((type) => (
        <option key={type} value={type}>
          {typeLabel(type)}
        </option>
      ));
  return (
    <select
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={({ target }) => onChange(target.value as TypeName)}
    >
      {optionsOf(USUAL)}
      <optgroup label="More">{optionsOf(RARE)}</optgroup>
    </select>
  );
}
