// What each kernel must compute, written as the standards put it: one channel at a time, in doubles, in direct form.
import { createRequire } from 'node:module';

const published = createRequire(import.meta.url)('../../src-main/analysis/replaygain1-filters.json');

export function directForm(samples, b, a) {
  const output = new Float64Array(samples.length);
  for (let n = 0; n < samples.length; n++) {
    let sum = b[0] * samples[n];
    for (let k = 1; k < b.length && k <= n; k++) sum += b[k] * samples[n - k] - a[k] * output[n - k];
    output[n] = sum;
  }
  return output;
}

export function kWeighted(samples, rate) {
  const denominator = (k, q) => [1 + k / q + k * k, 2 * (k * k - 1), 1 - k / q + k * k];
  const [k, q, high] = [
    Math.tan((Math.PI * 1681.974450955533) / rate),
    0.7071752369554196,
    10 ** (3.999843853973347 / 20),
  ];
  const middle = (high ** 0.4996667741545416 * k) / q;
  const shelfA = denominator(k, q);
  const shelfB = [high + middle + k * k, 2 * (k * k - high), high - middle + k * k];
  const passA = denominator(Math.tan((Math.PI * 38.13547087602444) / rate), 0.5003270373238773);
  const over = (values, divisor) => values.map((value) => value / divisor);
  return directForm(
    directForm(samples, over(shelfB, shelfA[0]), over(shelfA, shelfA[0])),
    [1, -2, 1],
    over(passA, passA[0]),
  );
}

export const PUBLISHED_RATES = Object.keys(published).map(Number);

export function rg1Weighted(samples, rate) {
  const { yuleB, yuleA, butterB, butterA } = published[rate];
  return directForm(directForm(samples, yuleB, yuleA), butterB, butterA);
}

export function energy(samples, start = 0, end = samples.length) {
  let sum = 0;
  for (let index = start; index < end; index++) sum += samples[index] ** 2;
  return sum;
}

/** The weighted mean square of each window of `steps` tenths of a second, a tenth apart. */
export function blockPowers(channels, rate, { weights = channels.map(() => 1), steps = 4 } = {}) {
  const step = Math.round(rate / 10);
  const filtered = channels.map((samples) => kWeighted(samples, rate));
  const stepEnergies = Array.from({ length: Math.floor(channels[0].length / step) }, (_, index) =>
    sum(filtered.map((samples, channel) => weights[channel] * energy(samples, index * step, (index + 1) * step))),
  );
  return stepEnergies
    .slice(steps - 1)
    .map((_, index) => sum(stepEnergies.slice(index, index + steps)) / (steps * step));
}

function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function lufs(power) {
  return -0.691 + 10 * Math.log10(power);
}

export function gatedLoudness(powers) {
  const mean = (values) => sum(values) / values.length;
  const audible = powers.filter((power) => lufs(power) > -70);
  const gate = mean(audible) / 10;
  return audible.length === 0 ? null : lufs(mean(audible.filter((power) => power > gate)));
}

export function rg1Bins(channels, rate) {
  const window = Math.ceil(0.05 * rate - 1e-9);
  const filtered = channels.map((samples) => rg1Weighted(samples, rate));
  return Array.from({ length: Math.floor(channels[0].length / window) }, (_, index) => {
    const total = sum(filtered.map((samples) => energy(samples, index * window, (index + 1) * window)));
    const power = (total * 32768 ** 2) / (window * channels.length);
    return Math.min(11999, Math.max(0, Math.trunc(1000 * Math.log10(power + 1e-37))));
  });
}

export function rg1Gain(bins) {
  return 64.82 - bins.toSorted((a, b) => b - a)[Math.ceil(bins.length / 20) - 1] / 100;
}

export function samplePeak(samples) {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** Every point of the oversampled signal, with nothing skipped, through a Hann-windowed sinc twelve frames long. */
export function truePeak(samples, factor) {
  let peak = samplePeak(samples);
  for (let phase = 1; phase < factor; phase++) {
    const taps = Array.from({ length: 12 }, (_, age) => {
      const distance = age - 6 + phase / factor;
      return (Math.sin(Math.PI * distance) / (Math.PI * distance)) * Math.cos((Math.PI * distance) / 12) ** 2;
    });
    peak = Math.max(peak, samplePeak(directForm(samples, taps, Array(12).fill(0))));
  }
  return peak;
}

/** The polyphase filter that a design describes. Each output frame takes the row nearest to its position. */
export function resampled(samples, { step, denominator, phases, taps, table }) {
  return Float64Array.from({ length: Math.ceil((samples.length * denominator) / step) }, (_, index) => {
    const first = Math.floor((index * step) / denominator) - taps / 2 + 1;
    const row = Math.floor(((index * step) % denominator) * (phases / denominator) + 0.5);
    let total = 0;
    for (let tap = 0; tap < taps; tap++) total += (samples[first + tap] ?? 0) * table[(row * taps + tap) * 2];
    return total;
  });
}
