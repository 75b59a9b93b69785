import * as z from 'zod';
import { nameBeside } from '../../../values/names';
import { detectTypes as giveTypes } from '../../../operations/detect-types';
import { counted } from '../../../values/wording';
import { nearTypeFor, nearTypeWarning } from '../../../model/schema/column-spelling';
import { defineCommand } from '../command';

/** A new table has a numbered key and one text column, so that it can be typed into at once. */
export const addTable = defineCommand({
  input: z.object({ name: z.string() }),
  label: () => 'Add Table',
  run(set, { name }) {
    const table = set.tables.add(name.trim());
    table.primaryKey = table.columns.add('Id', 'Int32', { autoIncrement: true, autoIncrementSeed: 1 });
    table.columns.add('Name');
    return { table: table.name };
  },
});

export const renameTable = defineCommand({
  input: z.object({ table: z.string(), name: z.string() }),
  label: () => 'Rename Table',
  run(set, input) {
    const table = set.tables.get(input.table);
    table.name = input.name.trim();
    return { table: table.name };
  },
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
  run(set) {
    const count = giveTypes(set).length;
    const nearly = set.tables.items
      .flatMap(({ columns }) => columns.items)
      .flatMap((column) => {
        const near = nearTypeFor(column);
        return near ? nearTypeWarning(column, near) : [];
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
