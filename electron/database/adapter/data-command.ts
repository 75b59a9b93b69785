import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRow } from '../../../shared/model/data-row';
import { optionalText, requireText } from '../../../shared/values/arguments';
import { ArgumentError } from '../../../shared/values/errors';
import { typedOf } from '../../../shared/values/types/object';
import type { TypeName, Value } from '../../../shared/values/value-type';
import { columnOfType } from './column-types';
import { encoded, type TableMapping } from './mapping';
import type { Provider, Stored } from './provider';
import { PARAMETERS_AND_TEXTS } from './sql';

const NAMED = /^[:@$][A-Za-z_][^$]*$/;
const TOKENS = new RegExp(`(\\$\\w*\\$)[^]*?\\1|${PARAMETERS_AND_TEXTS.source}|[?$]\\d+|[?;]`, 'gu');

interface OwnStatement {
  sql: string;
  readonly parameters: Record<string, Stored>;
}

export interface DataParameter {
  readonly parameterName: string;
  /** The column that gives its value. With neither this nor `value`, the column of the parameter's name does. */
  sourceColumn: string;
  sourceVersion: 'Current' | 'Original';
  value: Value | undefined;
}

class ParameterCollection {
  /** @internal */
  items: DataParameter[] = [];

  /** The type and the size are taken as in .NET, and ignored, since each value has its own. */
  add(name: string, _type?: string, _size?: number, sourceColumn?: string): DataParameter {
    const parameter: DataParameter = {
      parameterName: requireText(name, "A parameter's name"),
      sourceColumn: optionalText(sourceColumn, 'A source column'),
      sourceVersion: 'Current',
      value: undefined,
    };
    this.items.push(parameter);
    return parameter;
  }

  addWithValue(name: string, value: Value): DataParameter {
    return Object.assign(this.add(name), { value });
  }

  get(which: string | number): DataParameter {
    const found = this.find(which);
    if (!found) throw new ArgumentError(`The command has no parameter ${which}.`);
    return found;
  }

  clear(): void {
    this.items = [];
  }

  /** @internal */
  find(which: string | number): DataParameter | undefined {
    if (typeof which === 'number') return this.items.at(which);
    return this.items.findLast(({ parameterName }) => bare(parameterName) === bare(requireText(which, 'A name')));
  }
}

/**
 * SQL of one's own. A parameter that is not in `parameters` is the column of its name, and `@Original_Id` is the
 * original value of Id. `?` takes the parameters in their order.
 * @example adapter.deleteCommand = new DataCommand('UPDATE Parts SET Retired = 1 WHERE Id = @Id')
 */
export class DataCommand {
  readonly parameters: ParameterCollection = new ParameterCollection();

  /** @param connection For an adapter that is made of this command alone. Otherwise a command runs on its adapter's provider. */
  constructor(
    public commandText: string,
    readonly connection?: Provider,
  ) {
    requireText(commandText, "A command's text");
  }

  /** @internal @param mapping Of the row's table, if the database has it. Values are then spelt as its columns spell them. */
  statementsFor(provider: Provider, row?: DataRow, mapping?: TableMapping): OwnStatement[] {
    const storedFor = (parameter: DataParameter): Stored => {
      const { value, parameterName } = parameter;
      if (value !== undefined && !(row && parameter.sourceColumn))
        return encodeUnmapped(provider, value, value === null ? 'String' : typedOf(value).type.name, parameterName);
      if (!row) throw new ArgumentError(`The parameter ${parameterName} has no value.`);
      const { sourceColumn, sourceVersion } = parameter.sourceColumn ? parameter : implied(parameter, row);
      const column: DataColumn = row.table.columns.get(sourceColumn);
      const isOriginal = row.rowState === 'Deleted' || (sourceVersion === 'Original' && row.rowState !== 'Added');
      const cell = row.get(column, isOriginal ? 'Original' : 'Current');
      const mapped = mapping?.columns.find((one) => one.column === column);
      return mapped ? encoded(provider, mapped, cell) : encodeUnmapped(provider, cell, column.dataType, column.name);
    };
    const { commandText, parameters } = this;
    const hasNames = commandText.match(TOKENS)?.some((token) => NAMED.test(token));
    const statements: OwnStatement[] = [{ sql: '', parameters: {} }];
    let position = 0;
    let done = 0;
    for (const { 0: token, index } of commandText.matchAll(TOKENS)) {
      const last = statements[statements.length - 1];
      last.sql += commandText.slice(done, index);
      done = index + token.length;
      // Beside named parameters, ? is an operator of PostgreSQL's.
      const isPositional = /^[?$]\d+$/.test(token) || (token === '?' && !hasNames);
      if (token === ';') statements.push({ sql: '', parameters: {} });
      else if (NAMED.test(token) || isPositional) {
        const at = token === '?' ? position++ : Number(token.slice(1)) - 1;
        const mark = isPositional ? `@position${at}` : token;
        const parameter = isPositional
          ? parameters.get(at)
          : (parameters.find(token) ?? new ParameterCollection().add(token));
        last.parameters[mark] = storedFor(parameter);
        last.sql += mark;
      } else last.sql += /^(--|\/\*)/.test(token) ? ' ' : token;
    }
    statements[statements.length - 1].sql += commandText.slice(done);
    const given = statements.filter(({ sql }) => sql.trim() !== '');
    if (given.length === 0) throw new ArgumentError('The command has no text.');
    return given;
  }
}

function bare(name: string): string {
  return name.replace(/^[:@$]/, '').toLowerCase();
}

function implied(
  { parameterName, sourceVersion }: DataParameter,
  { table }: DataRow,
): Pick<DataParameter, 'sourceColumn' | 'sourceVersion'> {
  const name = parameterName.replace(/^[:@$]/, '');
  const sourceColumn = [name, name.replace(/^Original_/i, '')].find((one) => table.columns.tryGet(one));
  if (!sourceColumn) throw new ArgumentError(`The parameter ${parameterName} has no value, and is no column.`);
  return { sourceColumn, sourceVersion: sourceColumn === name ? sourceVersion : 'Original' };
}

function encodeUnmapped(provider: Provider, value: Value, type: TypeName, name: string): Stored {
  return provider.encode(value, type, columnOfType(name, type));
}
