import { Problem } from '../../src-shared/problem.ts';

const MOST_CHANNELS = 64;
const HIGHEST_RATE = 768_000;
const LOWEST_RATE = 1000;
/** ffmpeg decodes DSD to an eighth of its bit rate. This is DSD1024 on a base of 48 kHz. */
const HIGHEST_DSD_RATE = (1024 * 48_000) / 8;

export function checkChannels(channels: number): void {
  if (channels > MOST_CHANNELS)
    throw new Problem('refused', `The audio has ${channels} channels; the limit is ${MOST_CHANNELS}.`);
}

export function checkRate(sampleRate: number): void {
  if (sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE) return;
  const limit =
    sampleRate < LOWEST_RATE ? `the lower limit is ${LOWEST_RATE / 1000}` : `the limit is ${HIGHEST_RATE / 1000}`;
  throw new Problem('refused', `The sample rate is ${sampleRate / 1000} kHz; ${limit} kHz.`);
}

export function checkDsdRate(decodedRate: number): void {
  if (decodedRate <= HIGHEST_DSD_RATE) return;
  throw new Problem('refused', `The DSD rate is ${(decodedRate * 8) / 1e6} MHz; the limit is DSD1024.`);
}
