import type { Problem } from '../../../../src-shared/problem.ts';
import { refusal } from '../../refusals.ts';
import { BitReader, brokenAac } from './bit-reader.ts';
import { type Bands, bandsFor } from './tables.ts';

/** The audio object types of ISO 14496-3 §1.5.1. */
export const OBJECT_TYPE = { main: 1, lowComplexity: 2, ssr: 3, sbr: 5 };
const PROFILE_NAMES: Record<number, string> = {
  1: 'AAC Main',
  3: 'AAC-SSR',
  4: 'AAC-LTP',
  5: 'HE-AAC',
  6: 'AAC Scalable',
  17: 'error-resilient AAC-LC',
  19: 'error-resilient AAC-LTP',
  20: 'error-resilient AAC Scalable',
  22: 'BSAC',
  23: 'AAC-LD',
  29: 'HE-AAC v2',
  36: 'MPEG-4 ALS',
  39: 'AAC-ELD',
  42: 'xHE-AAC',
};
const RATES_HZ = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350];
const EXPLICIT_RATE = 15;
const EXTENDED_TYPE = 31;

/** Other profiles hold levels that `global_gain` does not move, such as the high band of HE-AAC, or predict from them. */
export function otherProfile(objectType: number): Problem {
  const name = PROFILE_NAMES[objectType] ?? `MPEG-4 audio of type ${objectType}`;
  return refusal(`The audio is ${name}, and gain can be baked only into AAC-LC. Export a copy instead.`);
}

function rateOf(index: number): number {
  const rateHz = RATES_HZ[index];
  if (!rateHz) throw brokenAac('its sample rate is invalid');
  return rateHz;
}

/** For the two fields of an ADTS header. */
export function bandsOfHeader(profile: number, rateIndex: number): Bands {
  if (profile + 1 !== OBJECT_TYPE.lowComplexity) throw otherProfile(profile + 1);
  return bandsFor(rateOf(rateIndex), 1024);
}

/** For an AudioSpecificConfig (§1.6.2.1). HE-AAC that is announced only at its end is found in the frames. */
export function bandsOfConfig(config: Uint8Array): Bands {
  if (config.length < 2) throw brokenAac('its decoder configuration is missing');
  const bits = new BitReader().load(config);
  const objectType = bits.read(5);
  if (objectType === EXTENDED_TYPE) throw otherProfile(32 + bits.read(6));
  if (objectType !== OBJECT_TYPE.lowComplexity) throw otherProfile(objectType);
  const rateIndex = bits.read(4);
  const rateHz = rateIndex === EXPLICIT_RATE ? bits.read(24) : rateOf(rateIndex);
  // The channel configuration does not matter, since each frame names its own elements.
  bits.skip(4);
  return bandsFor(rateHz, bits.read(1) ? 960 : 1024);
}
