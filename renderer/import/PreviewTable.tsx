import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import type { PreviewColumn, SourcePreview } from '../../shared/protocol/messages/importing';
import { typeNamed } from '../../shared/values/type-list';
import { isNumeric } from '../../shared/values/value-type';
import { cellFormatter } from '../grid/own-format';
import { Select, ValueText } from '../ui/fields';
import { TypeSelect } from '../ui/TypeSelect';
import type { SourceProps } from './ReadingOptions';

const SHOWN_COLUMNS = 200;

interface PreviewTableProps extends SourceProps {
  preview: SourcePreview;
  /** The table that the rows go into, if they are not to be a new one. */
  target: TableInfo | undefined;
  isFixed: boolean;
}

export function PreviewTable(props: PreviewTableProps): ReactNode {
  const { columns, rows } = props.preview;
  const shown = columns.slice(0, SHOWN_COLUMNS);
  const included = columns.filter(({ include }) => include);
  return (
    <div className="list-table-scroll preview" tabIndex={0} role="group" aria-label="Preview">
      <table className="list-table">
        <thead>
          <tr>
            <td />
            {shown.map((column) => (
              <th key={column.detectedName} aria-label={column.detectedName}>
                <ColumnChoices {...props} column={column} />
                {column.unit && <span className="quiet">{column.unit}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, cells, problems }, position) => (
            <tr
              key={id}
              className={problems ? 'has-problem' : undefined}
              title={problems && Object.values(problems).join('\n')}
            >
              <td className="quiet numeric">
                {problems && <TriangleAlert className="problem-mark" role="img" aria-label="Has a problem" />}{' '}
                {position + 1}
              </td>
              {shown.map((column) => (
                <td key={column.detectedName} className={isNumeric(typeNamed(column.type)) ? 'numeric' : undefined}>
                  {column.include && <ValueText text={shownIn(column, cells[included.indexOf(column)])} />}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function shownIn({ type, format, notation = '' }: PreviewColumn, text: string | null): string | null {
  return (
    text && (cellFormatter({ type, family: typeNamed(type).family, numberFormat: format, notation })?.(text) ?? text)
  );
}

function ColumnChoices({
  column,
  choice,
  preview,
  onChange,
  target,
  isFixed,
}: PreviewTableProps & { column: PreviewColumn }): ReactNode {
  const { detectedName } = column;
  const { into } = choice;
  if (target && into) {
    const mapping = new Map(
      into.mapping ?? preview.columns.flatMap((one) => (one.target ? [[one.detectedName, one.target] as const] : [])),
    );
    const remap = (to: string): void => {
      const others = [...mapping].filter(([from, taken]) => from !== detectedName && taken !== to);
      onChange({ into: { ...into, mapping: to ? [...others, [detectedName, to]] : others } });
    };
    const choices = target.columns
      .filter(({ expression }) => !expression)
      .map(({ name }) => [name, `→ ${name}`] as const);
    return (
      <div className="preview-column">
        <span>{detectedName}</span>
        <Select
          label={`Column for ${detectedName}`}
          value={mapping.get(detectedName) ?? ''}
          choices={[['', 'Leave out'], ...choices]}
          onChange={remap}
        />
      </div>
    );
  }
  if (isFixed) return detectedName;
  const own = new Map(choice.columns).get(detectedName) ?? {};
  const change = (changes: typeof own): void =>
    onChange({ columns: [...new Map(choice.columns).set(detectedName, { ...own, ...changes })] });
  return (
    <div className="preview-column">
      <span>
        <input
          type="checkbox"
          aria-label={`Include ${detectedName}`}
          checked={own.include ?? true}
          onChange={({ target: { checked } }) => change({ include: checked })}
        />
        <input
          type="text"
          aria-label={`Name of ${detectedName}`}
          value={own.name ?? detectedName}
          onChange={({ target: { value } }) => change({ name: value })}
        />
      </span>
      <TypeSelect
        label={`Type of ${detectedName}`}
        value={own.type ?? column.type}
        onChange={(type) => change({ type })}
      />
    </div>
  );
}
