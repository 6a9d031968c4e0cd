/**
 * How far apart the middle nine tenths of the tracks lie, so that one odd track does not decide the headline. Bins are
 * 1 LU wide, which is 1 dB of gain.
 */
export function usualSpanDb(counts: number[]): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  let sum = 0;
  const shares = counts.map((count) => (sum += count) / total);
  return shares.findIndex((share) => share >= 0.95) - shares.findIndex((share) => share > 0.05);
}
