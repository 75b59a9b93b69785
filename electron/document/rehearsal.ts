import { DataSet } from '../../shared/model/data-set';
import { DOCUMENT_REQUESTS } from '../../shared/protocol/requests';
import { watched } from '../../shared/storage/pace';
import { Job } from '../files/job';
import { previewSource } from './importing/preview';
import { OpenDocument } from './open-document';
import { wholeCheck } from './recovery/step-check';
import { shownRows } from './views/shown-rows';

const ROWS = 8000;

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

/** Reads a CSV that nobody sees, for the same reason. It never waits for the system, so no request can come in between. */
export async function rehearseReading(): Promise<void> {
  const lines = Array.from(
    { length: ROWS },
    (_, at) => `${at},Part ${at % 500},2024-03-1${at % 10},${at}.25,${at % 2 ? '' : `Note ${at} on this part`}\n`,
  );
  const source = { kind: 'text', label: '', pasted: `Id,Name,Day,Price,Note\n${lines.join('')}` } as const;
  await previewSource(source, { include: true }, undefined, new Job());
}
