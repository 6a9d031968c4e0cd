import * as z from 'zod';
import { effectsSchema } from '../effects-schema.ts';
import { DEFAULT_EXPORT, EXPORT_CHOICES } from '../export-values.ts';
import { pathSchema, selectionSchema } from '../selection.ts';
import { overridesSchema } from '../settings.ts';
import type { BatchResult, FileResult } from './changes.ts';
import { command } from './command.ts';

/** What was done to the audio of one copy. */
export interface CopyReport {
  /** In dB, with the boost. */
  gain: number;
  /** In dB: the most that the limiter took off or, with no limiter, the gain that clip protection withheld. */
  limitedBy: number;
  /** The share of the track during which the limiter was at work. */
  limitedPercent: number;
  /** Samples of a lossless copy that were beyond full scale, and were cut off there. */
  clippedSamples: number;
  /** Sentences on what the format could not keep, and on damage in the original. */
  notes: string[];
}

/** The report is there for a file that was written. */
export interface ExportedFile extends FileResult, Partial<CopyReport> {
  /** The copy, or the file that already has its name. Null if there is neither. */
  output: string | null;
}

export interface ExportResult extends BatchResult<ExportedFile> {
  /** The output folder, as an absolute path. */
  out: string;
  /** The copies that were limited, and the highest `limitedBy` among them. */
  limited: { files: number; mostDb: number };
}

const exportArgs = z.strictObject({
  selection: selectionSchema,
  out: pathSchema,
  format: z.enum(EXPORT_CHOICES.format).default(DEFAULT_EXPORT.format),
  gain: z.enum(EXPORT_CHOICES.gain).default(DEFAULT_EXPORT.gain),
  /** For MP3, Opus and AAC. */
  quality: z.enum(EXPORT_CHOICES.quality).default(DEFAULT_EXPORT.quality),
  effects: effectsSchema.prefault({}),
  /** Replaces files that have a copy's name, though never an original. */
  overwrite: z.boolean().default(false),
  settings: overridesSchema.default({}),
  /** Lists no more files than this, those that need attention first. The totals cover them all. */
  maxFiles: z.int().min(0).optional(),
});
export type ExportArgs = z.output<typeof exportArgs>;

export const exportCommands = {
  export: command<ExportResult>()(exportArgs),
};
