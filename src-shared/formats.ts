/** All that is known of a format before a file of it is opened. */
export interface FormatTraits {
  /** As users know it. */
  name: string;
  /** A folder is searched for files with these endings. What a file really is comes from its bytes. */
  extensions: string[];
  /** ffmpeg's name for the container. Left to guess, ffmpeg goes by the extension when a large tag comes first. */
  demuxer: string | null;
  /** `integers`: lossless, with a header that cannot be wrong about the samples' width. */
  coding: 'lossy' | 'integers' | 'various';
  /** `frames`: a bare run of frames, which runs on into whatever tags follow it. */
  framing: 'frames' | 'ogg' | 'container';
  /**
   * What tells that audio is missing at the end.
   * - `exact`: the header counts the samples.
   * - `loose`: the header gives the length of the whole, which video or an edit list can set apart from the audio's.
   * - `read-to-end`: ffmpeg reads to the end whatever it meets, so it cannot have stopped early in silence.
   * - `approximate`: the header's length, give or take the codec's delay and padding.
   */
  length: 'exact' | 'loose' | 'read-to-end' | 'approximate';
  /** The kind of tag that apply puts gain in. Null where there is no place for it. */
  gainTag: 'id3v2' | 'apev2' | 'vorbis-comment' | 'mp4' | 'asf' | 'matroska' | null;
  /** Gain can be baked into the coded audio without loss. An M4A file must also hold AAC-LC. */
  isBakeable: boolean;
}

const TABLE = {
  mp3: {
    name: 'MP3',
    extensions: ['mp3', 'mpga'],
    demuxer: 'mp3',
    coding: 'lossy',
    framing: 'frames',
    length: 'read-to-end',
    gainTag: 'id3v2',
    isBakeable: true,
  },
  mp2: {
    name: 'MP2',
    extensions: ['mp1', 'mp2', 'mpa'],
    demuxer: 'mp3',
    coding: 'lossy',
    framing: 'frames',
    length: 'read-to-end',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  adts: {
    name: 'AAC',
    extensions: ['aac', 'adts'],
    demuxer: 'aac',
    coding: 'lossy',
    framing: 'frames',
    length: 'approximate',
    gainTag: 'id3v2',
    isBakeable: true,
  },
  flac: {
    name: 'FLAC',
    extensions: ['flac'],
    demuxer: 'flac',
    coding: 'integers',
    framing: 'frames',
    length: 'exact',
    gainTag: 'vorbis-comment',
    isBakeable: false,
  },
  vorbis: {
    name: 'Ogg Vorbis',
    extensions: ['ogg'],
    demuxer: 'ogg',
    coding: 'lossy',
    framing: 'ogg',
    length: 'read-to-end',
    gainTag: 'vorbis-comment',
    isBakeable: true,
  },
  opus: {
    name: 'Opus',
    extensions: ['opus'],
    demuxer: 'ogg',
    coding: 'lossy',
    framing: 'ogg',
    length: 'read-to-end',
    gainTag: 'vorbis-comment',
    isBakeable: true,
  },
  speex: {
    name: 'Speex',
    extensions: ['spx'],
    demuxer: null,
    coding: 'lossy',
    framing: 'ogg',
    length: 'read-to-end',
    gainTag: 'vorbis-comment',
    isBakeable: false,
  },
  oggflac: {
    name: 'Ogg FLAC',
    extensions: ['oga'],
    demuxer: null,
    coding: 'integers',
    framing: 'ogg',
    length: 'read-to-end',
    gainTag: 'vorbis-comment',
    isBakeable: false,
  },
  mp4: {
    name: 'M4A',
    extensions: ['alac', 'm4a', 'm4b', 'm4r', 'mp4'],
    demuxer: 'mov',
    coding: 'various',
    framing: 'container',
    length: 'loose',
    gainTag: 'mp4',
    isBakeable: true,
  },
  wav: {
    name: 'WAV',
    extensions: ['wav', 'wave'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'approximate',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  rf64: {
    name: 'RF64',
    extensions: ['rf64'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'approximate',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  aiff: {
    name: 'AIFF',
    extensions: ['aif', 'aifc', 'aiff'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'approximate',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  dsf: {
    name: 'DSF',
    extensions: ['dsf'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'approximate',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  wavpack: {
    name: 'WavPack',
    extensions: ['wv'],
    demuxer: null,
    coding: 'integers',
    framing: 'container',
    length: 'exact',
    gainTag: 'apev2',
    isBakeable: false,
  },
  ape: {
    name: "Monkey's Audio",
    extensions: ['ape'],
    demuxer: null,
    coding: 'integers',
    framing: 'container',
    length: 'exact',
    gainTag: 'apev2',
    isBakeable: false,
  },
  tak: {
    name: 'TAK',
    extensions: ['tak'],
    demuxer: null,
    coding: 'integers',
    framing: 'container',
    length: 'approximate',
    gainTag: 'apev2',
    isBakeable: false,
  },
  tta: {
    name: 'TTA',
    extensions: ['tta'],
    demuxer: null,
    coding: 'integers',
    framing: 'container',
    length: 'exact',
    gainTag: 'id3v2',
    isBakeable: false,
  },
  musepack: {
    name: 'Musepack',
    extensions: ['mp+', 'mpc', 'mpp'],
    demuxer: null,
    coding: 'lossy',
    framing: 'container',
    length: 'approximate',
    gainTag: 'apev2',
    isBakeable: false,
  },
  asf: {
    name: 'WMA',
    extensions: ['asf', 'wma'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'loose',
    gainTag: 'asf',
    isBakeable: false,
  },
  matroska: {
    name: 'Matroska',
    extensions: ['mka', 'mkv', 'weba', 'webm'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'loose',
    gainTag: 'matroska',
    isBakeable: false,
  },
  other: {
    name: 'Other',
    extensions: ['ac3', 'au', 'caf', 'dff', 'dts', 'eac3', 'shn', 'w64'],
    demuxer: null,
    coding: 'various',
    framing: 'container',
    length: 'loose',
    gainTag: null,
    isBakeable: false,
  },
} satisfies Record<string, FormatTraits>;

/** What a file's bytes say that it is. `other` is for anything that has no editor: it is measured, but not tagged. */
export type Format = keyof typeof TABLE;

export const FORMATS: Record<Format, FormatTraits> = TABLE;

/** Apple's iTunNORM is an ID3v2 comment or an MP4 item. */
export function holdsSoundCheck(format: Format): boolean {
  const { gainTag } = FORMATS[format];
  return gainTag === 'id3v2' || gainTag === 'mp4';
}
