import { type ReactNode, useState } from 'react';
import type { TableOffer } from '../../shared/protocol/messages/database';
import { sizeText } from '../../shared/protocol/messages/bytes';
import { counted } from '../../shared/values/wording';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { showTable } from '../state/navigation';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox, Select, TextField } from '../ui/fields';

/** A table with more rows starts unticked. */
const MANY_ROWS = 2_000_000;

interface TableLine extends TableOffer {
  readonly source: string;
  readonly isChosen: boolean;
  readonly where: string;
  /** All of this table is read, even where other tables bring only related rows. */
  readonly isWhole: boolean;
}

/** Asks which tables to read, and which of their rows. */
export async function chooseTables(): Promise<void> {
  const offers = await ask('listDatabase', {});
  const first = await showOverlay<string>((close) => <FillDialog offers={offers} close={close} />);
  if (first !== undefined) showTable(first);
}

function FillDialog({ offers, close }: { offers: readonly TableOffer[]; close: Close<string> }): ReactNode {
  const database = useApp(({ status }) => status?.database);
  const [isRelated, setRelated] = useState(offers.some(({ filled }) => filled?.related));
  const [tables, setTables] = useState(() =>
    offers.map((offer): TableLine => {
      const { name: source, kind, rows = 0, fault, filled } = offer;
      const isChosen = !!filled || (!fault && kind !== 'view' && rows <= MANY_ROWS);
      return {
        ...offer,
        source,
        name: filled?.name ?? source,
        isChosen,
        where: filled?.where ?? '',
        isWhole: !!filled && isRelated && !filled.related,
      };
    }),
  );
  const change = (at: number, changes: Partial<TableLine>): void =>
    setTables(tables.with(at, { ...tables[at], ...changes }));
  const relate = (isOn: boolean): void => {
    setRelated(isOn);
    // A large table was left out for its size, which no longer counts.
    setTables(
      tables.map((table) => {
        const isLarge = !table.filled && !table.fault && !table.where && (table.rows ?? 0) > MANY_ROWS;
        return isLarge ? { ...table, isChosen: isOn } : table;
      }),
    );
  };
  const [{ name, sql }, setQuery] = useState({ name: 'Query', sql: '' });
  const [values, setValues] = useState(new Map<string, string>());
  const { failure, submit } = useSubmit();
  const chosen = tables.filter(({ isChosen }) => isChosen);
  const parameters = [...new Set(sql.replace(/'[^']*'/g, '').match(/[:@$][A-Za-z_]\w*/g))];
  const query =
    sql.trim() === ''
      ? undefined
      : { name, sql, parameters: parameters.map((key): [string, string] => [key, values.get(key) ?? '']) };
  const fill = async (): Promise<void> => {
    const choices = chosen.map((table) => ({
      ...table,
      related: isRelated && (!table.isWhole || table.where.trim() !== ''),
    }));
    await ask('fillFromDatabase', { tables: choices, query });
    close(query?.name ?? (chosen.find(({ where }) => where) ?? chosen.find(({ filled }) => !filled) ?? chosen[0]).name);
  };
  return (
    <Dialog
      title={`Tables of ${database}`}
      size="large"
      onClose={close}
      onSubmit={() => submit(fill)}
      submitLabel="Open"
      canSubmit={chosen.length > 0 || !!query}
    >
      <div className="check-row">
        <Checkbox
          label="All tables"
          value={tables.every(({ isChosen, fault }) => isChosen || fault)}
          onChange={(isOn) =>
            setTables(tables.map((table) => ({ ...table, isChosen: !!table.filled || (isOn && !table.fault) })))
          }
        />
        <Checkbox label="With related rows" value={isRelated} onChange={relate} />
        <span className="quiet">The other tables then bring only the rows that belong to the filtered ones.</span>
      </div>
      <div className="database-tables">
        {tables.length === 0 && <p className="quiet">The database has no tables.</p>}
        {tables.map((table, at) => (
          <div key={table.source}>
            <Checkbox
              label={table.source}
              disabled={!!table.fault || !!table.filled}
              value={table.isChosen}
              onChange={(isChosen) => change(at, { isChosen })}
            />
            <span className="quiet">{table.fault ?? sizeOf(table)}</span>
            <input
              type="text"
              aria-label={`Name for ${table.source}`}
              disabled={!table.isChosen || !!table.filled}
              value={table.name}
              onChange={({ target }) => change(at, { name: target.value })}
            />
            <input
              type="text"
              className="where"
              aria-label={`Filter for ${table.source}`}
              placeholder={at === 0 ? "Filter, such as id = 42 OR city = 'Oslo'" : 'Filter'}
              disabled={!!table.fault}
              value={table.where}
              onChange={({ target }) => change(at, { where: target.value, isChosen: true })}
            />
            {isRelated && table.isChosen && !table.where && (
              <Select
                label={`Rows of ${table.source}`}
                value={table.isWhole ? 'all' : 'related'}
                choices={[
                  ['related', 'Related'],
                  ['all', 'All'],
                ]}
                onChange={(rows) => change(at, { isWhole: rows === 'all' })}
              />
            )}
          </div>
        ))}
      </div>
      <details open={tables.every(({ filled }) => filled)}>
        <summary>A read-only query</summary>
        <div className="stack">
          <textarea
            className="sql"
            aria-label="SELECT statement"
            placeholder="SELECT * FROM Orders WHERE Total > :least"
            value={sql}
            onChange={({ target }) => setQuery({ name, sql: target.value })}
          />
          <div className="field-row">
            <TextField label="Table name" value={name} onChange={(text) => setQuery({ name: text, sql })} />
            {parameters.map((parameter) => (
              <TextField
                key={parameter}
                label={parameter}
                value={values.get(parameter) ?? ''}
                onChange={(text) => setValues(new Map(values).set(parameter, text))}
              />
            ))}
          </div>
        </div>
      </details>
      <FailureNote failure={failure} />
    </Dialog>
  );
}

function sizeOf({ kind, rows, bytes }: TableOffer): string {
  const size = [rows !== undefined && `about ${counted(rows, 'row')}`, bytes && sizeText(bytes)];
  return [kind !== 'table' && kind, ...size].filter(Boolean).join(', ');
}
