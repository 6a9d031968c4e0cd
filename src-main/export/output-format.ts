// What each format can hold, and what audio becomes where it cannot.
import type { ExportFormat } from '../../src-shared/export-values.ts';
import { BACK_PAIR, FRONT_PAIR, SIDE_PAIR, speakersOf } from '../analysis/speakers.ts';
import { FLOAT32, type PcmFormat } from '../base/pcm-format.ts';
import { downmixer } from './downmix.ts';
import type { Depth } from './source-facts.ts';

const MOST_FLAC_CHANNELS = 8;

/** The surround layouts that players know in each lossy format. */
const LAYOUTS: Partial<Record<ExportFormat, number[]>> = {
  mp3: [],
  opus: [0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f],
  aac: [0x7, 0x33, 0x107, 0x37, 0x3f, 0x70f, 0x63f],
};

const MP3_RATES = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];
const RATES = {
  mp3: MP3_RATES,
  opus: [48000],
  aac: [...MP3_RATES, 64000, 88200, 96000],
  flac: [...MP3_RATES, 88200, 96000, 176400, 192000, 352800, 384000],
};

/** RFC 9639 §9.1.2: the rates that a frame's header can state. */
function isFlacRate(hz: number): boolean {
  return hz < 65535 || (hz % 10 === 0 && hz < 655350);
}

/** The next rate up that the format has. From above its highest, 44.1 kHz and its multiples stay in their family. */
export function outputRate(format: ExportFormat, hz: number): number {
  if (format === 'wav' || (format === 'flac' && isFlacRate(hz))) return hz;
  const rates = RATES[format];
  return (
    rates.find((rate) => rate >= hz) ?? rates.findLast((rate) => hz % rate === 0 && rate >= 44100) ?? rates.at(-1)!
  );
}

/** For a lossless format. ffmpeg writes FLAC of 16 or 24 bits only. */
export function outputDepth(format: ExportFormat, depth: Depth): Depth {
  if (format === 'wav') return depth === 'float' ? depth : Math.min(32, 8 * Math.ceil(depth / 8));
  return depth !== 'float' && depth <= 16 ? 16 : 24;
}

/** Null if the format cannot hold these channels. Lossy formats have one name for a lone pair of surrounds. */
function outputMask(format: ExportFormat, pcm: PcmFormat): number | null {
  const layouts = LAYOUTS[format];
  if (!layouts) return format === 'flac' && pcm.channels > MOST_FLAC_CHANNELS ? null : pcm.channelMask;
  const speakers = speakersOf(pcm).reduce((mask, speaker) => mask | speaker);
  const candidates = [speakers, speakers ^ SIDE_PAIR ^ BACK_PAIR].slice(0, speakers & BACK_PAIR ? 1 : 2);
  return pcm.channels <= 2 ? speakers : (candidates.find((mask) => layouts.includes(mask)) ?? null);
}

/** Whether audio of this many channels may have to be mixed down, whatever its layout. */
export function mayNeedDownmix(format: ExportFormat, channels: number): boolean {
  return format !== 'wav' && channels > (format === 'flac' ? MOST_FLAC_CHANNELS : 2);
}

/** The audio as it enters the effects: as it is, or mixed to stereo. */
export function fitChannels(
  format: ExportFormat,
  source: PcmFormat,
): { pcm: PcmFormat; mix(samples: Float32Array): Float32Array } {
  const channelMask = outputMask(format, source);
  return channelMask === null
    ? { pcm: { ...source, encoding: FLOAT32, channels: 2, channelMask: FRONT_PAIR }, mix: downmixer(source) }
    : { pcm: { ...source, encoding: FLOAT32, channelMask }, mix: (samples) => samples };
}
