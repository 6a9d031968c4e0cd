// Apart from the schema in settings.ts, so that `--help` and the workers need not load zod.

export const TARGET_RANGE_LUFS = { min: -30, max: -5 } as const;
export const CEILING_RANGE_DBTP = { min: -20, max: 6 } as const;
export const JOBS_RANGE = { min: 1, max: 64 } as const;

export const SETTING_CHOICES = {
  algorithm: ['rg2', 'rg1'],
  albumBy: ['auto', 'folder', 'tags', 'none'],
  albumLevel: ['pooled', 'loudest'],
  clip: ['positive', 'always', 'off'],
  peak: ['sample', 'true'],
  mono: ['dual', 'single'],
  opus: ['r128', 'replaygain', 'both'],
  keyCase: ['auto', 'upper', 'lower'],
  soundCheck: ['keep', 'track', 'album'],
  hardLinks: ['skip', 'break', 'keep'],
  unfinished: ['skip', 'write'],
} as const;

type Choices = typeof SETTING_CHOICES;

export type Settings = { -readonly [Name in keyof Choices]: Choices[Name][number] } & {
  target: number;
  perDisc: boolean;
  ceiling: number;
  keepMtime: boolean;
  exclude: string[];
  /** Null means one worker per core. */
  jobs: number | null;
  /** Null lets Evengain look for one. `EVENGAIN_FFMPEG` overrides it. */
  ffmpeg: string | null;
};

export const DEFAULT_SETTINGS: Settings = {
  algorithm: 'rg2',
  target: -18,
  albumBy: 'auto',
  perDisc: false,
  albumLevel: 'pooled',
  clip: 'positive',
  ceiling: 0,
  peak: 'sample',
  mono: 'dual',
  opus: 'r128',
  keyCase: 'auto',
  soundCheck: 'keep',
  keepMtime: false,
  hardLinks: 'skip',
  unfinished: 'skip',
  exclude: [],
  jobs: null,
  ffmpeg: null,
};
