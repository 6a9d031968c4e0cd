import type { GainField } from '../../../../src-shared/gain-tags.ts';
import type { AacCarrier, BakedSteps } from '../../codecs/aac/baker.ts';
import { undoText } from '../mpeg/mp3gain-records.ts';
import { mayHoldAac, mp4Frames } from './aac-frames.ts';
import { MP4 } from './container.ts';
import { BAKE_KEYS } from './items.ts';

function stepsUnder(name: string, fields: GainField[]): BakedSteps {
  const record = fields.find(({ place, key, part }) => place === 'mp4' && !part && key.toLowerCase() === name);
  const match = /^([+-]?\d{1,3}),([+-]?\d{1,3})\b/.exec(record?.text ?? '');
  return { left: Number(match?.[1] ?? 0), right: Number(match?.[2] ?? 0) };
}

/**
 * mp3rgain records the steps that it added, and aacgain those that restore the audio. Neither reads the other's record,
 * so a file that has both holds both changes. A bake leaves one record: aacgain's if that was in use, else mp3rgain's.
 */
export const MP4_AAC: AacCarrier = {
  container: MP4,
  findFrames: mp4Frames,
  recorded(file, fields) {
    const [added, restoring] = [stepsUnder(BAKE_KEYS.mp3rgain, fields), stepsUnder(BAKE_KEYS.aacgain, fields)];
    const [left, right] = [added.left - restoring.left + 0, added.right - restoring.right + 0];
    // A converter copies the record into a lossless file too.
    return (left !== 0 || right !== 0) && mayHoldAac(file) ? { left, right } : { left: 0, right: 0 };
  },
  recordsFor(fields, total) {
    const texts: Record<string, string | null> = Object.fromEntries(Object.values(BAKE_KEYS).map((key) => [key, null]));
    if (total === 0) return { home: 'mp4', texts };
    if (stepsUnder(BAKE_KEYS.aacgain, fields).left !== 0) texts[BAKE_KEYS.aacgain] = `${-total},${-total}`;
    else texts[BAKE_KEYS.mp3rgain] = undoText({ left: total, right: total, wrap: 'N' });
    return { home: 'mp4', texts };
  },
};
