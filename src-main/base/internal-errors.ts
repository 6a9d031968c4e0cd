import { channel } from 'node:diagnostics_channel';

/** Each thread has its own channel of this name. The pool passes a worker's stacks on to the main thread's. */
const STACKS = channel('evengain:internal-error');

/** Hands the stack of a programming error to whoever keeps the log. */
export function reportInternalError(stack: string): void {
  STACKS.publish(stack);
}

/** Returns the function that stops the listening. */
export function onInternalError(listener: (stack: string) => void): () => void {
  const onMessage = (stack: unknown): void => listener(String(stack));
  STACKS.subscribe(onMessage);
  return () => void STACKS.unsubscribe(onMessage);
}
