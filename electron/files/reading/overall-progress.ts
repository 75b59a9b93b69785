/** What the first pass fills of the bar, and each later one of what is left. */
const SHARE = 0.9;

/** Work may have several passes, of a number that nobody knows beforehand. This makes their fractions one that never falls. */
export function overallProgress(): (fraction: number) => number {
  let start = 0;
  let last = 0;
  let shown = 0;
  return (fraction) => {
    if (fraction < last) start = shown;
    last = fraction;
    shown = start + (1 - start) * SHARE * fraction;
    return shown;
  };
}
