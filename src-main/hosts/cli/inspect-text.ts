import { clamp, roundTo, toDb } from '../../../src-shared/decibels.ts';
import type { InspectionReport, Span } from '../../../src-shared/inspection.ts';
import { litSegments, SEGMENT_COUNT } from '../../../src-shared/meter-scale.ts';
import { printable, signed, tableLines } from './terminal-text.ts';

const CHART_COLUMNS = 64;
const LABEL_WIDTH = 12;
const LU_PER_ROW = 3;
const MOST_ROWS_BELOW_TARGET = 8;
const BLOCKS = ' ▁▂▃▄▅▆▇█';
const SPANS_LISTED = 6;
/** A cell of the spectrum's bars stands for 3 dB. */
const SPECTRUM_CELLS = 30;

function clock(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  const [hours, minutes] = [Math.floor(tenths / 36000), Math.floor(tenths / 600) % 60];
  const head = hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}` : minutes;
  return `${head}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

/** The highest value under each column of the chart. */
function fitted(values: (number | null)[]): number[] {
  return Array.from({ length: CHART_COLUMNS }, (_, column) => {
    const from = Math.floor((column * values.length) / CHART_COLUMNS);
    const to = Math.max(from + 1, Math.floor(((column + 1) * values.length) / CHART_COLUMNS));
    return Math.max(...values.slice(from, to).map((value) => value ?? -Infinity));
  });
}

function block(fraction: number): string {
  return BLOCKS.charAt(clamp(Math.ceil(fraction * 8), 0, 8));
}

function chartLine(label: string, cells: string[]): string {
  return `${label.padStart(LABEL_WIDTH)} │${cells.join('')}│`;
}

function loudnessLines({ timeline, target }: InspectionReport): string[] {
  const levels = fitted(timeline.momentary);
  const rows = levels.filter(Number.isFinite).map((level) => Math.floor((level - target) / LU_PER_ROW));
  const lines: string[] = [];
  for (let row = Math.max(0, ...rows); row >= Math.max(-MOST_ROWS_BELOW_TARGET, Math.min(0, ...rows) - 1); row--) {
    const floor = target + row * LU_PER_ROW;
    const cells = levels.map((level) => block((level - floor) / LU_PER_ROW));
    const label = `${roundTo(floor, 1)} LUFS`;
    if (row !== 0) lines.push(chartLine(label, cells));
    else lines.push(`${chartLine(label, cells).replace(/(?<=│.*) /g, '_')} target`);
  }
  return lines;
}

function chartLines(report: InspectionReport): string[] {
  const { waveform, timeline, duration, gain } = report;
  const heights = fitted(waveform.highest.map((highest, column) => Math.max(highest, -waveform.lowest[column]!)));
  const marks = (values: number[], isMarked: (value: number) => boolean): string[] =>
    fitted(values).map((value) => (isMarked(value) ? '!' : ' '));
  return [
    chartLine('Waveform', heights.map(block)),
    ...loudnessLines(report),
    chartLine(
      'Clipped',
      marks(timeline.clippedRuns, (runs) => runs > 0),
    ),
    chartLine(
      'Would clip',
      marks(timeline.truePeak, (peak) => toDb(peak) + gain > 0),
    ),
    `${' '.repeat(LABEL_WIDTH + 2)}0:00${clock(duration).padStart(CHART_COLUMNS - 4)}`,
  ];
}

function places(spans: Span[]): string {
  if (spans.length === 0) return 'nowhere';
  const listed = spans.slice(0, SPANS_LISTED).map((span) => `${clock(span.fromSeconds)}-${clock(span.toSeconds)}`);
  return listed.join(', ') + (spans.length > SPANS_LISTED ? ` and ${spans.length - SPANS_LISTED} more` : '');
}

function meterLines({ channels }: InspectionReport): string[] {
  return tableLines([
    ['Channel', 'Average', 'Highest window', 'Instant peak', 'Intensity', 'Clipped runs', ''],
    ...channels.map(({ name, averageDb, peakWindowDb, instantPeakDb, intensityPercent, clippedRuns }) => [
      name,
      ...[averageDb, peakWindowDb, instantPeakDb].map((level) => `${signed(level, 1)} dB`),
      `${intensityPercent.toFixed(0)}%`,
      String(clippedRuns),
      '■'.repeat(litSegments(averageDb)).padEnd(SEGMENT_COUNT, '·'),
    ]),
  ]);
}

function spectrumLines({ bands, spectrum }: InspectionReport): string[] {
  const cells = (level: number | null): number =>
    clamp(Math.round(SPECTRUM_CELLS + (level ?? -Infinity) / 3), 0, SPECTRUM_CELLS);
  const spacing = spectrum.bands === 'bins' ? 'raw bins' : `${spectrum.bands} octave`;
  return [
    `Spectrum: ${spacing}, ${spectrum.fftSize} points, ${spectrum.window} window, ${spectrum.overlapPercent}% overlap`,
    ...tableLines([
      ['Hz', 'Average dB', 'Peak dB', ''],
      ...bands.map(({ hz, averageDb, peakDb }) => [
        spectrum.bands === 'bins' ? hz.toFixed(1) : String(hz),
        signed(averageDb, 1),
        signed(peakDb, 1),
        '█'.repeat(cells(averageDb)).padEnd(cells(peakDb), '░'),
      ]),
    ]),
  ];
}

export function inspectionLines(report: InspectionReport): string[] {
  const { path, duration, sampleRate, loudness, truePeak, gain, limitedBy } = report;
  const heldBack = limitedBy > 0 ? ` (held back ${limitedBy.toFixed(2)} dB to avoid clipping)` : '';
  return [
    printable(path),
    `${clock(duration)} at ${sampleRate / 1000} kHz, loudness ${signed(loudness)} LUFS, true peak ${signed(toDb(truePeak))} dBTP`,
    `Track gain for ${report.target} LUFS: ${signed(gain)} dB${heldBack}`,
    '',
    ...chartLines(report),
    '',
    `Already clipped: ${places(report.clipped)}`,
    `Would clip at ${signed(gain)} dB: ${places(report.wouldClip)}`,
    '',
    ...meterLines(report),
    '',
    ...spectrumLines(report),
  ].map((line) => line.trimEnd());
}
