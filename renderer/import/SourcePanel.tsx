import { CircleHelp, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportOffer, PreviewColumn, SourceChoice } from '../../shared/protocol/messages/importing';
import { counted } from '../../shared/values/wording';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { useAnswer } from '../state/use-answer';
import { FailureNote } from '../ui/FailureNote';
import { Button, type Choice, SelectField, TextField } from '../ui/fields';
import { PreviewTable } from './PreviewTable';
import { ReadingOptions, type SourceProps } from './ReadingOptions';

const PREVIEW_DELAY_MS = 80;
const MOST_OFFERS = 3;

interface SourcePanelProps extends Omit<SourceProps, 'preview'> {
  offer: ImportOffer;
  source: number;
}

/** The choices for one file or sheet, over a live preview of what they give. */
export function SourcePanel({ offer, source, choice, onChange }: SourcePanelProps): ReactNode {
  const { kind } = offer.sources[source];
  const { value: preview, failure } = useAnswer(
    choice,
    () => ask('previewImport', { source, choice }),
    PREVIEW_DELAY_MS,
  );
  const tables = useApp(({ schema }) => (offer.isOpening ? undefined : schema?.tables)) ?? [];
  const target = tables.find(({ name }) => name === choice.into?.table);
  const destinations: Choice<string>[] = [
    ['', 'A new table'],
    ...tables.map(({ name }) => [`append ${name}`, `Append to ${name}`] as const),
    ...tables
      .filter(({ keys }) => keys.some((key) => key.kind === 'primary'))
      .map(({ name }) => [`merge ${name}`, `Merge into ${name} by its key`] as const),
  ];
  const chooseDestination = (id: string): void => {
    const [, mode, table] = /^(append|merge) (.*)$/s.exec(id) ?? [];
    onChange({ into: id ? { mode: mode as 'append' | 'merge', table } : undefined });
  };
  const asked = (['dateOrder', 'decimalMark'] as const).flatMap(
    (about) => preview?.columns.find(({ question, include }) => include && question?.about === about) ?? [],
  );
  const nearly = choice.into
    ? []
    : (preview?.columns.flatMap(({ near, detectedName }) => (near ? { ...near, detectedName } : [])) ?? []).slice(
        0,
        MOST_OFFERS,
      );
  const convert = ({ detectedName, type }: (typeof nearly)[number]): void => {
    const columns = new Map(choice.columns);
    onChange({ columns: [...columns.set(detectedName, { ...columns.get(detectedName), type })] });
  };
  const notes =
    preview?.warnings.filter(
      (warning) => !preview.doubts.includes(warning) && !nearly.some(({ text }) => text === warning),
    ) ?? [];

  return (
    <div className="source-panel">
      <div className="field-row">
        {tables.length > 0 && (
          <SelectField
            label="Import as"
            value={choice.into ? `${choice.into.mode} ${choice.into.table}` : ''}
            choices={destinations}
            onChange={chooseDestination}
          />
        )}
        {!choice.into && kind !== 'typed' && (
          <TextField
            label="Table name"
            value={choice.name ?? preview?.name ?? ''}
            onChange={(name) => onChange({ name })}
          />
        )}
        {kind === 'columns' && (
          <TextField
            label="Only rows where"
            placeholder="Such as Country = 'Norway' AND Year(Placed) = 2024"
            value={choice.where ?? ''}
            onChange={(where) => onChange({ where })}
          />
        )}
      </div>
      {(kind === 'text' || kind === 'sheet') && (
        <ReadingOptions choice={choice} preview={preview} onChange={onChange} isSheet={kind === 'sheet'} />
      )}
      {asked.map((column) => (
        <Question key={column.question?.about} column={column} onChange={onChange} />
      ))}
      {nearly.map((near) => (
        <div key={near.detectedName} className="banner warning" role="status">
          <CircleHelp />
          <p>{near.text}</p>
          <Button onClick={() => convert(near)}>Convert, and mark those cells</Button>
        </div>
      ))}
      {notes.length > 0 && (
        <div className="note import-notes" role="status" tabIndex={0}>
          <Info />
          <div>
            {notes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </div>
        </div>
      )}
      <FailureNote failure={failure} />
      {preview && (
        <PreviewTable
          choice={choice}
          preview={preview}
          onChange={onChange}
          target={target}
          isFixed={kind === 'typed'}
        />
      )}
      {preview && (
        <p className="quiet">
          {preview.isWhole
            ? counted(preview.rowCount, 'row')
            : `Judged on the first ${counted(preview.rowCount, 'row')}. A column keeps its type only if the rest of the file fits it too.`}
        </p>
      )}
    </div>
  );
}

function Question({
  column: { name, question },
  onChange,
}: {
  column: PreviewColumn;
  onChange: SourceProps['onChange'];
}): ReactNode {
  const example = question?.example ?? '';
  const answers: [string, Partial<SourceChoice>][] =
    question?.about === 'dateOrder'
      ? [
          ['Day first', { dateOrder: 'dmy' }],
          ['Month first', { dateOrder: 'mdy' }],
        ]
      : [
          [`It is ${example.replaceAll(',', '')}`, { decimalMark: '.' }],
          [`It is ${example.replaceAll('.', '').replace(',', '.')}`, { decimalMark: ',' }],
        ];
  return (
    <div className="banner warning" role="status">
      <CircleHelp />
      <p>
        How should <strong>{example}</strong> in {name} be read? Until you say, it stays text.
      </p>
      {answers.map(([label, answer]) => (
        <Button key={label} onClick={() => onChange(answer)}>
          {label}
        </Button>
      ))}
    </div>
  );
}
