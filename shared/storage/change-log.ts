/** Past this many changes, starting afresh is quicker than catching up. */
const REMEMBERED = 8192;

/** The rows touched lately. Views catch up from it when they are read, so they need no subscription. */
export class ChangeLog {
  /** Grows with every change. */
  revision = 0;
  private rows: number[] = [];

  note(row: number): void {
    if (this.rows.length === REMEMBERED) this.rows = this.rows.slice(REMEMBERED / 2);
    this.rows.push(row);
    this.revision++;
  }

  noteEach(rows: Int32Array): void {
    if (rows.length > REMEMBERED) this.noteAll();
    else for (const row of rows) this.note(row);
  }

  noteAll(): void {
    this.rows = [];
    this.revision++;
  }

  /** The rows touched after a revision, or null if that is no longer known. */
  since(revision: number): Set<number> | null {
    const count = this.revision - revision;
    return count > this.rows.length ? null : new Set(this.rows.slice(this.rows.length - count));
  }
}
