import { storedPlan } from '../../../shared/formats/csv/stored-csv';
import { optionsForTarget } from '../../../shared/operations/import-rows';
import { watched } from '../../../shared/storage/pace';
import type { Job } from '../../files/job';
import type { ImportSource } from '../../ipc/import-spec';
import type { Reading } from '../../ipc/log-format';
import type { SourceReader } from '../importing/load';
import { settleOptions } from '../importing/preview';
import { readOptionsOf, readSource, weightOf } from '../importing/sources';
import { fromCopy } from './kept-files';
import { type LogFile, openSnapshot, takeSnapshot } from './snapshots';
import type { DataSet } from '../../../shared/model/data-set';
import type { OpenedFile } from '../../files/file-format';

/** Up to here a snapshot takes no time that anyone would notice. It is the safest record, since it needs no reader. */
const SNAPSHOT_BYTES = 1024 * 1024;

/** Reads the sources of one import, and notes all that a log needs to get the same tables again. */
export class SourceRecord {
  readonly readings: Reading[] = [];
  readonly files: LogFile[] = [];
  /** The sources that are too large for a snapshot, each with the separate schema that it was read by. */
  readonly copies: { source: ImportSource; schema?: Uint8Array }[] = [];
  private weight = 0;

  /** The records of sources that were read one after the other, as one. */
  static joined(records: readonly SourceRecord[]): SourceRecord {
    const whole = new SourceRecord();
    for (const { readings, files, copies } of records) {
      whole.readings.push(...readings);
      whole.files.push(...files);
      whole.copies.push(...copies);
    }
    return whole;
  }

  /** For tables that came from no file, as a query's result. */
  holder(dataSet: DataSet): SourceReader {
    return async () => {
      this.keepSnapshot({ dataSet }, {});
      return { dataSet, warnings: [] };
    };
  }

  reader(job: Job): SourceReader {
    return async (source, choice, set) => {
      const { options, mapping } = await settleOptions(source, choice, set, job);
      const { details, ...opened } = await readSource(source, options, job);
      const common = { mapping: mapping && [...mapping], unread: opened.unread, features: opened.features };
      if (opened.usedOtherFiles || this.weight + weightOf(source) <= SNAPSHOT_BYTES) {
        this.weight += weightOf(source);
        this.keepSnapshot(opened, common);
      } else {
        const resolution = details && {
          encoding: opened.form?.text?.encoding ?? 'utf-8',
          strayLines: opened.form?.text?.strayLines,
          layout: { separator: '\t', ...details.layout, lastLine: details.lastLine },
          plan: storedPlan(details.plan),
        };
        this.copies.push({ source, schema: opened.form?.schemaBytes });
        this.readings.push({ ...common, resolution });
      }
      return { ...opened, mapping };
    };
  }

  private keepSnapshot({ dataSet, form }: Pick<OpenedFile, 'dataSet' | 'form'>, reading: Reading): void {
    const { snapshot, files } = watched(undefined, () => takeSnapshot(dataSet, form));
    this.files.push(...files);
    this.readings.push({ ...reading, snapshot });
  }
}

/** Gives what each source gave when its reading was recorded. */
export function recordedReader(folder: string, readings: readonly Reading[], job: Job): SourceReader {
  let next = 0;
  return async (source, choice, set) => {
    const { snapshot, resolution, unread, features, mapping: pairs } = readings[next++];
    const mapping = pairs && new Map(pairs);
    if (snapshot) return { ...(await openSnapshot(folder, snapshot, job)), mapping, unread, features };
    const target = choice.into && set?.tables.get(choice.into.table);
    const own = readOptionsOf(choice);
    const options = mapping && target ? optionsForTarget({ ...own, columns: {} }, mapping, target) : own;
    return { ...(await readSource(fromCopy(folder, source), options, job, { resolution })), mapping };
  };
}
