import * as z from 'zod';
import { MAX_GAIN_DB } from '../gain.ts';
import { effectsSchema } from '../effects-schema.ts';
import type { InspectionReport, InspectionState } from '../inspection.ts';
import type { Excerpt } from '../preview.ts';
import { idSchema, pathSchema, selectionSchema } from '../selection.ts';
import { overridesSchema } from '../settings.ts';
import { BANDINGS, DEFAULT_SPECTRUM, FFT_SIZES, OVERLAP_RANGE_PERCENT, WINDOWS } from '../spectrum/options.ts';
import { none } from './arguments.ts';
import { command } from './command.ts';

const spectrum = z
  .strictObject({
    fftSize: z.literal(FFT_SIZES).default(DEFAULT_SPECTRUM.fftSize),
    overlapPercent: z
      .number()
      .min(OVERLAP_RANGE_PERCENT.min)
      .max(OVERLAP_RANGE_PERCENT.max)
      .default(DEFAULT_SPECTRUM.overlapPercent),
    window: z.enum(WINDOWS).default(DEFAULT_SPECTRUM.window),
    bands: z.enum(BANDINGS).default(DEFAULT_SPECTRUM.bands),
  })
  .default(DEFAULT_SPECTRUM);

const stream = z.string().min(1).max(64);

export const pieceRequestSchema = z.strictObject({
  stream,
  frame: z.int().min(0),
  effects: z
    .strictObject({ settings: effectsSchema, gainsDb: z.array(z.number().min(-MAX_GAIN_DB).max(MAX_GAIN_DB)).max(2) })
    .nullable(),
});

export const listenCommands = {
  /** For any file. Nothing is added to the library. */
  'inspect.file': command<InspectionReport>()(
    z.strictObject({ path: pathSchema, spectrum, settings: overridesSchema.default({}) }),
  ),
  /** Answers within a moment. Ask again at once until the inspection is there: one that nobody asks for is dropped. */
  'inspect.track': command<InspectionState>()(z.strictObject({ id: idSchema, spectrum })),
  /** The ids of the selected tracks, with albums in playing order. */
  'preview.queue': command<number[]>()(z.strictObject({ selection: selectionSchema })),
  /** Passages from loud and quiet albums in turn. */
  'preview.sample': command<Excerpt[]>()(none),
  /** Frees a stream's decoder at once, and not only after a few idle seconds. */
  'preview.close': command<null>()(z.strictObject({ stream })),
};
