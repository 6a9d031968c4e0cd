import type { Bridge } from '../../src-shared/bridge.ts';
import type { ArgsOf } from '../../src-shared/commands/table.ts';

/** Saving waits this long, since a slider sends many values while it moves. */
const SAVE_DELAY_MS = 300;

/** Choices that are as they were left at the next start. Failing to keep them is not worth a message. */
export class Remembered<Value extends object> {
  readonly #bridge: Bridge;
  readonly #key: string;
  #value: Value;
  #saving: ReturnType<typeof setTimeout> | undefined;

  constructor(bridge: Bridge, key: string, defaults: Value) {
    this.#bridge = bridge;
    this.#key = key;
    this.#value = $state.raw(defaults);
    bridge.call('view.get', { key }).then(
      (saved) => this.#value === defaults && (this.#value = { ...defaults, ...(saved as Partial<Value> | null) }),
      () => {},
    );
  }

  get value(): Value {
    return this.#value;
  }

  change(change: Partial<Value>): void {
    this.#value = { ...this.#value, ...change };
    const args = { key: this.#key, value: this.#value } as ArgsOf<'view.set'>;
    clearTimeout(this.#saving);
    this.#saving = setTimeout(() => this.#bridge.call('view.set', args).catch(() => {}), SAVE_DELAY_MS);
  }
}
