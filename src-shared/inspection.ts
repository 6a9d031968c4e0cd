import { toDb } from './decibels.ts';
import type { Levels } from './gain.ts';
import type { SpectrumOptions } from './spectrum/options.ts';

/** The sound meter's figures for one channel, in dB relative to full scale. */
export interface ChannelFigures {
  /** Such as "Left" or "Channel 9". */
  name: string;
  averageDb: number;
  peakWindowDb: number;
  instantPeakDb: number;
  intensityPercent: number;
  clippedRuns: number;
  /** The first hundred of those runs. */
  firstClippedRuns: { seconds: number; samples: number }[];
}

/** A level is null in digital silence, and for a band that is too narrow to hold a bin. */
export interface BandLevels {
  hz: number;
  averageDb: number | null;
  peakDb: number | null;
}

/** All channels together, in columns of equal length, of which there are at most 2048. */
export interface Waveform {
  columnSeconds: number;
  lowest: number[];
  highest: number[];
  rms: number[];
}

/** Each column holds the highest value, or the count, among its steps of 100 ms. There are at most 2048. */
export interface Timeline {
  columnSeconds: number;
  /** In LUFS, over the 400 ms and the 3 s up to the step's end. Null in silence, and until that much has played. */
  momentary: (number | null)[];
  shortTerm: (number | null)[];
  truePeak: number[];
  clippedRuns: number[];
}

export interface Span {
  fromSeconds: number;
  toSeconds: number;
}

/** All that one pass over a file's samples shows. */
export interface Inspection {
  channels: ChannelFigures[];
  bands: BandLevels[];
  spectrum: SpectrumOptions;
  duration: number;
  sampleRate: number;
  levels: Levels;
  waveform: Waveform;
  timeline: Timeline;
}

export interface InspectionState {
  /** Null while the work goes on. */
  inspection: Inspection | null;
  secondsDone: number;
}

/** What `evengain inspect` prints: an inspection, and what the settings make of it. */
export interface InspectionReport extends Omit<Inspection, 'levels'> {
  path: string;
  loudness: number | null;
  samplePeak: number;
  truePeak: number;
  target: number;
  /** The track gain that apply would write, and the dB withheld from it to avoid clipping. */
  gain: number;
  limitedBy: number;
  clipped: Span[];
  wouldClip: Span[];
}

type Timed = Pick<Inspection, 'timeline' | 'duration'>;

function spansWhere(values: number[], isMarked: (value: number) => boolean, { timeline, duration }: Timed): Span[] {
  const spans: Span[] = [];
  const secondsAt = (column: number): number => Math.min(duration, column * timeline.columnSeconds);
  values.forEach((value, column) => {
    if (!isMarked(value)) return;
    const last = spans.at(-1);
    if (last?.toSeconds === secondsAt(column)) last.toSeconds = secondsAt(column + 1);
    else spans.push({ fromSeconds: secondsAt(column), toSeconds: secondsAt(column + 1) });
  });
  return spans;
}

export function clippedSpans(inspection: Timed): Span[] {
  return spansWhere(inspection.timeline.clippedRuns, (runs) => runs > 0, inspection);
}

/** Where a gain takes the true peak above 0 dBTP. */
export function spansClippingAt(inspection: Timed, gainDb: number): Span[] {
  return spansWhere(inspection.timeline.truePeak, (peak) => toDb(peak) + gainDb > 0, inspection);
}
