import { listed } from '../../shared/formats/losses';
import { ArgumentError } from '../../shared/values/errors';
import { FileChangedError } from '../files/file-errors';
import type { Destination } from '../files/saving/destinations';

interface Save {
  /** The output, as the user named it. */
  readonly file: string;
  /** Harm that needs consent wherever the output goes, as sentences. */
  readonly cautions: readonly string[];
  readonly destinations: readonly Destination[];
  /** What the file that is edited in place has now, and would not have afterwards. */
  readonly losses: readonly string[];
}

/** Refuses a save that would do harm, where the window would ask. */
export function requireConsent({ force }: { force?: boolean }, { file, destinations, losses, cautions }: Save): void {
  // Nobody can consent beforehand to losing a change that they have not seen.
  const changed = destinations.find(({ obstacle }) => obstacle === 'changed');
  if (changed) throw new FileChangedError(changed.path);
  if (force) return;

  const existing = destinations.filter(({ obstacle }) => obstacle === 'exists').map(({ path }) => path);
  if (existing.length === 1)
    throw new ArgumentError(`${existing[0]} exists already. Choose another name, or add --force to replace it.`);
  if (existing.length > 1)
    throw new ArgumentError(`${listed(existing)} exist already. Choose another name, or add --force to replace them.`);
  if (losses.length > 0)
    throw new ArgumentError(
      `${file} would lose ${losses.join('; ')}. Nothing was written. Write to another name, or add --force.`,
    );
  if (cautions.length > 0)
    throw new ArgumentError(`${cautions.join(' ')} Nothing was written. Add --force to write it all the same.`);
}
