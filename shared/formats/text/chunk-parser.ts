import { DataError, FileFormatError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { countLines } from './count-lines';
import { pulse } from '../../storage/pace';

/** The buffering that tokenizers share. Text comes in chunks that may end anywhere, and errors get their line. */
export abstract class ChunkParser {
  /** Set by a handler that has seen enough. */
  stopped = false;
  protected buffer = '';
  /** Where in the buffer the token at hand starts. */
  protected at = 0;
  private dropped = 0;
  private knownLine = 1;
  private knownLineAt = 0;
  private waiting = '';

  /** The line of the token at hand. */
  get line(): number {
    this.knownLine += countLines(this.buffer, this.knownLineAt, this.at);
    this.knownLineAt = this.at;
    return this.knownLine;
  }

  /** The offset of the token at hand in the whole text. */
  get offset(): number {
    return this.dropped + this.at;
  }

  async run(chunks: AsyncIterable<string>): Promise<void> {
    for await (const chunk of chunks) {
      this.write(chunk);
      if (this.stopped) return;
    }
    this.end();
  }

  write(chunk: string): void {
    pulse(chunk.length);
    this.waiting += chunk;
    const unfinished = this.buffer.length - this.at;
    if (unfinished > LIMITS.tokenCharacters) {
      throw new FileFormatError(
        `One value or tag is longer than ${LIMITS.tokenCharacters / 2 ** 20} million characters.`,
        this.line,
      );
    }
    // A long token is tried again only when its text has doubled, or reading it would take quadratic time.
    if (this.waiting.length >= unfinished || unfinished + this.waiting.length > LIMITS.tokenCharacters)
      this.consume(false);
  }

  end(): void {
    this.consume(true);
  }

  /** Handles the whole tokens from `at` on, leaving `at` at the start of an unfinished one. */
  protected abstract scan(isLast: boolean): void;

  private consume(isLast: boolean): void {
    this.knownLine = this.line;
    this.dropped += this.at;
    // Joined, not added: V8 reads a sum of strings through a link, at every character.
    this.buffer = [this.buffer.slice(this.at), this.waiting].join('');
    this.at = this.knownLineAt = 0;
    this.waiting = '';
    try {
      this.scan(isLast);
    } catch (error) {
      const isPlaced = error instanceof FileFormatError && error.line !== undefined;
      throw error instanceof DataError && !isPlaced ? new FileFormatError(error.message, this.line) : error;
    }
  }
}
