import { type ReactNode, useState } from 'react';
import { ask } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { showTable } from '../state/navigation';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox, TextField } from '../ui/fields';

/** Asks which tables to read, of those that the document does not have yet. */
export async function chooseTables(): Promise<void> {
  const sources = await ask('listDatabase', {});
  const first = await showOverlay<string>((close) => <FillDialog sources={sources} close={close} />);
  if (first !== undefined) showTable(first);
}

function FillDialog({ sources, close }: { sources: readonly string[]; close: Close<string> }): ReactNode {
  const database = useApp(({ status }) => status?.database);
  const [tables, setTables] = useState(sources.map((source) => ({ source, name: source, isChosen: true })));
  const [{ name, sql }, setQuery] = useState({ name: 'Query', sql: '' });
  const [values, setValues] = useState(new Map<string, string>());
  const { failure, submit } = useSubmit();
  const chosen = tables.filter(({ isChosen }) => isChosen);
  const parameters = [...new Set(sql.replace(/'[^']*'/g, '').match(/[:@$][A-Za-z_]\w*/g))];
  const query =
    sql.trim() === ''
      ? undefined
      : { name, sql, parameters: parameters.map((one): [string, string] => [one, values.get(one) ?? '']) };
  const fill = async (): Promise<void> => {
    await ask('fillFromDatabase', { tables: chosen, query });
    close(query?.name ?? chosen[0].name);
  };
  return (
    <Dialog
      title={`Tables of ${database}`}
      size="medium"
      onClose={close}
      onSubmit={() => submit(fill)}
      submitLabel="Open"
      canSubmit={chosen.length > 0 || !!query}
    >
      {tables.length === 0 ? (
        <p className="quiet">There are no further tables.</p>
      ) : (
        <Checkbox
          label="All tables"
          value={chosen.length === tables.length}
          onChange={(isChosen) => setTables(tables.map((table) => ({ ...table, isChosen })))}
        />
      )}
      <div className="database-tables">
        {tables.map((table, at) => (
          <div key={table.source}>
            <Checkbox
              label={table.source}
              value={table.isChosen}
              onChange={(isChosen) => setTables(tables.with(at, { ...table, isChosen }))}
            />
            <input
              type="text"
              aria-label={`Name for ${table.source}`}
              disabled={!table.isChosen}
              value={table.name}
              onChange={({ target }) => setTables(tables.with(at, { ...table, name: target.value }))}
            />
          </div>
        ))}
      </div>
      <details open={tables.length === 0}>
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
            {parameters.map((one) => (
              <TextField
                key={one}
                label={one}
                value={values.get(one) ?? ''}
                onChange={(text) => setValues(new Map(values).set(one, text))}
              />
            ))}
          </div>
        </div>
      </details>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
