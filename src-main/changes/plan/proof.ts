import type { ByteSource } from '../../base/byte-source.ts';
import { fingerprint, hasSameAudio, keepsFingerprint } from '../../tags/fingerprint.ts';
import { refusal } from '../../tags/refusals.ts';
import { identify } from '../../tags/registry.ts';
import { readThrough, withRuns, type Sketch } from '../../tags/sketch.ts';
import { patched, toSplices } from '../patches.ts';
import type { Draft } from './draft.ts';
import type { Subject } from './subject.ts';

/** What a draft makes of its file. */
export interface Outcome {
  result: ByteSource;
  audio: string;
  runs: Sketch['runs'];
}

/** Refuses a draft unless its patches are proven to leave the audio alone. Where they lie mostly proves that. */
export function proveHarmless(subject: Subject, draft: Draft): Outcome {
  const { steps, patches, reverses } = draft;
  const { format } = subject;
  const isExact = reverses !== undefined;
  const base = steps === 0 ? withRuns(draft.base, subject.sketch().runs) : draft.base;
  const result = patched(base, patches);
  const runs = result.audioRuns ?? [];
  if (isExact && runs.length === (base.audioRuns?.length ?? 0)) return { result, audio: reverses.audioBefore, runs };
  const audio = steps === 0 ? subject.audio() : fingerprint(base, format);
  if (isExact || identify(result) === format) {
    if (keepsFingerprint(base, toSplices(patches), format)) return { result, audio, runs };
    // A container that the patches have broken is fingerprinted whole, and masks would then count as audio.
    if (draft.masks) return proveHarmless(subject, { ...draft, base: subject.file, masks: undefined });
    const after = readThrough(result, format);
    // In a few odd files the fingerprint covers a tag, so the audio itself has to be compared.
    if (isExact || after.audio === audio || hasSameAudio(base, result, format)) {
      return { result: withRuns(result, after.sketch.runs), audio: after.audio, runs: after.sketch.runs };
    }
  }
  throw refusal('The file cannot be tagged safely: its audio could not be shown to stay the same.');
}
