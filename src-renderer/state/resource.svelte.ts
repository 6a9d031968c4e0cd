import { messageOf } from './toasts.svelte.ts';

/**
 * Something fetched for a component, and fetched again whenever state that `load` reads has changed. The old value
 * stays until the new one has come, so nothing flickers.
 */
export class Resource<Value> {
  value = $state.raw<Value>();
  error = $state<string | null>(null);
  #attempts = $state(0);
  #asked = 0;
  #answered = 0;

  constructor(load: () => Promise<Value>) {
    $effect(() => {
      void this.#attempts;
      const turn = ++this.#asked;
      load().then(
        (value) => this.#finish(turn, value, null),
        (error: unknown) => this.#finish(turn, undefined, messageOf(error)),
      );
    });
  }

  retry(): void {
    this.#attempts++;
  }

  #finish(turn: number, value: Value | undefined, error: string | null): void {
    if (turn < this.#answered) return;
    this.#answered = turn;
    this.value = value;
    this.error = error;
  }
}
