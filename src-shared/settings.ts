import * as z from 'zod';

export const TARGET_RANGE_LUFS = { min: -30, max: -5 } as const;
export const CEILING_RANGE_DBTP = { min: -20, max: 6 } as const;
export const MAX_JOBS = 64;

/** Each setting has a command-line flag of the same name. */
export const settingsSchema = z.strictObject({
  algorithm: z.enum(['rg2', 'rg1']),
  target: z.number().min(TARGET_RANGE_LUFS.min).max(TARGET_RANGE_LUFS.max),
  albumBy: z.enum(['auto', 'folder', 'tags', 'none']),
  perDisc: z.boolean(),
  albumLevel: z.enum(['pooled', 'loudest']),
  clip: z.enum(['positive', 'always', 'off']),
  ceiling: z.number().min(CEILING_RANGE_DBTP.min).max(CEILING_RANGE_DBTP.max),
  peak: z.enum(['sample', 'true']),
  mono: z.enum(['dual', 'single']),
  opus: z.enum(['r128', 'replaygain', 'both']),
  keyCase: z.enum(['auto', 'upper', 'lower']),
  soundCheck: z.enum(['keep', 'track', 'album']),
  keepMtime: z.boolean(),
  hardLinks: z.enum(['skip', 'break', 'keep']),
  exclude: z.array(z.string().min(1)),
  /** Null means one worker per core. */
  jobs: z.int().min(1).max(MAX_JOBS).nullable(),
  /** Null lets Evengain look for one. `EVENGAIN_FFMPEG` overrides it. */
  ffmpeg: z.string().min(1).nullable(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Settings that replace the saved ones for one command. */
export const overridesSchema = settingsSchema.partial();
export type Overrides = z.infer<typeof overridesSchema>;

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
  exclude: [],
  jobs: null,
  ffmpeg: null,
};
