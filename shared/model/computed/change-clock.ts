import type { Journal } from '../../storage/journal';

const MS_PER_MINUTE = 60_000;

/** The time for Today and Now, in milliseconds on this computer's clock. It stands still during a change. */
export class ChangeClock {
  /** The time that a change was last given. */
  private given: number | undefined;
  private givenIn = -1;

  constructor(private readonly journal: Journal) {}

  now(): number {
    const { inTransaction, transactionCount } = this.journal;
    if (inTransaction && this.givenIn === transactionCount && this.given !== undefined) return this.given;
    const now = Date.now() - new Date().getTimezoneOffset() * MS_PER_MINUTE;
    if (inTransaction) {
      this.given = now;
      this.givenIn = transactionCount;
    }
    return now;
  }
}
