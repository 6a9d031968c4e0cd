import { bufferSource } from '../../src-main/base/byte-source.ts';
import { patched, reversed, toPatches } from '../../src-main/changes/patches.ts';
import { editorFor, identify } from '../../src-main/tags/registry.ts';
import { fingerprint } from '../../src-main/tags/fingerprint.ts';
import { readStoredGain } from '../../src-main/tags/stored-gain.ts';

export const TAGS = { trackGain: -6.5, trackPeak: 0.988312, albumGain: -12.25, albumPeak: 1.204101 };
export const STYLE = { opus: 'r128', keyCase: 'auto', soundCheck: 'keep' };

export const set = (tags = {}, style = {}, more = {}) => ({
  kind: 'set',
  tags: { ...TAGS, ...tags },
  style: { ...STYLE, ...style },
  ...more,
});
export const clear = (style = {}) => ({ kind: 'clear', style: { ...STYLE, ...style } });
/** Through JSON, as the journal stores the fields. */
export const restore = (bytes) => ({ kind: 'restore', fields: JSON.parse(JSON.stringify(spelled(bytes))) });

export const formatOf = (bytes) => identify(bufferSource(bytes));
export const editorOf = (bytes) => editorFor(formatOf(bytes));
export const spelled = (bytes) => editorOf(bytes).read(bufferSource(bytes));
export const plan = (bytes, edit) => editorOf(bytes).plan(bufferSource(bytes), edit);
export const printOf = (bytes) => fingerprint(bufferSource(bytes), formatOf(bytes));
export const stored = (bytes) => readStoredGain(bufferSource(bytes), formatOf(bytes)).stored;
export const texts = (bytes) => spelled(bytes).map(({ place, key, text }) => `${place} ${key}=${text}`);

/** The plain meaning of splices, with the checks that a valid plan must pass. */
export function applySplices(bytes, splices) {
  const parts = [];
  let position = 0;
  for (const { offset, remove, insert } of splices) {
    if (!(offset >= position && remove >= 0 && offset + remove <= bytes.length)) {
      throw new Error(`Bad splice at ${offset}`);
    }
    parts.push(bytes.subarray(position, offset), insert);
    position = offset + remove;
  }
  return Buffer.concat([...parts, bytes.subarray(position)]);
}

/** Makes the splices, and takes them back as undo does. */
export function undone(bytes, splices) {
  const file = patched(bufferSource(applySplices(bytes, splices)), reversed(toPatches(bufferSource(bytes), splices)));
  return file.read(0, file.size);
}

export const edited = (bytes, edit = set()) => applySplices(bytes, plan(bytes, edit));
export const journalBytes = (splices) => splices.reduce((sum, { remove, insert }) => sum + remove + insert.length, 0);
export const isInPlace = (splices) => splices.every(({ remove, insert }) => remove === insert.length);
export const shifted = (bytes, steps) => applySplices(bytes, editorOf(bytes).baker.shift(bufferSource(bytes), steps));

/** A linear congruential generator: `next(n)` is a whole number below n. */
export function seededRandom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}
