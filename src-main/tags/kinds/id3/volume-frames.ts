import { clamp } from '../../../../src-shared/decibels.ts';
import type { GainField } from '../../../../src-shared/gain-tags.ts';
import { numberBE, uintBE } from '../../bytes.ts';
import { binaryField } from '../../gain-text.ts';
import { alignWords, wordFields } from '../../gain-word.ts';
import type { Update } from '../../edit/tag-list.ts';

const MASTER_CHANNEL = 1;
const RGAD_BYTES = 8;

/** Finds the master volume of an RVA2 frame (ID3v2.4 frames §4.11) that is named for ReplayGain. */
function masterVolume(body: Buffer): { name: 'track' | 'album'; start: number; end: number; peakBits: number } | null {
  const name = body.toString('latin1', 0, 5).toLowerCase();
  if ((name !== 'track' && name !== 'album') || body[5] !== 0) return null;
  for (let start = 6; start + 4 <= body.length;) {
    const peakBits = body[start + 3]!;
    const end = start + 4 + Math.ceil(peakBits / 8);
    if (body[start] === MASTER_CHANNEL && end <= body.length) return { name, start, end, peakBits };
    start = end;
  }
  return null;
}

export function rva2Fields(body: Buffer): GainField[] {
  const master = masterVolume(body);
  if (!master) return [];
  const { name, start, end, peakBits } = master;
  const gain = binaryField('rva2', `${name}Gain`, `${name} gain`, body.readInt16BE(start + 1) / 512);
  const peak = numberBE(body.subarray(start + 4, end)) / 2 ** (peakBits - 1);
  // Taggers that know no peak write zero.
  return peak === 0 ? [gain] : [gain, binaryField('rva2', `${name}Peak`, `${name} peak`, peak)];
}

/** Null if the frame is to go. The volumes of single channels stay as they are. */
export function alignedRva2(body: Buffer, { tags }: Update): Buffer | null {
  const master = masterVolume(body);
  if (!master) return body;
  const [gainDb, peak] = [tags[`${master.name}Gain`], tags[`${master.name}Peak`]];
  const [head, tail] = [body.subarray(0, master.start), body.subarray(master.end)];
  if (gainDb === null) return null;
  const volume = Buffer.of(MASTER_CHANNEL, 0, 0, 0);
  volume.writeInt16BE(clamp(Math.round(gainDb * 512), -32768, 32767), 1);
  if (peak === null || master.peakBits === 0) return Buffer.concat([head, volume, tail]);
  volume[3] = 16;
  return Buffer.concat([head, volume, uintBE(clamp(Math.round(peak * 32768), 0, 0xffff), 2), tail]);
}

/** RGAD, from the ReplayGain proposal: the peak as a float, then two gain words. */
export function rgadFields(body: Buffer): GainField[] {
  if (body.length < RGAD_BYTES) return [];
  const peak = body.readFloatBE(0);
  const words = [4, 6].flatMap((offset) => wordFields('rgad', body.readUInt16BE(offset)));
  return peak > 0 && Number.isFinite(peak) ? [...words, binaryField('rgad', 'trackPeak', 'track peak', peak)] : words;
}

/** Null if the frame is to go. */
export function alignedRgad(old: Buffer, update: Update): Buffer | null {
  const body = Buffer.from(old);
  if (body.readUInt32BE(0) !== 0) body.writeFloatBE(update.tags.trackPeak ?? 0, 0);
  alignWords(body, 4, update);
  return rgadFields(body).length > 0 ? body : null;
}
