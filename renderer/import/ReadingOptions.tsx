import { type ReactNode, useState } from 'react';
import { CODE_PAGES } from '../../shared/formats/text/detect-encoding';
import type { SourceChoice, SourcePreview } from '../../shared/messages/importing';
import { Checkbox, type Choice, SelectField, TextField } from '../ui/fields';

export interface SourceProps {
  choice: SourceChoice;
  preview: SourcePreview | undefined;
  onChange: (changes: Partial<SourceChoice>) => void;
}

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  ...CODE_PAGES,
  'iso-8859-1',
  'iso-8859-2',
  'iso-8859-15',
  'euc-jp',
  'koi8-r',
  'macintosh',
];
const SEPARATORS = new Map([
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Bar'],
  [' ', 'Space'],
  [':', 'Colon'],
  ['~', 'Tilde'],
  ['^', 'Caret'],
]);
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

/** How a file is cut up and read, with what was detected filled in. */
export function ReadingOptions({ choice, preview, onChange, isSheet }: SourceProps & { isSheet: boolean }): ReactNode {
  const {
    encoding = 'utf-8',
    separator = ',',
    startLine = 1,
    header = true,
    trim = false,
  } = { ...preview?.detected, ...withoutUndefined(choice) };
  const [typedLine, setTypedLine] = useState<string>();
  const [markers, setMarkers] = useState(choice.nullMarkers?.join(' ') ?? '');
  // Columns are known by their names, which these options change.
  const reshape = (changes: Partial<SourceChoice>): void =>
    onChange({ ...changes, columns: undefined, into: choice.into && { ...choice.into, mapping: undefined } });
  const changeLine = (text: string): void => {
    setTypedLine(text);
    if (/^[1-9]\d{0,6}$/.test(text)) reshape({ startLine: Number(text) });
  };
  const changeMarkers = (text: string): void => {
    setMarkers(text);
    onChange({ nullMarkers: text.split(/\s+/).filter(Boolean) });
  };
  return (
    <>
      <div className="field-row">
        {!isSheet && (
          <SelectField
            label="Encoding"
            value={encoding}
            choices={[...new Set([...ENCODINGS, encoding])]}
            onChange={(value) => reshape({ encoding: value })}
          />
        )}
        {!isSheet && (
          <SelectField
            label="Separator"
            value={separator}
            choices={[...new Map([[separator, separator], ...SEPARATORS])]}
            onChange={(value) => reshape({ separator: value })}
          />
        )}
        <TextField
          label={`Starts on ${isSheet ? 'row' : 'line'}`}
          type="number"
          min={1}
          value={typedLine ?? String(startLine)}
          onChange={changeLine}
        />
        {!isSheet && (
          <SelectField
            label="Numbers"
            value={choice.decimalMark ?? ''}
            choices={DECIMAL_MARKS}
            onChange={(mark) => onChange({ decimalMark: mark || undefined })}
          />
        )}
        <SelectField
          label="Dates"
          value={choice.dateOrder ?? ''}
          choices={DATE_ORDERS}
          onChange={(order) => onChange({ dateOrder: order || undefined })}
        />
        <TextField label="Null is written as" placeholder="NULL NA -" value={markers} onChange={changeMarkers} />
      </div>
      <div className="check-row">
        <Checkbox label="Has a header" value={header} onChange={(value) => reshape({ header: value })} />
        <Checkbox
          label="Detect types"
          value={choice.detectTypes ?? true}
          onChange={(detectTypes) => onChange({ detectTypes })}
        />
        <Checkbox label="Trim spaces" value={trim} onChange={(value) => onChange({ trim: value })} />
        <Checkbox
          label="Strip [brackets]"
          value={choice.stripBrackets ?? false}
          onChange={(stripBrackets) => onChange({ stripBrackets })}
        />
        <Checkbox
          label="Skip notes at the end"
          value={choice.skipFooter ?? true}
          onChange={(skipFooter) => onChange({ skipFooter })}
        />
      </div>
    </>
  );
}

function withoutUndefined(choice: SourceChoice): Partial<SourceChoice> {
  return Object.fromEntries(Object.entries(choice).filter(([, value]) => value !== undefined));
}
