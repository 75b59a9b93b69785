import { Interruption } from '../../shared/storage/pace';

export class CancelledError extends Interruption {
  override readonly name: string = 'CancelledError';

  constructor() {
    super('Cancelled. Nothing was changed.');
  }
}

/** A long piece of work, which reports how far it is and can be cancelled between steps. */
export class Job {
  private isCancelled = false;

  constructor(private readonly onProgress: (fraction: number) => void = () => undefined) {}

  cancel(): void {
    this.isCancelled = true;
  }

  step(fraction: number): void {
    this.throwIfCancelled();
    this.onProgress(Math.min(1, fraction));
  }

  throwIfCancelled(): void {
    if (this.isCancelled) throw new CancelledError();
  }
}
