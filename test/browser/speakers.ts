import { expect } from 'vitest';

const RATE = 48000;

const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
  block = [];
  process([[left]]) {
    if (this.block.push(...(left ?? new Float32Array(128))) >= 4096) this.port.postMessage(this.block.splice(0));
    return true;
  }
});`;

/** Runs in the page: whatever is connected to the speakers is connected to a recorder too. */
function tapSpeakers(recorderCode) {
  const { connect } = AudioNode.prototype;
  window.heard = [];
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      window.audioContext = this.context;
      const url = URL.createObjectURL(new Blob([recorderCode], { type: 'text/javascript' }));
      void this.context.audioWorklet.addModule(url).then(() => {
        const recorder = new AudioWorkletNode(this.context, 'recorder', { numberOfOutputs: 0 });
        recorder.port.onmessage = ({ data }) => window.heard.push(...data);
        connect.call(this, recorder);
      });
    }
    return connect.call(this, target, ...rest);
  };
}

/** For `openApp`'s `beforeLoad`. It needs `bypassCSP`, since the page loads no script but its own. */
export function recordSpeakers(page) {
  return page.addInitScript(tapSpeakers, RECORDER);
}

/** What has reached the left speaker. Places are counts of samples. */
export function speakers(page) {
  const place = () => page.evaluate(() => window.heard.length);

  /** The peak of the last tenth of a second, in dB. */
  const levelDb = () =>
    page.evaluate((count) => 20 * Math.log10(Math.max(1e-9, ...window.heard.slice(-count).map(Math.abs))), RATE / 10);

  return {
    place,
    expectLevel: (db) => expect.poll(levelDb).toBeCloseTo(db, 1),
    expectSilence: () => expect.poll(levelDb).toBeLessThan(-90),
    /** The median peak, in dB, of the tenths of a second between two places that are not silent. */
    usualLevelDb: (from, to) =>
      page.evaluate(
        ([start, end, count]) => {
          const peaks = [];
          for (let at = start; at + count <= end; at += count)
            peaks.push(Math.max(...window.heard.slice(at, at + count).map(Math.abs)));
          const sounding = peaks.filter((peak) => peak > 0).sort((a, b) => a - b);
          return 20 * Math.log10(sounding[sounding.length >> 1]);
        },
        [from, to, RATE / 10],
      ),
    async play(seconds) {
      const end = (await place()) + seconds * RATE;
      await page.waitForFunction((count) => window.heard.length >= count, end, { polling: 100 });
    },
    /**
     * A steady sine obeys x[n] = 2 cos(w) x[n-1] - x[n-2], so what is left over is whatever else was heard: a step in
     * level, a gap, or a sample lost or doubled.
     */
    largestClick: (from, hz) =>
      page.evaluate(
        ([start, turn]) =>
          window.heard
            .slice(start)
            .reduce(
              (largest, x, n, all) => (n < 2 ? 0 : Math.max(largest, Math.abs(x - turn * all[n - 1] + all[n - 2]))),
              0,
            ),
        [from, 2 * Math.cos((2 * Math.PI * hz) / RATE)],
      ),
  };
}
