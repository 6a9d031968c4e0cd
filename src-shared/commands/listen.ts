import * as z from 'zod';
import { effectsSchema } from '../effects-schema.ts';
import { LEVELLING_GAIN } from '../effects.ts';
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

const gainDb = z.number().min(LEVELLING_GAIN.min).max(LEVELLING_GAIN.max);
const wantedGain = overridesSchema
  .pick({ clip: true, ceiling: true })
  .required()
  .extend({ wantedDb: gainDb, truePeak: z.number().min(0) });

export const pieceRequestSchema = z.strictObject({
  stream,
  frame: z.int().min(0),
  effects: z
    .strictObject({
      settings: effectsSchema,
      gainsDb: z.array(gainDb).max(2),
      wanted: z.array(wantedGain).max(2).optional(),
    })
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
