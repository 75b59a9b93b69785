import { type ReactNode, useState } from 'react';
import { CODE_PAGES } from '../../shared/formats/text/code-pages';
import type { SourceChoice, SourcePreview } from '../../shared/protocol/messages/importing';
import { Checkbox, type Choice, SelectField, TextField } from '../ui/fields';
import { DateOrderField, DecimalMarkField } from './ConventionFields';

export interface SourceProps {
  choice: SourceChoice;
  preview: SourcePreview | undefined;
  onChange: (changes: Partial<SourceChoice>) => void;
}

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  ...CODE_PAGES.keys(),
  'iso-8859-1',
  'iso-8859-2',
  'iso-8859-15',
  'euc-jp',
  'gb18030',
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
const QUOTINGS: Choice<string>[] = [
  ['""', '"a ""b"" c"'],
  ['"\\', '"a \\"b\\" c"'],
  ["''", "'a ''b'' c'"],
  ["'\\", "'a \\'b\\' c'"],
];
const HEADER_LINES = ['1', '2', '3', '4'];

/** How a file is cut up and read, with what was detected filled in. */
export function ReadingOptions({ choice, preview, onChange, isSheet }: SourceProps & { isSheet: boolean }): ReactNode {
  const {
    encoding = 'utf-8',
    separator = ',',
    quote = '"',
    escape = quote,
    headerRows = 1,
    unitsRow = false,
    totalRow = false,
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
        {!isSheet && (
          <SelectField
            label="Quotes"
            value={quote + escape}
            choices={QUOTINGS}
            onChange={([own, mark]) => reshape({ quote: own, escape: mark })}
          />
        )}
        <TextField
          label={`Starts on ${isSheet ? 'row' : 'line'}`}
          type="number"
          min={1}
          value={typedLine ?? String(startLine)}
          onChange={changeLine}
        />
        {header && (
          <SelectField
            label={isSheet ? 'Rows of names' : 'Lines of names'}
            value={String(headerRows)}
            choices={HEADER_LINES}
            onChange={(count) => reshape({ headerRows: Number(count) })}
          />
        )}
      </div>
      <div className="field-row">
        <DecimalMarkField choice={choice} onChange={onChange} />
        <DateOrderField choice={choice} onChange={onChange} />
        <TextField label="Null is written as" placeholder="NULL NA -" value={markers} onChange={changeMarkers} />
      </div>
      <div className="check-row">
        <Checkbox label="Has a header" value={header} onChange={(value) => reshape({ header: value })} />
        <Checkbox
          label="Units below it"
          value={unitsRow}
          disabled={!header}
          onChange={(value) => reshape({ unitsRow: value })}
        />
        <Checkbox label="Last row is a total" value={totalRow} onChange={(value) => onChange({ totalRow: value })} />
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
