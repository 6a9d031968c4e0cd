import type { EffectSettings } from './effects.ts';
import { highestGainDb, MAX_GAIN_DB } from './gain.ts';
import type { Settings } from './setting-values.ts';

/** The gain that would bring a track or an album to the target, with all that clip protection needs to judge it. */
export interface WantedGain extends Pick<Settings, 'clip' | 'ceiling'> {
  wantedDb: number;
  /** Linear, and of the audio as the gain finds it: after the effects that change loudness. */
  truePeak: number;
}

/**
 * The gain that goes into the chain, without the boost, in previews and exports alike. A limiter takes the place of clip
 * protection. Without a limiter, the protection covers the sum of gain and boost.
 */
export function gainUnderEffects(wanted: WantedGain, { limiter, boostDb }: EffectSettings): number {
  if (limiter !== 'off') return wanted.wantedDb;
  return Math.min(wanted.wantedDb, Math.max(-MAX_GAIN_DB, highestGainDb(wanted.truePeak, wanted)) - boostDb);
}
