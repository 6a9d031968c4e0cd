/** What a file's bytes say that it is. `other` is for anything that has no editor: it is measured, but not tagged. */
export const FORMAT_NAMES = {
  mp3: 'MP3',
  mp2: 'MP2',
  adts: 'AAC',
  flac: 'FLAC',
  vorbis: 'Ogg Vorbis',
  opus: 'Opus',
  speex: 'Speex',
  oggflac: 'Ogg FLAC',
  mp4: 'M4A',
  wav: 'WAV',
  rf64: 'RF64',
  aiff: 'AIFF',
  dsf: 'DSF',
  wavpack: 'WavPack',
  ape: "Monkey's Audio",
  tak: 'TAK',
  tta: 'TTA',
  musepack: 'Musepack',
  asf: 'WMA',
  matroska: 'Matroska',
  other: 'Other',
} as const;

export type Format = keyof typeof FORMAT_NAMES;
