import type { DataColumn } from '../../shared/model/data-column';
import type { DataRow } from '../../shared/model/data-row';
import { optionalText, requireText } from '../../shared/values/arguments';
import { ArgumentError } from '../../shared/values/errors';
import { typedOf } from '../../shared/values/types/object';
import type { TypeName, Value } from '../../shared/values/value-type';
import { encoded, type TableMapping } from './mapping';
import type { Provider, SourceColumn, Stored } from './provider';
import { PARAMETERS_AND_TEXTS } from './sql';

export interface DataParameter {
  readonly parameterName: string;
  /** The column that gives its value. Without one, `value` does. */
  sourceColumn: string;
  sourceVersion: 'Current' | 'Original';
  value: Value;
}

export class ParameterCollection {
  /** @internal */
  readonly byName = new Map<string, DataParameter>();

  add(name: string, sourceColumn?: string): DataParameter;
  /** .NET's form. The type and the size play no part, since the column has its own. */
  add(name: string, type: string, size: number, sourceColumn: string): DataParameter;
  add(name: string, ...rest: (string | number | undefined)[]): DataParameter {
    const sourceColumn = optionalText(rest.at(-1), 'A source column');
    const parameter: DataParameter = { parameterName: name, sourceColumn, sourceVersion: 'Current', value: null };
    this.byName.set(bare(requireText(name, "A parameter's name")), parameter);
    return parameter;
  }

  addWithValue(name: string, value: Value): DataParameter {
    return Object.assign(this.add(name), { value });
  }
}

/**
 * SQL of one's own. A parameter that is not in `parameters` is the column of its name, and `@Original_Id` is the
 * original value of Id.
 * @example adapter.deleteCommand = new DataCommand('UPDATE Parts SET Retired = 1 WHERE Id = @Id')
 */
export class DataCommand {
  readonly parameters: ParameterCollection = new ParameterCollection();

  /** @param _provider As .NET has it. A command runs on its adapter's. */
  constructor(
    public commandText: string,
    _provider?: Provider,
  ) {
    requireText(commandText, "A command's text");
  }

  /** @internal @param mapping Of the row's table, if the database has it. Values are then spelt as its columns spell them. */
  argumentsFor(provider: Provider, row?: DataRow, mapping?: TableMapping): Record<string, Stored> {
    const marks = (this.commandText.match(PARAMETERS_AND_TEXTS) ?? []).filter((token) => /^[:@$]\w/.test(token));
    const storedFor = (mark: string): Stored => {
      const { sourceColumn, sourceVersion, value } = this.parameters.byName.get(bare(mark)) ?? implied(mark, row);
      if (!row || !sourceColumn)
        return plainly(provider, value, value === null ? 'String' : typedOf(value).type.name, mark);
      const column: DataColumn = row.table.columns.get(sourceColumn);
      const isOriginal = row.rowState === 'Deleted' || (sourceVersion === 'Original' && row.rowState !== 'Added');
      const cell = row.get(column, isOriginal ? 'Original' : 'Current');
      const mapped = mapping?.columns.find((one) => one.column === column);
      return mapped ? encoded(provider, mapped, cell) : plainly(provider, cell, column.dataType, column.name);
    };
    return Object.fromEntries(marks.map((mark) => [mark, storedFor(mark)]));
  }
}

function bare(name: string): string {
  return name.replace(/^[:@$]/, '').toLowerCase();
}

function implied(mark: string, row: DataRow | undefined): Omit<DataParameter, 'parameterName'> {
  const name = mark.slice(1);
  const sourceColumn = [name, name.replace(/^Original_/i, '')].find((one) => row?.table.columns.tryGet(one));
  if (!sourceColumn)
    throw new ArgumentError(`The parameter ${mark} is neither in the command's parameters nor a column.`);
  return { sourceColumn, sourceVersion: sourceColumn === name ? 'Current' : 'Original', value: null };
}

function plainly(provider: Provider, value: Value, type: TypeName, name: string): Stored {
  const flags = { allowNull: true, isFilledIn: false, isAutoIncrement: false, isComputed: false };
  const column: SourceColumn = { name, type, declared: '', defaultValue: null, ...flags };
  return provider.encode(value, type, column);
}
