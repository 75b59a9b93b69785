import type { Connection, Submittable } from 'pg';
import type { Statement } from '../../../adapter/provider';

export type Row = (string | null)[];

export interface Field {
  readonly name: string;
  readonly dataTypeID: number;
  readonly dataTypeModifier: number;
}

/**
 * Statements that go to the server together, each parsed only if it differs from the one before. Rows come as the
 * server's own text, since the driver's parsers cut microseconds, shift dates and round numbers.
 */
export class Exchange implements Submittable {
  /** The rows of each statement. A reader may take rows out of the last result as they come. */
  readonly results: Row[][] = [[]];
  fields: readonly Field[] = [];
  /** How many rows the last statement changed. A statement that does not say, as CALL, counts as 1. */
  count = 0;
  onRow: (() => void) | undefined;
  readonly done: Promise<void>;
  private end: { resolve(): void; reject(error: unknown): void } | undefined;

  private isInPreamble: boolean;

  /** @param preamble Runs first, in the same transaction. Its result is dropped. */
  constructor(
    private readonly statements: readonly Statement[],
    private readonly preamble?: Statement,
  ) {
    this.isInPreamble = preamble !== undefined;
    this.done = new Promise((resolve, reject) => {
      this.end = { resolve, reject };
    });
  }

  submit(connection: Connection): void {
    connection.stream.cork();
    const all = this.preamble ? [this.preamble, ...this.statements] : this.statements;
    all.forEach(({ sql, parameters }, at) => {
      if (sql !== all[at - 1]?.sql) connection.parse({ name: '', text: sql, types: [] }, true);
      connection.bind({ values: parameters.map((value) => (value === null ? null : String(value))) }, true);
      if (this.statements.length === 1 && at === all.length - 1) connection.describe({ type: 'P', name: '' }, true);
      connection.execute({}, true);
    });
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: Field[] }): void {
    this.fields = fields;
  }

  handleDataRow({ fields }: { fields: Row }): void {
    if (this.isInPreamble) return;
    this.results[this.results.length - 1].push(fields);
    this.onRow?.();
  }

  handleCommandComplete({ text }: { text: string } = { text: '0' }): void {
    if (this.isInPreamble) {
      this.isInPreamble = false;
      return;
    }
    this.count = Number(/\d+$/.exec(text)?.[0] ?? 1);
    if (this.results.length < this.statements.length) this.results.push([]);
  }

  handleEmptyQuery(): void {
    this.handleCommandComplete();
  }

  handleReadyForQuery(): void {
    this.end?.resolve();
  }

  handleError(error: unknown): void {
    this.end?.reject(error);
  }
}
