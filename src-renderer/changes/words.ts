import type { BatchResult, BatchView, FileResultKind } from '../../src-shared/commands/changes.ts';
import { FORMATS } from '../../src-shared/formats.ts';
import type { GainField, GainPlace } from '../../src-shared/gain-tags.ts';
import { counted, countText } from '../text/numbers.ts';

const BAKEABLE_NAMES = new Intl.ListFormat('en-GB').format(
  Object.values(FORMATS)
    .filter(({ isBakeable }) => isBakeable)
    .map(({ name }) => name),
);

export type ChangeKind = BatchView['kind'] | 'undo';

interface ChangeWords {
  /** `verb` and `done` each come before a number of tracks, or a name. */
  verb: string;
  done: string;
  /** What the change does, in a sentence. */
  meaning: string;
  /** Why there may be nothing to do. */
  needless: string;
}

export const CHANGE_WORDS: Record<ChangeKind, ChangeWords> = {
  apply: {
    verb: 'Level',
    done: 'Levelled',
    meaning: 'Writes gain tags, which tell a player how far to turn each track up or down. The audio is not touched.',
    needless: 'The tags are already up to date.',
  },
  clear: {
    verb: 'Clear the gain tags of',
    done: 'Cleared the gain tags of',
    meaning: 'Removes every gain tag, whichever program wrote it, so that the music plays as it was recorded.',
    needless: 'There are no gain tags to clear.',
  },
  bake: {
    verb: 'Bake gain into',
    done: 'Baked gain into',
    meaning: `Changes the level of ${BAKEABLE_NAMES} files themselves, with no loss of quality, for players that ignore tags.`,
    needless: 'There is no more gain to bake in.',
  },
  unbake: {
    verb: 'Unbake',
    done: 'Unbaked',
    meaning:
      'Takes gain that Evengain, mp3gain, aacgain or mp3rgain baked in out of the audio again, returning it to its first level.',
    needless: 'No gain is baked in.',
  },
  undo: {
    verb: 'Restore',
    done: 'Restored',
    meaning: 'Puts each file back as it was before its last change. Other tags that you have edited since are kept.',
    needless: 'There is no change to undo.',
  },
};

export const RESULT_NAMES: Record<FileResultKind, string> = {
  written: 'Written',
  planned: 'To be written',
  unchanged: 'Unchanged',
  skipped: 'Skipped',
  failed: 'Failed',
};

const PLACE_NAMES: Record<GainPlace, string> = {
  id3v2: 'ID3v2',
  rva2: 'ID3v2 volume frame',
  rgad: 'ID3v2 gain frame',
  lame: 'LAME header',
  apev2: 'APEv2',
  musepack: 'Musepack header',
  vorbis: 'Vorbis comment',
  r128: 'Opus R128',
  mp4: 'MP4 item',
  asf: 'WMA attribute',
  matroska: 'Matroska tag',
};

/** "ID3v2", "ID3v2, chapter 2". */
export function placeInWords({ place, part }: Pick<GainField, 'place' | 'part'>): string {
  return part ? `${PLACE_NAMES[place]}, ${part}` : PLACE_NAMES[place];
}

/** "Levelled 12 tracks. 2 skipped, 1 failed." */
export function resultSummary(kind: ChangeKind, { counts, cancelled, leftOut = [] }: BatchResult): string {
  const others = (['unchanged', 'skipped', 'failed'] as const)
    .filter((result) => counts[result] > 0)
    .map((result) => `${countText(counts[result])} ${result}`);
  const { done, needless } = CHANGE_WORDS[kind];
  const isNeedless = !cancelled && counts.written + counts.skipped + counts.failed === 0;
  return [
    cancelled && 'Stopped early.',
    counts.written > 0 ? `${done} ${counted(counts.written, 'track')}.` : 'Nothing was written.',
    isNeedless ? needless : others.length > 0 && `${others.join(', ')}.`,
    leftOut.length > 0 && `${countText(leftOut.length)} left out.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The first of a result's notes, and how many more its details hold. */
export function notesSummary({ notes = [] }: BatchResult): string | undefined {
  return notes.length > 1 ? `${notes[0]} Details has ${counted(notes.length - 1, 'more note')}.` : notes[0];
}

export const GAIN_NAMES = { track: 'Track gain', album: 'Album gain' };

export const GAIN_MEANINGS = {
  album: 'Albums match each other, and a quiet song stays quiet within its album.',
  track: 'Every track plays at one loudness, which suits shuffling.',
};
