import type { TaskContext } from '../../base/supervision.ts';
import { spliced } from '../../tags/edit/splices.ts';
import { refusal } from '../../tags/refusals.ts';
import { withFileAsync } from '../../base/file-source.ts';
import type { Plan } from '../plan/plan.ts';
import type { Change } from '../record.ts';
import { ffmpegReader } from './ffmpeg.ts';
import { MUSIC_METADATA } from './music-metadata.ts';
import { TAGLIB } from './taglib.ts';
import { judgeGain, judgeOthers, judgeRemovals, mayChangeFirstTag, type Verdict } from './verdict.ts';
import type { Reader, Version, View } from './view.ts';

/** Throws unless readers that share no code with the editors see the new gain and the same other tags. */
export type Witness = (written: Version, original: Version) => Promise<void>;

function look(reader: Reader, version: Version, { format }: Change): Promise<View | null> {
  return reader.read(version, format).catch(() => null);
}

function isAgreed(verdict: Verdict, reader: Reader): boolean {
  if (typeof verdict === 'string') return verdict === 'agrees';
  throw refusal(`The write was taken back, because a second reader (${reader.name}) ${verdict.complaint}.`);
}

/** Reads the original before a write in place replaces it, trying each reader until one succeeds. */
async function firstLook(
  readers: Reader[],
  { intent: { path, change }, cache, masks }: Plan,
): Promise<Map<Reader, View | null>> {
  const views = new Map<Reader, View | null>();
  await withFileAsync(path, async (opened) => {
    const file = spliced(cache.over(opened), masks);
    for (const reader of readers) if (views.set(reader, await look(reader, { path, file }, change)).get(reader)) return;
  });
  return views;
}

export async function callWitness(plan: Plan, ffmpeg: string | null, context: TaskContext): Promise<Witness> {
  const { change } = plan.intent;
  const readers = [TAGLIB, MUSIC_METADATA, ffmpegReader(ffmpeg, context)];
  const earlier = await firstLook(readers, plan);

  return async (written, original) => {
    const seen = { gain: false, removals: false, others: false };
    for (const reader of readers) {
      const before = earlier.has(reader) ? earlier.get(reader)! : await look(reader, original, change);
      const after = await look(reader, written, change);
      if (!after) continue;
      const others = before ? judgeOthers(before, after) : 'blind';
      const isExcused = others !== 'agrees' && reader !== MUSIC_METADATA && mayChangeFirstTag(change, written.file);
      seen.gain ||= isAgreed(judgeGain(after, change), reader);
      seen.removals ||= isAgreed(judgeRemovals(before, after, change), reader);
      seen.others ||= !isExcused && isAgreed(others, reader);
      if (seen.gain && seen.removals && seen.others) return;
    }
    // A removed value that no reader ever saw needs no witness.
    if (!seen.gain || !seen.others)
      throw refusal('The write was taken back, because no second reader could confirm it.');
  };
}
