import { DataSet } from '../../shared/model/data-set';
import { DOCUMENT_REQUESTS } from '../../shared/protocol';
import { watched } from '../../shared/storage/pace';
import { OpenDocument } from './open-document';
import { wholeCheck } from './recovery/step-check';
import { shownRows } from './views/shown-rows';

/** Edits a table that nobody sees, so that the user's first edit does not wait for its code to be compiled. */
export function rehearseEdit(): void {
  watched(undefined, () => {
    const dataSet = new DataSet();
    const table = dataSet.tables.add('T');
    table.columns.add('N', 'Int32');
    table.load([[0]], true);
    const document = new OpenDocument({ dataSet, warnings: [] }, { title: '', binding: null, base: null });
    const input = { table: 'T', rows: [0, 1], columns: ['N'], texts: [['1']], parentNames: 'find' };
    document.run(DOCUMENT_REQUESTS.run.input.parse({ name: 'setCells', input }));
    wholeCheck(dataSet);
    shownRows(table, Int32Array.of(0), [], (row) => document.isUnsaved(table, row));
  });
}
