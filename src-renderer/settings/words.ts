import type { SettingName, Settings, SettingsWith } from '../../src-shared/setting-values.ts';

export type Section = 'Loudness' | 'Clipping' | 'Albums' | 'Writing' | 'This computer';

/** A setting's place on the Settings page, and its words there. */
export interface Wording<Choice extends string = string> {
  section: Section;
  label: string;
  hint?: string;
  /** Each choice's name, and the line that explains it while it is chosen. */
  choices?: Record<Choice, [string, string]>;
}

type WordingOf<Name extends SettingName> =
  Name extends SettingsWith<{ kind: 'choice' }>
    ? Wording<Settings[Name]> & { choices: object }
    : Name extends SettingsWith<{ kind: 'switch' | 'number' }>
      ? Wording & { hint: string }
      : never;

/** The page shows these in order. Null is for a setting that has a control of its own, or none. */
export const SETTING_WORDS: { [Name in SettingName]: WordingOf<Name> | null } = {
  target: null,
  algorithm: {
    section: 'Loudness',
    label: 'Measure with',
    choices: {
      rg2: ['ReplayGain 2', 'The method of broadcasters and streaming services.'],
      rg1: ['ReplayGain 1', 'The classic method, to match files from mp3gain, metaflac or vorbisgain.'],
    },
  },
  mono: {
    section: 'Loudness',
    label: 'Mono recordings',
    choices: {
      dual: ['As on two speakers', 'Mono then plays as loud as stereo. For ReplayGain 2 only.'],
      single: ['As one channel', 'The letter of the standard: mono plays 3 dB louder. For ReplayGain 2 only.'],
    },
  },
  clip: {
    section: 'Clipping',
    label: 'Clip protection',
    choices: {
      positive: ['When turning up', 'Quiet music is turned up only as far as its peaks allow.'],
      always: ['Always', 'Any gain is lowered until the peaks stay under the ceiling.'],
      off: ['Off', 'Everything reaches the target, and preventing clipping is left to your player.'],
    },
  },
  ceiling: {
    section: 'Clipping',
    label: 'Ceiling',
    hint: 'The highest true peak that clip protection allows. −1 leaves a safety margin.',
  },
  peak: {
    section: 'Clipping',
    label: 'Peak in tags',
    choices: {
      sample: ['Sample peak', 'The highest sample, which is what most players expect.'],
      true: ['True peak', 'Also counts peaks between samples, so players leave a little more room.'],
    },
  },
  albumBy: {
    section: 'Albums',
    label: 'Albums are found by',
    choices: {
      auto: ['Folder and title', 'Tracks in one folder with one album title. Disc folders count as one.'],
      folder: ['Folder', 'Each folder is one album, whatever its tags say.'],
      tags: ['Tags', 'The same album artist and title make an album, wherever the files are.'],
      none: ['Nothing', 'Every track stands alone and gets no album gain.'],
    },
  },
  perDisc: { section: 'Albums', label: 'Each disc is an album', hint: 'Gives every disc of a set its own album gain.' },
  albumLevel: {
    section: 'Albums',
    label: 'An album’s loudness is',
    choices: {
      pooled: ['That of the whole', 'The album is measured as if it were one long track.'],
      loudest: ['Its loudest track', 'The loudest track meets the target, as AES77 advises for streaming.'],
    },
  },
  opus: {
    section: 'Writing',
    label: 'Opus tags',
    choices: {
      r128: ['R128', 'The tags that the Opus standard defines.'],
      replaygain: ['ReplayGain', 'For players that read only ReplayGain tags.'],
      both: ['Both', 'Writes both kinds, for a mix of players.'],
    },
  },
  soundCheck: {
    section: 'Writing',
    label: 'Apple Sound Check',
    choices: {
      keep: ['Leave alone', 'Apple’s players read their own tag, which Evengain then does not change.'],
      track: ['Write track gain', 'Apple’s players then level every track.'],
      album: ['Write album gain', 'Apple’s players then level album by album.'],
    },
  },
  keyCase: {
    section: 'Writing',
    label: 'Spelling of tag names',
    choices: {
      auto: ['Automatic', 'Upper case, but lower case in M4A, which suits most players.'],
      upper: ['Upper case', 'REPLAYGAIN_TRACK_GAIN in every format.'],
      lower: ['Lower case', 'replaygain_track_gain, which a few older players need.'],
    },
  },
  keepMtime: {
    section: 'Writing',
    label: 'Keep modification times',
    hint: 'Players and backups may then not notice the new tags.',
  },
  hardLinks: {
    section: 'Writing',
    label: 'Hard-linked files',
    choices: {
      skip: ['Skip', 'A file with several names, such as one in a backup or a torrent, is left alone.'],
      break: ['Tag this name only', 'This name gets its own copy, and the others stay as they are.'],
      keep: ['Tag every name', 'The link is kept, so every name sees the change.'],
    },
  },
  // The result of a change offers to write such files, for that change alone.
  unfinished: null,
  exclude: null,
  jobs: null,
  ffmpeg: null,
};

interface Preset {
  name: string;
  figure: string;
  meaning: string;
  settings: Pick<Settings, 'algorithm' | 'target'>;
}

export const PRESETS: Preset[] = [
  {
    name: 'ReplayGain 2',
    figure: '−18 LUFS',
    meaning: 'The usual choice for music.',
    settings: { algorithm: 'rg2', target: -18 },
  },
  { name: 'Classic', figure: '89 dB', meaning: 'Matches older scanners.', settings: { algorithm: 'rg1', target: -18 } },
  {
    name: 'EBU R128',
    figure: '−23 LUFS',
    meaning: 'Quieter, as on television.',
    settings: { algorithm: 'rg2', target: -23 },
  },
  {
    name: 'Streaming',
    figure: '−14 LUFS',
    meaning: 'Louder, for phones and cars.',
    settings: { algorithm: 'rg2', target: -14 },
  },
];
