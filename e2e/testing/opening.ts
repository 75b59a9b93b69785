import path from 'node:path';
import { Job } from '../../electron/files/job';
import { openFile } from '../../electron/files/reading/open-files';
import { planSave } from '../../electron/files/saving/save-file';
import { joinBytes } from '../../shared';
import { NO_FORM } from '../../shared/formats/file-form';
import { cellsOf } from '../../shared/testing/sets';
import { FIXTURES } from './reference';

/** Opens the files of one folder of fixtures, or any by its whole path, as the app does. */
export function opener(folder) {
  return async (name, options = {}) => {
    const file = path.resolve(FIXTURES, folder, name);
    const { dataSet, warnings, form } = await openFile(file, options, new Job());
    const plan = (target = file) =>
      planSave({ set: dataSet, path: target, previous: form ?? NO_FORM, options: { guardFormulas: false } });
    const saved = (target) => Buffer.from(joinBytes(plan(target).outputs.at(-1).chunks({ rows: 0 })));
    const table = dataSet.tables.tryGet(0);
    return { dataSet, table, form, said: warnings.join('\n'), plan, saved, cells: (column) => cellsOf(table, column) };
  };
}
