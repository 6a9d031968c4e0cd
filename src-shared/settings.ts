import * as z from 'zod';
import { CEILING_RANGE_DBTP, JOBS_RANGE, SETTING_CHOICES, TARGET_RANGE_LUFS, type Settings } from './setting-values.ts';

export type { Settings };

/** Settings that replace the saved ones, for one command or for good. */
export const overridesSchema = z
  .strictObject({
    algorithm: z.enum(SETTING_CHOICES.algorithm),
    albumBy: z.enum(SETTING_CHOICES.albumBy),
    albumLevel: z.enum(SETTING_CHOICES.albumLevel),
    clip: z.enum(SETTING_CHOICES.clip),
    peak: z.enum(SETTING_CHOICES.peak),
    mono: z.enum(SETTING_CHOICES.mono),
    opus: z.enum(SETTING_CHOICES.opus),
    keyCase: z.enum(SETTING_CHOICES.keyCase),
    soundCheck: z.enum(SETTING_CHOICES.soundCheck),
    hardLinks: z.enum(SETTING_CHOICES.hardLinks),
    unfinished: z.enum(SETTING_CHOICES.unfinished),
    target: z.number().min(TARGET_RANGE_LUFS.min).max(TARGET_RANGE_LUFS.max),
    perDisc: z.boolean(),
    ceiling: z.number().min(CEILING_RANGE_DBTP.min).max(CEILING_RANGE_DBTP.max),
    keepMtime: z.boolean(),
    exclude: z.array(z.string().min(1).max(4096)),
    jobs: z.int().min(JOBS_RANGE.min).max(JOBS_RANGE.max).nullable(),
    ffmpeg: z.string().min(1).nullable(),
  } satisfies { [Name in keyof Settings]: z.ZodType<Settings[Name]> })
  .partial();

export type Overrides = z.infer<typeof overridesSchema>;
