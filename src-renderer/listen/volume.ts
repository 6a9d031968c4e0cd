import type { Bridge } from '../../src-shared/bridge.ts';
import { Remembered } from '../state/remembered.svelte.ts';

/** The player's volume, as it was left. It only turns down, so it cannot make anything clip. */
export class Volume {
  readonly #choice: Remembered<{ percent: number; isMuted: boolean }>;

  constructor(bridge: Bridge) {
    this.#choice = new Remembered(bridge, 'volume', { percent: 100, isMuted: false });
  }

  get percent(): number {
    return this.#choice.value.isMuted ? 0 : this.#choice.value.percent;
  }

  /** The factor for the samples. The ear hears ratios, so a straight line would do nearly all in its lowest tenth. */
  get level(): number {
    return (this.percent / 100) ** 2;
  }

  set(percent: number): void {
    this.#choice.change({ percent, isMuted: false });
  }

  /** Unmuting returns to the earlier volume, or to half if the slider itself was put to nothing. */
  toggleMute(): void {
    if (this.percent > 0) this.#choice.change({ isMuted: true });
    else this.set(this.#choice.value.percent || 50);
  }
}
