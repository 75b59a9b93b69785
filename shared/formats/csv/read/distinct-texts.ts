import { hashText } from '../../../storage/indexes/hash';

/** By chance, a sample may show fewer repeated texts than are to be expected. */
const REPEATS_MISSED = 1.3;

interface Sighting {
  readonly bytes: number;
  lastStretch: number;
  stretches: number;
}

/** Estimates how many different texts a column has, from stretches of its file. */
export class DistinctTexts {
  private readonly sightings = new Map<number, Sighting>();

  /** @param oneIn To save memory, only one text in so many is followed, chosen by its hash. */
  constructor(private readonly oneIn: number) {}

  /** A text counts once in a stretch, since neighbouring rows often share theirs. */
  see(text: string, bytes: number, stretch: number): void {
    const hash = hashText(0, text, 0, text.length);
    if (hash % this.oneIn !== 0) return;
    const known = this.sightings.get(hash);
    if (!known) {
      this.sightings.set(hash, { bytes, lastStretch: stretch, stretches: 1 });
    } else if (known.lastStretch !== stretch) {
      known.lastStretch = stretch;
      known.stretches++;
    }
  }

  /**
   * Chao's lower bound for a sample without replacement: the more texts were seen once, and the fewer twice, the more
   * were not seen.
   * @param share The part of the file that the stretches cover.
   */
  estimate(share: number): { count: number; bytes: number } {
    let bytes = 0;
    let once = 0;
    let onceBytes = 0;
    let twice = 0;
    for (const sighting of this.sightings.values()) {
      bytes += sighting.bytes;
      if (sighting.stretches === 2) twice++;
      if (sighting.stretches !== 1) continue;
      once++;
      onceBytes += sighting.bytes;
    }
    const unseenForEach = share < 1 ? once / (2 * (twice + 1) * REPEATS_MISSED + (once * share) / (1 - share)) : 0;
    return {
      count: (this.sightings.size + once * unseenForEach) * this.oneIn,
      bytes: (bytes + onceBytes * unseenForEach) * this.oneIn,
    };
  }
}
