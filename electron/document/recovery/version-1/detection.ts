import { keepsText } from '../../../../shared/values/reading/typed-text';
import type { Resolver } from '../../../../shared/protocol/commands/resolver';
import { readJson, writeJson } from '../../../../shared/formats/json/json';
import type { DataSet } from '../../../../shared/model/data-set';
import { typeNamed } from '../../../../shared/values/type-list';
import type { Value, ValueType } from '../../../../shared/values/value-type';
import type { Job } from '../../../files/job';
import { restoredForm } from '../../../files/stored-form';
import type { SourceReader } from '../../importing/load';

// A log of version 1 says what was asked, and not what was found. To find the same again, it is replayed with
// the readers that wrote it, frozen. That leaves today's readers free to learn.

export function version1Reader(job: Job): SourceReader {
  return async (source, choice, set) => {
    const { read } = await import('./frozen.min');
    const target = choice.into && set?.tables.get(choice.into.table).columns.items.filter((one) => !one.isComputed);
    const { tables, form, mapping } = await read(source, choice, target, (fraction) => job.step(fraction));
    const { dataSet } = await readJson(tables);
    return { dataSet, warnings: [], form: form && restoredForm(form, dataSet), mapping: mapping && new Map(mapping) };
  };
}

/** @param detectsTypes Whether the step will ask for types, which are slow to find. */
export async function version1Resolver(set: DataSet, detectsTypes: boolean): Promise<Resolver> {
  const { typedReader, detectedTypes } = await import('./frozen.min');
  const found = detectsTypes ? await detectedTypes(() => writeJson(set)) : [];
  return {
    shownAs: () => ({}),
    remember: (_place, guess) => guess(),
    reader(_place, { type, neighbours }) {
      const read = typedReader(type.name, neighbours);
      return (text) => (text === null || keepsText(type) ? text : parsed(read(text), type));
    },
    types: () =>
      found.map(({ table, column, type, values }) => ({
        column: set.tables.get(table).columns.get(column),
        type: typeNamed(type),
        read: (text) => parsed(values.get(text) ?? null, typeNamed(type)),
      })),
  };
}

function parsed(text: string | null, type: ValueType): Value {
  return text === null ? null : type.parse(text);
}
