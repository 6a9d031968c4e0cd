import type { Bridge } from '../../src-shared/bridge.ts';
import type { ArgsOf } from '../../src-shared/commands/table.ts';
import type { Inspection } from '../../src-shared/inspection.ts';
import { messageOf } from '../state/toasts.svelte.ts';

/**
 * An inspection for a component, made again whenever state that `request` reads has changed. The old one stays until
 * the new one has come. The engine drops the work soon after the component has gone.
 */
export class LiveInspection {
  value = $state.raw<Inspection>();
  error = $state<string | null>(null);
  /** Null unless work is under way. */
  secondsDone = $state<number | null>(null);
  #attempts = $state(0);

  constructor(bridge: Bridge, request: () => ArgsOf<'inspect.track'>) {
    $effect(() => {
      void this.#attempts;
      const controller = new AbortController();
      void this.#await(bridge, request(), controller.signal);
      return () => controller.abort();
    });
  }

  retry(): void {
    this.#attempts++;
  }

  async #await(bridge: Bridge, args: ArgsOf<'inspect.track'>, signal: AbortSignal): Promise<void> {
    [this.error, this.secondsDone] = [null, 0];
    try {
      for (;;) {
        const { inspection, secondsDone } = await bridge.call('inspect.track', args);
        if (signal.aborted) return;
        if (inspection) return void ([this.value, this.secondsDone] = [inspection, null]);
        this.secondsDone = secondsDone;
      }
    } catch (error) {
      if (!signal.aborted) [this.value, this.error, this.secondsDone] = [undefined, messageOf(error), null];
    }
  }
}
