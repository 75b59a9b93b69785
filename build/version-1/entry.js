// What recovery logs of version 1 left to detection. `freeze.ts` builds this against the code that wrote them,
// so its imports are those of that commit. Only plain data goes in and out.
import { settleOptions } from '../../electron/document/importing/preview';
import { readSource } from '../../electron/document/importing/sources';
import { Job } from '../../electron/files/job';
import { textReader } from '../../shared/commands/typed-text';
import { readJson, writeJson } from '../../shared/formats/json/json';
import { DataSet } from '../../shared/model/data-set';
import { detectTypes } from '../../shared/operations/detect-types';
import { typeNamed } from '../../shared/values/type-list';

export async function read(source, choice, targetColumns, onProgress) {
  const job = new Job(onProgress);
  const target = targetColumns && new DataSet();
  const table = target?.tables.add(choice.into.table);
  for (const { name, dataType } of targetColumns ?? []) table.columns.add(name, dataType);
  const { options, mapping } = await settleOptions(source, choice, target, job);
  const { dataSet, form } = await readSource(source, options, job);
  return { tables: () => writeJson(dataSet), form: form && storedForm(form), mapping: mapping && [...mapping] };
}

function storedForm({ xml, json, csv, schemaFile }) {
  const storedColumn = ({ spelling, ...rest }) => ({ ...rest, type: spelling.type.name, manner: spelling.manner });
  return {
    xml,
    json,
    schemaFile: schemaFile && { ...schemaFile, bytes: schemaFile.bytes.toString('base64') },
    csv: csv && {
      ...csv,
      plan: { ...csv.plan, columns: csv.plan.columns.map(storedColumn) },
      lines: [...csv.lines],
      gaps: [...csv.gaps],
    },
  };
}

export function typedReader(type, neighbours) {
  const valueType = typeNamed(type);
  const readText = textReader({ valueType }, neighbours);
  return (text) => {
    const value = readText(text);
    return value === null ? null : valueType.format(value);
  };
}

export async function detectedTypes(tables) {
  const { dataSet } = await readJson(tables);
  const valuesOf = ({ table, store, defaultValue }) => [
    defaultValue,
    ...Array.from(table.rows, ({ id }) => [store.vector.get(id), store.valueAt(id, 'Original')]).flat(),
  ];
  const columns = dataSet.tables.items.flatMap((table) => table.columns.items);
  const before = new Map(columns.filter(({ dataType }) => dataType === 'String').map((one) => [one, valuesOf(one)]));
  return detectTypes(dataSet).map((column) => ({
    table: column.table.name,
    column: column.name,
    type: column.dataType,
    values: new Map(
      valuesOf(column).map((value, at) => [
        before.get(column)[at],
        value === null ? null : column.valueType.format(value),
      ]),
    ),
  }));
}
