import type { Bridge } from '../../src-shared/bridge.ts';
import { DEFAULT_EFFECTS, type EffectSettings } from '../../src-shared/effects.ts';
import { Remembered } from '../state/remembered.svelte.ts';

/** The effects that the user has set, for previews and exports alike. */
export class EffectsState extends Remembered<EffectSettings> {
  constructor(bridge: Bridge) {
    super(bridge, 'effects', DEFAULT_EFFECTS);
  }

  get settings(): EffectSettings {
    return this.value;
  }
}
