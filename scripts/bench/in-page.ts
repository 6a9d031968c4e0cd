// These functions run in the browser, so each must stand alone.

export interface Gesture {
  /** A selector, and text that the element must start with. */
  target: [selector: string, text?: string];
  /** Typed into the target. Without it, the target is clicked. */
  type?: string;
  /** The list whose rows change when the answer is there. */
  watch: string;
}

/** Milliseconds from a gesture until the frame that shows its answer. */
export function timeGesture({ target: [selector, text = ''], type, watch }: Gesture): Promise<number> {
  const element = [...document.querySelectorAll<HTMLElement>(selector)].find((one) =>
    one.textContent?.trim().startsWith(text),
  );
  if (!element) throw new Error(`There is no ${selector} that starts with "${text}".`);
  const shown = (): string => {
    const list = document.querySelector(watch);
    return `${list?.getAttribute('aria-rowcount')} ${list?.textContent}`;
  };
  const before = shown();
  const start = performance.now();
  if (type === undefined) element.click();
  else {
    (element as HTMLInputElement).value = type;
    for (const event of ['input', 'change']) element.dispatchEvent(new Event(event, { bubbles: true }));
  }
  return new Promise((resolve, reject) => {
    const check = (): void => {
      if (shown() !== before) resolve(performance.now() - start);
      else if (performance.now() - start > 10_000)
        reject(new Error(`${watch} did not change after ${selector} ${type ?? text}.`));
      else requestAnimationFrame(check);
    };
    requestAnimationFrame(check);
  });
}

/** Scrolls the list steadily, and gives the milliseconds between frames. */
export function scrollFrames({
  seconds,
  pixelsPerSecond,
}: {
  seconds: number;
  pixelsPerSecond: number;
}): Promise<number[]> {
  const scroller = document.querySelector('[role=grid]')?.parentElement;
  const times: number[] = [];
  return new Promise((resolve) => {
    const frame = (now: number): void => {
      scroller?.scrollBy(0, ((now - (times.at(-1) ?? now)) / 1000) * pixelsPerSecond);
      if (times.push(now) > 1 && now - (times[0] ?? now) > seconds * 1000) {
        resolve(times.slice(1).map((time, index) => time - (times[index] ?? time)));
      } else requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  });
}
