import type { Snippet } from 'svelte';
import type { TrackSort } from '../../src-shared/commands/library.ts';
import type { TrackView } from '../../src-shared/views.ts';
import { clockText, gainText, loudnessText, peakText, rangeText } from '../text/numbers.ts';

export interface Column<Row, Sort extends string = never> {
  label: string;
  /** Explains the heading when it is pointed at. */
  hint?: string;
  /** The column's width, as `grid-template-columns` takes it. */
  width: string;
  /** The column is left out of a table that is narrower than this. */
  needsPx?: number;
  sort?: Sort;
  /** A figure is text that is aligned to the right. `cell` draws any other content. */
  figure?: (row: Row) => string;
  cell?: Snippet<[Row, string | undefined]>;
  /** This is passed to `cell`, so that several columns can share one snippet. */
  key?: string;
}

export const HINTS = {
  loudness: 'How loud it sounds as recorded. Nearer to zero is louder.',
  trackGain: 'How far a player turns the track up or down when shuffling.',
  albumGain: 'How far a player turns the whole album up or down.',
  peak: 'The highest point of the sound as recorded (true peak). Above zero, it can clip.',
  range: 'How far apart its quiet and loud passages are.',
};

export const TRACK_FIGURES = {
  loudness: {
    label: 'Loudness',
    hint: HINTS.loudness,
    width: '82px',
    sort: 'loudness',
    figure: (track) => loudnessText(track.audio?.loudness),
  },
  gain: {
    label: 'Track gain',
    hint: HINTS.trackGain,
    width: '74px',
    sort: 'gain',
    figure: (track) => gainText(track.gain?.gainDb),
  },
  peak: {
    label: 'Peak',
    hint: HINTS.peak,
    width: '64px',
    sort: 'peak',
    figure: (track) => peakText(track.audio?.truePeak),
  },
  range: {
    label: 'Range',
    hint: HINTS.range,
    width: '56px',
    sort: 'range',
    figure: (track) => rangeText(track.audio?.rangeLu),
  },
  time: {
    label: 'Time',
    width: '54px',
    needsPx: 760,
    sort: 'duration',
    figure: (track) => clockText(track.audio?.durationSeconds),
  },
} satisfies Record<string, Column<TrackView, TrackSort>>;
