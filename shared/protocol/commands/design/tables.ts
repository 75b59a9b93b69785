import * as z from 'zod';
import { nameBeside } from '../../../values/names';
import { applyTypes } from '../../../operations/detect-types';
import { counted } from '../../../values/wording';
import { nearTypeFor, nearTypeText } from '../../../model/schema/column-spelling';
import { defineCommand } from '../command';

/** A new table has a numbered key and one text column, so that it can be typed into at once. */
export const addTable = defineCommand({
  input: z.object({ name: z.string(), isEmpty: z.boolean().optional() }),
  label: () => 'Add Table',
  run(set, { name, isEmpty }) {
    const table = set.tables.add(name.trim());
    if (isEmpty) return { table: table.name };
    table.primaryKey = table.columns.add('Id', 'Int32', { autoIncrement: true, autoIncrementSeed: 1 });
    table.columns.add('Name');
    return { table: table.name };
  },
});

export const renameTable = defineCommand({
  input: z.object({ table: z.string(), name: z.string() }),
  label: () => 'Rename Table',
  run: (set, { table, name }) => ({ table: (set.tables.get(table).name = name.trim()) }),
});

export const duplicateTable = defineCommand({
  input: z.object({ table: z.string() }),
  label: () => 'Duplicate Table',
  run(set, { table }) {
    const copy = set.tables.get(table).copy();
    copy.name = nameBeside(set.tables.items, `${copy.name} copy`);
    return { table: set.tables.add(copy).name };
  },
});

export const deleteTable = defineCommand({
  input: z.object({ table: z.string() }),
  label: () => 'Delete Table',
  run: (set, { table }) => set.tables.remove(table),
});

export const detectTypes = defineCommand({
  input: z.object({}),
  label: () => 'Detect Types',
  run(set, _input, resolver) {
    const count = applyTypes(set, resolver.types(set)).length;
    const nearly = set.tables.items
      .flatMap(({ columns }) => columns.items)
      .flatMap((column) => {
        const near = nearTypeFor(column);
        return near ? nearTypeText(column.name, near) : [];
      });
    return {
      warnings: nearly,
      message:
        count > 0
          ? `${counted(count, 'column')} got a type.`
          : 'No text column holds only numbers, dates or truth values.',
    };
  },
});
