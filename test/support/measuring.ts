import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { openPcm } from '../../src-main/audio/pcm-stream.ts';
import { FLOAT32 } from '../../src-main/base/pcm-format.ts';
import { inspect } from '../../src-main/inspect/tasks.ts';
import { measureFile } from '../../src-main/scan/measure-file.ts';
import { probe } from '../../src-main/scan/tasks.ts';
import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';
import { scratch } from './files.ts';
import { FALLBACK_FFMPEG, FFMPEG, which } from './programs.ts';
import { interleave } from './signals.ts';

/** Every ffmpeg at hand. EVENGAIN_TEST_FFMPEG adds one more. */
export const DECODERS = [
  ...new Set([FFMPEG, which('ffmpeg'), FALLBACK_FFMPEG, process.env.EVENGAIN_TEST_FFMPEG].filter(Boolean)),
];

/** A task's context with no pool behind it. It lists the children that were started, and those not yet released. */
export function taskContext(overrides = {}) {
  const started = [];
  const running = new Set();
  return {
    started,
    running,
    isCancelled: () => false,
    progress() {},
    watchChild(pid) {
      started.push(pid);
      running.add(pid);
      return { heard() {}, release: () => (running.delete(pid), { stalled: false }) };
    },
    ...overrides,
  };
}

/** Measures a file as a scan does, with the hints that a scan would have. The static build starts fastest. */
export async function measure(path, { ffmpeg = FALLBACK_FFMPEG ?? FFMPEG, context = taskContext() } = {}) {
  const { hints } = await probe(path);
  const { measurement, damage, bitstream, streams } = await measureFile(path, { ffmpeg, hints, context });
  return { ...measurement, damage, bitstream, streams };
}

/** The loudness of a file as the player gets it, at 48 kHz, with mono as one channel. */
export async function previewLoudness(path, { ffmpeg = FALLBACK_FFMPEG ?? FFMPEG, ...options } = {}) {
  const pcm = await openPcm(path, { ffmpeg, context: taskContext(), sampleRate: 48000, ...options });
  try {
    const meter = analyzer.start(pcm.format);
    const block = new Float32Array(4096 * pcm.format.channels);
    for (let frames; (frames = await pcm.read(block)) > 0;) meter.push(block.subarray(0, frames * pcm.format.channels));
    return meter.finish().loudnessSingle;
  } finally {
    await pcm.close();
  }
}

export async function inspectedLoudness(path, { ffmpeg = FALLBACK_FFMPEG ?? FFMPEG } = {}) {
  return (await inspect({ path, ffmpeg, mono: 'dual', spectrum: DEFAULT_SPECTRUM }, taskContext())).levels
    .loudnessSingle;
}

export const analyzer = new Analyzer();

export function measureSamples(channels, { rate = 48000, mask = 0, onStep = undefined } = {}) {
  const meter = analyzer.start(
    { sampleRate: rate, channels: channels.length, channelMask: mask, encoding: FLOAT32 },
    onStep,
  );
  meter.push(interleave(channels));
  return meter.finish();
}

export function expectNear(actual, expected, tolerance, label = 'value') {
  expect(actual, label).toBeTypeOf('number');
  expect(Math.abs(actual - expected), `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance + 1e-9);
}

const ENCODER = FALLBACK_FFMPEG ?? FFMPEG;

/** Converts a file to the format of the target's extension, and returns the target. */
export function encode(source, target, ...args) {
  execFileSync(ENCODER, ['-nostdin', '-v', 'error', '-y', '-i', source, ...args, `file:${target}`]);
  return target;
}

/** Writes a file in a new folder, from any mix of bytes and text, and returns its path. */
export function fileOf(name, ...parts) {
  const path = join(scratch(), name);
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}
