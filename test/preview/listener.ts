import { PIECE_FRAMES, pieceUrl } from '../../src-shared/preview.ts';
import { testEngine } from '../support/engine.ts';
import { concatenate, db, peakOf } from '../support/signals.ts';

/** An engine that has scanned a folder, with ways to hear its tracks by their file names. */
export async function listener(folder) {
  const engine = await testEngine();
  await engine.scan(folder);
  const { rows } = await engine.call('tracks.list', {});
  const trackOf = (name) => rows.find(({ path }) => path.endsWith(name));

  /** Left and right of each version. */
  async function piece(name, { frame = 0, effects = null, stream = 'test' } = {}) {
    const { id } = trackOf(name);
    const response = await engine.preview(id, new Request(`evengain://app${pieceUrl(id, { stream, frame, effects })}`));
    const samples = new Float32Array(await response.arrayBuffer());
    const count = 2 + 2 * (effects?.gainsDb.length ?? 0);
    const frames = samples.length / count;
    return Array.from({ length: count }, (_, channel) => samples.subarray(channel * frames, (channel + 1) * frames));
  }

  async function whole(name, options = {}) {
    const pieces = [];
    do pieces.push(await piece(name, { ...options, frame: pieces.length * PIECE_FRAMES }));
    while (pieces.at(-1)[0].length === PIECE_FRAMES);
    return pieces[0].map((_, channel) => concatenate(...pieces.map((channels) => channels[channel])));
  }

  return { engine, rows, trackOf, piece, whole };
}

export const rmsDb = (samples) => 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
export const peakDb = (samples) => db(peakOf(samples));

export function largestDifference(a, b) {
  return a.reduce((largest, sample, index) => Math.max(largest, Math.abs(sample - b[index])), 0);
}
